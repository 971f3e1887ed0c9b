#include "dxf_file.hpp"

namespace galbe::io::cad {

dxf_file::dxf_file(std::string_view content, std::string file_name)
    : bytes_(narrow_bytes(content)), name_(std::move(file_name)) {
  std::string_view rest = std::string_view(bytes_).substr(mark_size(bytes_));
  if (trim(rest).empty()) fail<file_error>(name_, " is empty");
  if (rest.substr(0, 18) == "AutoCAD Binary DXF") {
    fail<file_error>(name_, " is binary DXF, which is not supported; save it as ASCII DXF");
  }
  for (std::string_view ahead = rest; trim(take_line(ahead)).empty(); rest = ahead) ++first_line_;
  while (groups_.empty() || groups_.back().code != 0 || groups_.back().value != "EOF") {
    const std::size_t begin = bytes_.size() - rest.size();
    const std::string_view label = trim(take_line(rest));
    const auto code = parse_integer(label);
    if (rest.empty() && (code || label.empty())) {
      fail_at_line(name_, line_of(groups_.size()), "the file is cut short: it ends before EOF");
    }
    if (!code || *code < -5 || *code > 9999) {
      fail_at_line(name_, line_of(groups_.size()), "expected a DXF group code, found ",
                   quote(decode_text(label.substr(0, 80))));
    }
    const std::string_view value = take_line(rest);
    groups_.push_back({static_cast<int>(*code), trim(value.substr(0, value.find('\x1A'))), begin});
  }
}

dxf_entity dxf_file::take_entity(std::size_t& at) const {
  dxf_entity entity{groups_[at].code == 0 ? groups_[at].value : "", at, {}};
  bool in_braces = false;
  bool extended = false;
  for (++at; at < groups_.size() && groups_[at].code != 0; ++at) {
    const dxf_group& group = groups_[at];
    if (group.code == 102) in_braces = group.value != "}";
    extended = extended || group.code == 1001 || group.code == 101;
    if (!in_braces && !extended && group.code != 102 && group.code != 999) {
      entity.groups.push_back(at);
    }
  }
  return entity;
}

double dxf_file::number(std::size_t group) const {
  const auto value = parse_number(groups_[group].value);
  if (!value) {
    fail_at_line(name_, line_of(group) + 1, "expected a number after the code ",
                 groups_[group].code, ", found ",
                 quote(decode_text(groups_[group].value.substr(0, 80))));
  }
  return *value;
}

long long dxf_file::integer(std::size_t group) const {
  const auto value = whole_number(groups_[group].value);
  if (!value) {
    fail_at_line(name_, line_of(group) + 1, "expected a whole number after the code ",
                 groups_[group].code, ", found ", number(group));
  }
  return *value;
}

std::optional<std::size_t> dxf_file::find(const dxf_entity& entity, int code) const {
  for (const std::size_t group : entity.groups) {
    if (groups_[group].code == code) return group;
  }
  return std::nullopt;
}

double dxf_file::number(const dxf_entity& entity, int code, double fallback) const {
  const auto group = find(entity, code);
  return group ? number(*group) : fallback;
}

linalg::point dxf_file::point(const dxf_entity& entity, int code, linalg::point fallback) const {
  for (int k = 0; k < 3; ++k) fallback[k] = number(entity, code + 10 * k, fallback[k]);
  return fallback;
}

std::string dxf_file::place(const dxf_entity& entity) const {
  const auto handle = find(entity, 5);
  return text("line ", line_of(entity.first) + 1, ", ", entity.type.substr(0, 20),
              handle ? " " : "", handle ? groups_[*handle].value.substr(0, 16) : "");
}

}  // namespace galbe::io::cad
