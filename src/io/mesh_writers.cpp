#include <galbe/domains/io/mesh_formats.hpp>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {
namespace {

template <class Points>
void append_point_lines(std::string& out, std::string_view prefix, const Points& points) {
  for (const auto& point : points) {
    out += prefix;
    append_numbers(out, point);
    out += '\n';
  }
}

/// The name stays on its line, and does not continue onto the next.
void append_name_line(std::string& out, std::string_view key, std::string_view name) {
  out += key;
  if (!name.empty()) out += ' ';
  for (const char letter : name) out += letter == '\n' || letter == '\r' ? ' ' : letter;
  out += !trim(name).empty() && trim(name).back() == '\\' ? "_\n" : "\n";
}

void append_part(std::string& out, const mesh::part& now, const mesh::part& before) {
  if (now.object != before.object) append_name_line(out, "o", now.object);
  if (now.group != before.group) append_name_line(out, "g", now.group);
  // Some programs forget the material at each new object or group.
  const bool renamed = now.object != before.object || now.group != before.group;
  if (now.material != before.material || (renamed && !now.material.empty())) {
    append_name_line(out, "usemtl", now.material);
  }
  if (now.smoothing != before.smoothing) append_name_line(out, "s", now.smoothing);
}

void append_obj_face(std::string& out, const mesh::polygon_mesh<>& m, index_t f) {
  out += 'f';
  for (index_t c = m.faces_.first_corner(f); c < m.faces_.first_corner(f + 1); ++c) {
    const mesh::id texture = m.texture_.at(m.faces_, c);
    const mesh::id normal = m.normals_.at(m.faces_, c);
    out += ' ';
    append_text(out, m.faces_.vertices_[c] + 1);
    if (texture >= 0 || normal >= 0) out += '/';
    if (texture >= 0) append_text(out, texture + 1);
    if (normal >= 0) append_text(out += '/', normal + 1);
  }
  out += '\n';
}

void append_tags(std::string& out, const mesh::sharp_features& sharp) {
  if (sharp.boundary == mesh::boundary_rule::edge_and_corner) {
    out += "t interpolateboundary 1/0/0 1\n";
  }
  const auto finite = [](double sharpness) { return std::min(sharpness, mesh::infinitely_sharp); };
  for (const auto& [from, to, sharpness] : sharp.creases) {
    out += text("t crease 2/1/0 ", from, ' ', to, ' ', finite(sharpness), '\n');
  }
  for (const auto& [vertex, sharpness] : sharp.corners) {
    out += text("t corner 1/1/0 ", vertex, ' ', finite(sharpness), '\n');
  }
}

}  // namespace

std::string format_obj(const mesh::polygon_mesh<>& m) {
  validate(m);
  std::string out;
  for (const std::string& library : m.material_libraries_) append_name_line(out, "mtllib", library);
  append_point_lines(out, "v ", m.points_);
  append_point_lines(out, "vt ", m.texture_.values);
  append_point_lines(out, "vn ", m.normals_.values);
  auto next = m.parts_.begin();
  for (index_t f = 0; f < m.faces_.size(); ++f) {
    if (next != m.parts_.end() && next->first_face == f) {
      append_part(out, *next, next == m.parts_.begin() ? mesh::part() : next[-1]);
      ++next;
    }
    append_obj_face(out, m, f);
  }
  append_tags(out, m.sharp_);
  return out;
}

std::string format_off(const mesh::polygon_mesh<>& m) {
  validate(m);
  std::string out = text("OFF\n", m.points_.size(), ' ', m.faces_.size(), " 0\n");
  append_point_lines(out, "", m.points_);
  for (index_t f = 0; f < m.faces_.size(); ++f) {
    append_text(out, m.faces_[f].size());
    append_numbers(out += ' ', m.faces_[f]);
    out += '\n';
  }
  return out;
}

}  // namespace galbe::io
