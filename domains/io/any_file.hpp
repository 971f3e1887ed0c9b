#pragma once

#include <galbe/domains/io/figure.hpp>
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

/// Writes CSV to a .csv file, plane points in the Selig layout to a .dat file, and else gnuplot
/// data.
GALBE_API void write_points(const std::string& path, const point_list& list);

/// The runs of points that the list's `blocks` describe.
GALBE_API std::vector<std::vector<linalg::point>> blocks_of(const point_list& list);

/// The splines, and their control polygons if they are few.
GALBE_API panel shape_panel(std::string title, const std::vector<shape>& shapes,
                            std::optional<bool> with_control_points = {});
/// The edges of a mesh.
GALBE_API panel shape_panel(std::string title, const mesh::polygon_mesh<>& m);
/// The points, joined in order. A single coordinate is drawn against the index.
GALBE_API panel shape_panel(std::string title, const point_list& list);

}  // namespace galbe::io
