#pragma once

#include "records.hpp"

// The syntax of DXF: groups of two lines, a code and a value.
namespace galbe::io::cad {

struct dxf_group {
  int code;
  std::string_view value;  ///< trimmed
  std::size_t begin;       ///< in the file's bytes
};

/// The groups from a code 0 up to the next, or to its extended data.
struct dxf_entity {
  std::string_view type;
  std::size_t first;
  /// Its own groups: neither comments nor those of an application.
  std::vector<std::size_t> groups;
};

/// Where a spline is written: as a SPLINE, or as an edge of a HATCH.
struct dxf_spline_site {
  bool hatch_edge = false;
  /// The groups that say its shape, in order.
  std::vector<std::size_t> groups = {};
  /// Those of a SPLINE.
  long long flags = 0;
  /// Whether an edge has a count of fit points among its groups.
  bool counts_fit_points = false;
};

class dxf_file {
 public:
  /// The groups end with EOF.
  dxf_file(std::string_view content, std::string file_name);
  dxf_file(const dxf_file&) = delete;
  dxf_file& operator=(const dxf_file&) = delete;

  const std::string& bytes() const { return bytes_; }
  const std::vector<dxf_group>& groups() const { return groups_; }

  /// The entity that starts at the group `at`, which moves on to the next.
  dxf_entity take_entity(std::size_t& at) const;

  double number(std::size_t group) const;
  long long integer(std::size_t group) const;

  /// The first group of `entity` with that code.
  std::optional<std::size_t> find(const dxf_entity& entity, int code) const;
  double number(const dxf_entity& entity, int code, double fallback) const;
  /// From the codes `code`, `code` + 10 and `code` + 20.
  linalg::point point(const dxf_entity& entity, int code, linalg::point fallback) const;

  /// "line 12, SPLINE 2F", and the same after the file's name.
  std::string place(const dxf_entity& entity) const;
  std::string describe(const dxf_entity& entity) const { return name_ + ", " + place(entity); }

 private:
  std::size_t line_of(std::size_t group) const { return first_line_ + 2 * group; }

  std::string bytes_;
  std::string name_;
  std::size_t first_line_ = 1;
  std::vector<dxf_group> groups_;
};

struct dxf_spline {
  nurbs_curve curve;
  dxf_spline_site site;
};

/// The spline of a SPLINE, or those on the boundary of a HATCH. `warnings` receives what is mended.
std::vector<dxf_spline> read_dxf_splines(const dxf_file& file, const dxf_entity& entity,
                                         std::vector<std::string>& warnings);

/// Adds to `splices` what writes `c` at `site`.
void replace_dxf_spline(const dxf_file& file, const dxf_spline_site& site, const nurbs_curve& c,
                        std::vector<splice>& splices);

/// The bits of a SPLINE's group 70.
namespace dxf_flag {
enum : int {
  closed = 1,
  periodic = 2,
  rational = 4,
  planar = 8,
  linear = 16,
  root_chord_fit = 64,
  uniform_fit = 128
};
}

}  // namespace galbe::io::cad
