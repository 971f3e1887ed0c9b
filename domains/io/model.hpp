#pragma once

#include <galbe/domains/bspline/nurbs.hpp>
#include <string>
#include <variant>
#include <vector>

namespace galbe::io {

/// The highest degree that a file or a command may ask for.
inline constexpr int max_degree = 100;
/// The highest dimension that a file may declare.
inline constexpr int max_dimension = 100;

using shape = std::variant<bspline::nurbs_curve, bspline::nurbs_surface>;

/// The splines of a file, in the file's order.
struct model {
  std::vector<shape> shapes;
  /// What the file held that `shapes` does not, for the user.
  std::vector<std::string> warnings = {};
  /// The length of 1 in millimetres, for the formats that state it; 0 if it is not known.
  double unit = 0;
};

}  // namespace galbe::io
