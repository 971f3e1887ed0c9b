#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/mesh_formats.hpp>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {
namespace {

bool opens_as_off(std::string_view content) {
  for (content = trim(content); !content.empty() && content.front() == '#';) {
    content = trim(content.substr(std::min(content.find('\n'), content.size())));
  }
  const std::string_view keyword = content.substr(0, content.find_first_of(" \t\n#0123456789", 1));
  return keyword.size() >= 3 && keyword.size() <= 8 && keyword.substr(keyword.size() - 3) == "OFF";
}

/// What only OBJ holds, and the mesh has.
std::string obj_only_content(const mesh::polygon_mesh<>& m) {
  std::string list;
  const auto note = [&](bool present, const char* what) {
    if (present) list += text(list.empty() ? "" : ", ", what);
  };
  note(std::any_of(m.parts_.begin(), m.parts_.end(),
                   [](const mesh::part& p) { return !(p.object + p.group + p.material).empty(); }),
       "groups and materials");
  note(!m.texture_.values.empty(), "texture coordinates");
  note(!m.sharp_.creases.empty() || !m.sharp_.corners.empty(), "crease tags");
  return list;
}

}  // namespace

bool is_mesh_file(const std::string& path) {
  const std::string kind = extension(path);
  return kind == ".obj" || kind == ".off" || kind == ".stl";
}

bool is_mesh_text(std::string_view content) {
  const auto lines = split_lines(content);
  return opens_as_off(content) || std::any_of(lines.begin(), lines.end(), [](auto line) {
           return trim(line).substr(0, 2) == "v " || trim(line).substr(0, 2) == "v\t";
         });
}

mesh::polygon_mesh<> parse_mesh(std::string_view content, const std::string& name,
                                std::vector<std::string>* warnings) {
  return (opens_as_off(content) ? parse_off : parse_obj)(content, name, warnings);
}

mesh::polygon_mesh<> read_mesh(const std::string& path, std::vector<std::string>* warnings) {
  const std::string kind = extension(path);
  if (kind == ".stl") fail<file_error>("cannot read ", path, ": STL is written, not read");
  const auto parse = kind == ".off" ? parse_off : parse_mesh;
  return parse(read_text(path), display_name(path), warnings);
}

void check_mesh_output(const std::string& path) {
  if (!is_mesh_file(path)) {
    fail<file_error>("cannot write a mesh to ", path, ": the formats are .obj, .off and .stl");
  }
  check_writable(path);
}

std::vector<std::string> write_mesh(const std::string& path, const mesh::polygon_mesh<>& m) {
  check_mesh_output(path);
  const std::string kind = extension(path);
  write_file(path, kind == ".obj" ? format_obj(m) : kind == ".off" ? format_off(m) : format_stl(m));
  const std::string lost = kind == ".obj" ? "" : obj_only_content(m);
  if (lost.empty()) return {};
  return {text(path, " lacks the ", lost, ", which only OBJ holds")};
}

}  // namespace galbe::io
