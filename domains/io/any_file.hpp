#pragma once

#include <galbe/domains/io/formats.hpp>
#include <galbe/domains/io/points.hpp>
#include <galbe/domains/mesh/polygon_mesh.hpp>

// Whatever a file holds: splines, a mesh or a list of points.
namespace galbe::io {

struct mesh_file {
  mesh::polygon_mesh<> mesh;
  std::vector<std::string> warnings = {};
};

using any_file = std::variant<document, mesh_file, point_list>;

/// "-" is standard input.
GALBE_API any_file read_any(const std::string& path);

}  // namespace galbe::io
