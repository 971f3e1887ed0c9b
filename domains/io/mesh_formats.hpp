#pragma once

#include <galbe/domains/mesh/polygon_mesh.hpp>

// Mesh files, told by the extension in any letter case: OBJ and OFF in and out, binary STL out.
// Where `warnings` is given, it receives what the file held that the mesh does not.
namespace galbe::io {

/// Whether the extension is .obj, .off or .stl.
GALBE_API bool is_mesh_file(const std::string& path);

/// "-" is standard input, and its content tells the format.
GALBE_API mesh::polygon_mesh<> read_mesh(const std::string& path,
                                         std::vector<std::string>* warnings = nullptr);

/// Replaces the file at once, and returns warnings on what its format could not hold.
GALBE_API std::vector<std::string> write_mesh(const std::string& path,
                                              const mesh::polygon_mesh<>& m);

/// Throws now if `write_mesh` would refuse the path or its extension.
GALBE_API void check_mesh_output(const std::string& path);

/// Whether decoded text opens with OFF's keyword, or holds an OBJ vertex.
GALBE_API bool is_mesh_text(std::string_view content);

/// `content` is decoded text, and `name` is for messages. `parse_mesh` tells OFF from OBJ.
GALBE_API mesh::polygon_mesh<> parse_obj(std::string_view content, const std::string& name,
                                         std::vector<std::string>* warnings = nullptr);
GALBE_API mesh::polygon_mesh<> parse_off(std::string_view content, const std::string& name,
                                         std::vector<std::string>* warnings = nullptr);
GALBE_API mesh::polygon_mesh<> parse_mesh(std::string_view content, const std::string& name,
                                          std::vector<std::string>* warnings = nullptr);

GALBE_API std::string format_obj(const mesh::polygon_mesh<>& m);
GALBE_API std::string format_off(const mesh::polygon_mesh<>& m);
/// Faces are cut into triangles, concave ones included.
GALBE_API std::string format_stl(const mesh::polygon_mesh<>& m);

}  // namespace galbe::io
