#include "joints.hpp"

#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>

namespace galbe::bspline::reducing {
namespace {

/// A piece that is short in space is a sliver below this share of the domain, or a few doubles
/// wide.
constexpr double sliver_share = 1e-9;
/// The angle, in radians, up to which two tangents are kept as they meet.
constexpr double slight_angle = 1e-2;

/// One side of a joint: where to take derivatives, and the length of the piece there.
struct flank {
  double at;
  double width;
};

bool is_sliver(const bundle& source, const goal& aim, double first, double last) {
  const interval<double> range = domain(source.spline());
  const double few_doubles = 1024 * DBL_EPSILON * std::abs(first);
  const double whole = range.last - range.first;
  if (last - first > std::clamp(few_doubles, sliver_share * whole, whole / 1024)) return false;
  const table points = source.derivatives(
      {{first, side::left, 0}, {first / 2 + last / 2, side::right, 0}, {last, side::right, 0}});
  return std::max(source.distance(points[0], points[1]), source.distance(points[0], points[2])) <=
         aim.position / 64;
}

/// The share of a piece's length by which a jump may move it unnoticed.
double unseen_share(const goal& aim, leeway allowed) {
  if (allowed == leeway::exact || aim.options.curvature_tolerance) return 0;
  return std::min(1e-4, aim.options.angle_tolerance.value_or(1) / 16);
}

/// The continuity between two flanks, known to be at least `known`, and up to `highest`. A jump is
/// judged by how far it moves the end of the shorter piece.
int measure_continuity(const bundle& source, const goal& aim, flank left, flank right, int known,
                       int highest, leeway allowed) {
  if (known >= highest) return highest;
  const double width = std::min(left.width, right.width);
  const double extent = aim.sizes.extent;
  const table near = source.derivatives({{left.at, side::left, 0}, {left.at, side::left, 1}});
  const double speed = source.effect(near[1], near[0], extent);
  const double unseen = std::min(unseen_share(aim, allowed) * speed * width, aim.position / 16);
  double noise = std::min(1e-12 * extent, aim.position / 1024) + aim.noise() +
                 4 * DBL_EPSILON * std::abs(left.at) * speed;
  double taylor = 1;
  for (int order = 0; order <= highest; ++order) {
    if (order > known) {
      table sides =
          source.derivatives({{left.at, side::left, order}, {right.at, side::right, order}});
      POINT::subtract(sides.rows()[0], sides.rows()[0], sides.rows()[1]);
      if (!(source.effect(sides[0], near[0], extent) * taylor <= noise + unseen)) return order - 1;
    }
    taylor *= width / (order + 1);
    noise *= 2.0 * std::max(source.spline().degree_ - order, 1) / (order + 1);
  }
  return highest;
}

/// Whether the curves in space meet, and carry on in nearly the same direction.
bool is_tangent(const bundle& source, const goal& aim, double left, double right) {
  table arriving = source.spatial_jet({left, side::left, 1});
  table leaving = source.spatial_jet({right, side::right, 1});
  const interval<double> range = domain(source.spline());
  const double at_rest = 1e-9 * aim.sizes.extent / (range.last - range.first);
  for (index_t k = 0; k < arriving.width; k += source.dimension()) {
    const auto part = [&](double* all) { return row{all + k, source.dimension()}; };
    if (POINT::distance(part(arriving[0]), part(leaving[0])) > aim.position) return false;
    const double in = POINT::norm(part(arriving[1]));
    const double out = POINT::norm(part(leaving[1]));
    if (std::min(in, out) > at_rest &&
        POINT::dot(part(arriving[1]), part(leaving[1])) < std::cos(slight_angle) * in * out) {
      return false;
    }
  }
  return true;
}

flank left_of(const std::vector<joint>& joints, index_t i) {
  return {joints[i].before, joints[i].before - joints[i - 1].after};
}

flank right_of(const std::vector<joint>& joints, index_t i) {
  return {joints[i].after, joints[i + 1].before - joints[i].after};
}

}  // namespace

std::vector<joint> find_joints(const bundle& source, const goal& aim, int highest, leeway allowed) {
  const dynamic_curve& c = source.spline();
  std::vector<joint> joints;
  for (const double u : BSPLINE::breakpoints(c.degree_, c.nodes_)) {
    if (!joints.empty() && is_sliver(source, aim, joints.back().before, u)) {
      joints.back().after = u;
    } else {
      joints.push_back({u, u, u, -1, 0});
    }
  }
  joints.back().at = joints.back().after;
  for (index_t i = 1; i + 1 < length(joints); ++i) {
    joint& here = joints[i];
    const index_t repeats =
        BSPLINE::count_up_to(c.nodes_, here.after) - BSPLINE::count_below(c.nodes_, here.before);
    here.continuity =
        measure_continuity(source, aim, left_of(joints, i), right_of(joints, i),
                           int(std::max<index_t>(c.degree_ - repeats, -1)), highest, allowed);
    here.pinned = here.continuity <= 0 ? 0 : -1;
  }
  return joints;
}

void pin_smooth_cuts(const bundle& source, const goal& aim, std::vector<joint>& joints) {
  const index_t last = length(joints) - 1;
  // Where the speed vanishes, only the input's own derivative keeps the tangent from turning.
  const int least = aim.options.angle_tolerance && aim.degree > 1 ? 1 : 0;
  const auto tangent_order = [&](double left, double right) {
    return aim.continuity > 0 && is_tangent(source, aim, left, right) ? 1 : least;
  };
  for (index_t i = 1; i < last; ++i) {
    if (joints[i].continuity <= 0)
      joints[i].pinned = tangent_order(joints[i].before, joints[i].after);
  }
  const int across_seam =
      measure_continuity(source, aim, left_of(joints, last), right_of(joints, 0), -1,
                         aim.continuity, leeway::practical);
  joints[0].pinned = joints[last].pinned =
      std::max(across_seam, tangent_order(joints[last].before, joints[0].after));
}

}  // namespace galbe::bspline::reducing
