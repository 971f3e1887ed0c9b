#pragma once

#include <galbe/domains/io/points.hpp>

namespace galbe::io {

/// The rows of numbers of a text, before anything is known of what they mean.
struct table {
  struct row {
    linalg::point numbers;
    std::size_t line;
    bool after_blank;
  };

  std::string title;
  /// They share a width, but for the first, which may be a row of counts or of limits.
  std::vector<row> rows;
  std::vector<std::string> warnings;
};

/// With `by_name`, a header that names x and y (and z) picks the columns.
table parse_table(std::string_view content, const std::string& name, bool by_name = true);

/// Throws unless `later` is as wide as `earlier`.
void check_width(const table::row& earlier, const table::row& later, const std::string& name);

/// If the rows are those of an airfoil file, drops what is no point and puts a Lednicer file in the
/// Selig order. With `surely_airfoil`, also does what would be too bold for any list of points.
void apply_airfoil_layout(table& content, const std::string& name, bool surely_airfoil);

/// The points of `content`.
point_list take_points(table content, const std::string& name, bool surely_airfoil);

}  // namespace galbe::io
