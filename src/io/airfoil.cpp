#include <cmath>
#include <galbe/domains/io/airfoil.hpp>
#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/text.hpp>

#include "table.hpp"

namespace galbe::io {
namespace {

/// The abscissas of the rows [first, end), as fractions of the range that they cover.
class chord_stations {
 public:
  chord_stations(const std::vector<table::row>& rows, index_t first, index_t end)
      : rows_(rows), first_(first), end_(end) {
    for (index_t i = first; i < end; ++i) {
      low_ = std::min(low_, rows[i].numbers[0]);
      high_ = std::max(high_, rows[i].numbers[0]);
    }
  }

  double at(index_t i) const { return (rows_[i].numbers[0] - low_) / (high_ - low_); }
  double high() const { return high_; }
  /// Whether x runs from 0 to 1, or to 100.
  bool is_chord() const {
    return std::abs(low_) <= 0.02 * high_ &&
           (std::abs(high_ - 1) < 0.02 || std::abs(high_ - 100) < 2);
  }

  /// Whether the rows [from, to) go from the leading edge to the trailing edge.
  bool is_side(index_t from, index_t to) const {
    if (to - from < 2 || !(at(from) < 0.1 && at(to - 1) > 0.7)) return false;
    for (index_t i = from + 1; i < to; ++i) {
      if (at(i) < at(i - 1) - 0.02) return false;
    }
    return true;
  }

  /// Where the second side starts, if the rows are two sides; else 0.
  index_t second_side() const {
    index_t jump = first_ + 1;
    while (jump < end_ && at(jump) > at(jump - 1) - 0.5) ++jump;
    return is_side(first_, jump) && is_side(jump, end_) ? jump : 0;
  }

  /// Whether the rows leave the trailing edge and come back to it.
  bool is_contour() const { return end_ - first_ > 2 && at(first_) > 0.7 && at(end_ - 1) > 0.7; }

 private:
  const std::vector<table::row>& rows_;
  index_t first_;
  index_t end_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

class layout_reader {
 public:
  layout_reader(table& content, const std::string& name)
      : content_(content), rows_(content.rows), name_(name) {}

  /// MSES and ISES files give the limits of their grid under the title.
  void drop_grid_limits() {
    const linalg::point& limits = rows_[0].numbers;
    if (limits.size() >= 4 && limits.size() <= 5 && limits[0] < limits[1] &&
        limits[2] < limits[3] && stations(1).is_contour()) {
      rows_.erase(rows_.begin());
    }
  }

  /// Returns whether the first row held the counts of a Lednicer file.
  bool read_lednicer() {
    const double upper = rows_[0].numbers[0];
    const double lower = rows_[0].numbers[1];
    if (upper < 2 || lower < 0 || upper != std::floor(upper) || lower != std::floor(lower)) {
      return false;
    }
    const chord_stations rest = stations(1);
    const index_t count = length(rows_);
    const index_t second = rest.second_side();
    const bool stands_apart = rest.is_chord() && (rows_[1].after_blank || rest.high() < 2);
    if (second == 0) {
      if (!stands_apart || !rest.is_side(1, count)) return false;
      if (upper + lower != double(count - 1)) {
        fail_at_line(name_, rows_[0].line, "the counts announce ", upper, " and ", lower,
                     " points, but one side of ", count - 1, " follows");
      }
      warn(rows_[0], "the file holds one side only");
    } else if (upper != double(second - 1) || lower != double(count - second)) {
      if (!stands_apart) return false;
      warn(rows_[0], "the counts announce ", upper, " and ", lower, " points, but the sides have ",
           second - 1, " and ", count - second);
    }
    rows_.erase(rows_.begin());
    if (second > 0) join_sides(second - 1);
    return true;
  }

  void join_sides(index_t second) {
    std::reverse(rows_.begin(), rows_.begin() + second);
    if (rows_[second - 1].numbers == rows_[second].numbers) rows_.erase(rows_.begin() + second);
    for (table::row& each : rows_) each.after_blank = false;
  }

  /// A last row that lies far off the chord, or that follows the closed section after a gap.
  void check_last_row(bool surely_airfoil) {
    const index_t last = length(rows_) - 1;
    const chord_stations before(rows_, 0, last);
    if (last < 10 || content_.title.empty() || !before.is_chord() || !before.is_contour()) return;
    const bool far = before.at(last) > 10;
    const bool late = rows_[last].after_blank && !rows_[last - 1].after_blank &&
                      rows_[last - 1].numbers == rows_[0].numbers;
    if (!far && !late) return;
    const bool dropped = far || surely_airfoil;
    warn(rows_[last], dropped ? "ignored" : "kept", " a point that lies ",
         far ? "far past the trailing edge" : "after the end of the closed section");
    if (dropped) rows_.pop_back();
  }

  chord_stations stations(index_t first) const { return {rows_, first, length(rows_)}; }

 private:
  template <class... Parts>
  void warn(const table::row& at, const Parts&... parts) {
    content_.warnings.push_back(text(name_, ", line ", at.line, ": ", parts...));
  }

  table& content_;
  std::vector<table::row>& rows_;
  const std::string& name_;
};

/// Positive if the polygon turns anticlockwise, as a Selig contour does.
double signed_area(const std::vector<linalg::point>& points) {
  double twice = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const linalg::point& next = points[(i + 1) % points.size()];
    twice += points[i][0] * next[1] - next[0] * points[i][1];
  }
  return twice / 2;
}

}  // namespace

void apply_airfoil_layout(table& content, const std::string& name, bool surely_airfoil) {
  std::vector<table::row>& rows = content.rows;
  if (surely_airfoil && rows.back().numbers.size() != 2) {
    fail_at_line(name, rows.back().line, "an airfoil's points have 2 coordinates, not ",
                 rows.back().numbers.size());
  }
  layout_reader layout(content, name);
  if (rows.size() > 3 && rows[1].numbers.size() == 2) {
    layout.drop_grid_limits();
    check_width(rows[0], rows[1], name);
    if (!layout.read_lednicer()) {
      const index_t second = surely_airfoil ? layout.stations(0).second_side() : 0;
      if (second > 0) layout.join_sides(second);
      layout.check_last_row(surely_airfoil);
    }
  }
  if (surely_airfoil && !layout.stations(0).is_contour()) {
    fail_at_line(name, rows[0].line, "the points from here to line ", rows.back().line,
                 " do not go round a section from its trailing edge; is it one side only?");
  }
}

point_list parse_airfoil(std::string_view content, const std::string& name) {
  point_list section = take_points(parse_table(content, name), name, true);
  std::vector<linalg::point>& points = section.points;
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (signed_area(points) < 0) std::reverse(points.begin(), points.end());
  if (std::abs(std::max(points.front()[0], points.back()[0]) - 100) < 2) {
    for (linalg::point& p : points) p = {p[0] / 100, p[1] / 100};
    section.warnings.push_back(name + ": took the coordinates for per cent of chord");
  }
  section.blocks = {length(points)};
  return section;
}

point_list read_airfoil(const std::string& path) {
  return parse_airfoil(read_text(path), display_name(path));
}

std::string format_selig(const std::string& title, const std::vector<linalg::point>& points) {
  for (const linalg::point& p : points) {
    if (p.size() != 2) fail("an airfoil's points have 2 coordinates, not ", p.size());
  }
  std::string line(trim(title));
  std::replace_if(
      line.begin(), line.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  const bool reads_as_text =
      !line.empty() && std::string_view("0123456789+-.,#!%/([").find(line[0]) == std::string::npos;
  if (!reads_as_text) line = trim("Airfoil " + line);
  return line + '\n' + format_gnuplot({points});
}

}  // namespace galbe::io
