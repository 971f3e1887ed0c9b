#pragma once

#include <galbe/domains/bspline/nurbs.hpp>
#include <string_view>

// The geometry of airfoil sections. Points run as in a Selig file: from the trailing edge over the
// upper side to the leading edge, and back under the lower side.
namespace galbe::simulation {

inline constexpr int min_section_points = 9;
inline constexpr int max_section_points = 101;

/// A NACA section of four digits, or of five with a plain mean line, such as "2412" or "23012".
/// As in XFOIL, the thickness stands upright on the mean line, not at right angles to it.
GALBE_API std::vector<linalg::point> naca_section(std::string_view digits);

/// A section of chord 1 as one quintic B-spline over s in [-1, 1], with x = s² and the upper side
/// at s > 0. Whatever its ordinates, its leading edge is round and its curvature continuous.
struct section_fit {
  bspline::dynamic_curve curve;
  double max_error = 0;  ///< the largest distance from the points, in chords
  double thickness = 0;  ///< of the points themselves, in chords
};

/// `count`, the number of control points, is odd. The trailing edge is met exactly.
GALBE_API section_fit fit_section(const std::vector<linalg::point>& points, int count);

/// A curve of that form as 241 points, closest at the two edges, rounded to 10 decimals. The two
/// sides share their abscissas.
GALBE_API std::vector<linalg::point> sample_section(const bspline::dynamic_curve& curve);

/// The signed curvature at each point, positive where the section is convex; 0 at the two ends.
GALBE_API std::vector<double> section_curvature(const std::vector<linalg::point>& points);

/// A curvature below this, in either sign, counts as straight.
inline constexpr double straight_curvature = 0.05;

struct section_measures {
  double thickness = 0;
  double area = 0;
  double trailing_gap = 0;
  /// The largest curvature, in either sign, of the rear half.
  double rear_curvature = 0;
  /// How often the curvature changes sign on each side.
  int upper_reversals = 0;
  int lower_reversals = 0;
};

/// Measures what `sample_section` gave.
GALBE_API section_measures measure_section(const std::vector<linalg::point>& points);

/// Writes `points` to a .dat, .txt (both in the Selig layout) or .csv file, or `curve` in any other
/// format, and returns warnings.
GALBE_API std::vector<std::string> write_section(const std::string& path, const std::string& title,
                                                 const std::vector<linalg::point>& points,
                                                 const bspline::dynamic_curve& curve);

/// Throws now if `write_section` would refuse the path or its extension.
GALBE_API void check_section_output(const std::string& path);

}  // namespace galbe::simulation
