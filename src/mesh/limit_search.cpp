#include <galbe/modules/bezier/de_casteljau.hpp>
#include <galbe/modules/point/metric.hpp>
#include <utility>

#include "atlas.hpp"

namespace galbe::mesh {
namespace {

using parameters = std::array<double, 2>;

/// A square of a face's parameters, whose surface lies in the convex hull of `points`.
struct cell {
  /// Where `points` belong; null if they are a 4 by 4 Bézier net.
  const region* source;
  std::vector<point3> points;
  /// The place of the first corner, and the two sides that leave it.
  place origin;
  parameters side_s = {1, 0};
  parameters side_t = {0, 1};
  /// No point of the cell costs less.
  double bound = 0;

  place at(double s, double t) const {
    const auto coordinate = [&](double start, int k) {
      return std::clamp(start + s * side_s[k] + t * side_t[k], 0.0, 1.0);
    };
    return {origin.face, coordinate(origin.u, 0), coordinate(origin.v, 1), origin.corner};
  }

  parameters along(const parameters& step) const {
    return {step[0] * side_s[0] + step[1] * side_t[0], step[0] * side_s[1] + step[1] * side_t[1]};
  }
};

std::vector<point3> bezier_net(const regular_net& net, const std::vector<point3>& points) {
  constexpr std::array<cubic_weights, 4> rows{{{1. / 6, 4. / 6, 1. / 6, 0},
                                               {0, 4. / 6, 2. / 6, 0},
                                               {0, 2. / 6, 4. / 6, 0},
                                               {0, 1. / 6, 4. / 6, 1. / 6}}};
  std::vector<point3> bezier(16);
  for (int k = 0; k < 16; ++k) bezier[k] = net.point(rows[k / 4], rows[k % 4], points);
  return bezier;
}

/// Keeps the first or the second half of each cubic whose points are `stride` apart.
void halve(std::vector<point3>& net, int stride, bool second) {
  for (int line = 0; line < 4; ++line) {
    const lazy_sequence cubic(
        4, [&](index_t k) -> point3& { return net[line * (5 - stride) + k * stride]; });
    second ? BEZIER::keep_after(cubic, 0.5) : BEZIER::keep_before(cubic, 0.5);
  }
}

/// Branch and bound on the height along `slope`, or without one on the distance to the origin.
class hull_search {
 public:
  hull_search(const limit_surface::atlas& mesh, const std::vector<point3>& points,
              const point3& centre, std::optional<point3> slope)
      : mesh_(mesh), points_(points), slope_(slope) {
    double size = 0;
    for (index_t v = 0; v < length(points_); ++v) {
      bspline::check_point(points[v], 3, v);
      POINT::subtract(points_[v], points[v], centre);
      if (mesh.corners_at[v].empty()) points_[v] = {};
      for (const double part : points_[v]) size = std::max(size, std::abs(part));
    }
    for (point3& point : points_) {
      for (double& part : point) part = size > 0 ? part / size : 0;
    }
  }

  place run(const limit_surface& surface) {
    std::vector<std::pair<double, id>> faces;
    faces.reserve(mesh_.supports.size());
    for (id f = 0; f < length(mesh_.supports); ++f) faces.emplace_back(bound(support(f)), f);
    std::sort(faces.begin(), faces.end());
    for (const auto& [lowest, f] : faces) {
      if (lowest >= best_ - rounding) break;
      offer(surface.evaluate(points_, {f}).position, {f});
      add_face(f);
    }
    for (int depth = 0; depth < region::max_depth && !cells_.empty(); ++depth) {
      for (const cell& whole : promising_cells()) {
        if (whole.bound < best_ - rounding) split(whole);
      }
    }
    return best_place_;
  }

 private:
  /// Costs are in units of the scene's size.
  static constexpr double rounding = 1e-15;
  static constexpr double tie = 1e-7;

  /// Valid until the next call.
  const std::vector<point3>& support(id f) {
    support_.clear();
    for (const id v : mesh_.supports[f]) support_.push_back(points_[v]);
    return support_;
  }

  double bound(const std::vector<point3>& hull) const {
    point3 axis = slope_.value_or(point3{});
    if (!slope_) {
      for (const point3& point : hull) POINT::add_scaled(axis, 1.0, point);
      const double size = POINT::norm(axis);
      if (size == 0) return 0;
      POINT::scale(axis, 1 / size, axis);
    }
    double lowest = HUGE_VAL;
    for (const point3& point : hull) lowest = std::min(lowest, POINT::dot(axis, point));
    return slope_ ? lowest : std::max(lowest, 0.0);
  }

  void offer(const point3& point, const place& at) {
    const double cost = slope_ ? POINT::dot(*slope_, point) : POINT::norm(point);
    if (cost >= best_) return;
    best_ = cost;
    best_place_ = at;
  }

  void add(cell added) {
    if (added.source != nullptr && added.source->net()) {
      added.points = bezier_net(*added.source->net(), added.points);
      added.source = nullptr;
    }
    added.bound = bound(added.points);
    if (added.bound >= best_ - rounding) return;
    if (added.source == nullptr) {
      for (const int i : {0, 1}) {
        for (const int j : {0, 1}) offer(added.points[12 * i + 3 * j], added.at(i, j));
      }
    } else if (const jet_weights& tip = added.source->at_first_corner(); !tip.empty()) {
      point3 point{};
      for (index_t v = 0; v < length(tip); ++v)
        POINT::add_scaled(point, tip[v][0], added.points[v]);
      offer(point, added.origin);
    }
    cells_.push_back(std::move(added));
  }

  static cell child_cell(const cell& whole, int corner) {
    cell part{&whole.source->child(corner), {}, whole.origin};
    apply_stencils(part.source->from_parent(), whole.points, part.points);
    return part;
  }

  void add_face(id f) {
    const cell whole{&mesh_.root(f), support(f), {f}};
    const index_t sides = mesh_.level.faces[f].size();
    if (sides == 4) return add(whole);
    for (int corner = 0; corner < sides; ++corner) {
      cell part = child_cell(whole, corner);
      part.origin.corner = corner;
      add(std::move(part));
    }
  }

  void split(const cell& whole) {
    for (int corner = 0; corner < 4; ++corner) {
      const bool far_s = corner == 1 || corner == 2;
      const bool far_t = corner >= 2;
      const bool bezier = whole.source == nullptr;
      cell part = bezier ? whole : child_cell(whole, corner);
      if (bezier) {
        halve(part.points, 4, far_s);
        halve(part.points, 1, far_t);
      }
      // A region's children start at its corners; those of a Bézier net keep its directions.
      const double reach = bezier ? 0.5 : 1;
      part.origin = whole.at(far_s ? reach : 0, far_t ? reach : 0);
      part.side_s = whole.along(turned(bezier ? 0 : corner, 0.5, 0));
      part.side_t = whole.along(turned(bezier ? 0 : corner, 0, 0.5));
      add(std::move(part));
    }
  }

  /// Along a ridge of equal costs the cells would double at each level. So few are kept of those
  /// that can at best tie, and never more than some thousands in all.
  std::vector<cell> promising_cells() {
    constexpr index_t few = 32;
    std::vector<cell> kept = std::exchange(cells_, {});
    std::sort(kept.begin(), kept.end(), [](auto& a, auto& b) { return a.bound < b.bound; });
    while (length(kept) > few && kept.back().bound >= best_ - tie) kept.pop_back();
    kept.resize(std::min(kept.size(), 4096 + 4 * mesh_.supports.size()));
    return kept;
  }

  const limit_surface::atlas& mesh_;
  std::vector<point3> points_;
  std::optional<point3> slope_;
  std::vector<point3> support_;
  std::vector<cell> cells_;
  double best_ = HUGE_VAL;
  place best_place_;
};

void check_finite(const char* name, const point3& p) {
  if (!std::isfinite(std::hypot(p[0], p[1], p[2]))) {
    fail("the ", name, " (", p[0], ", ", p[1], ", ", p[2], ") is not finite");
  }
}

}  // namespace

place limit_surface::nearest(const std::vector<point3>& points, const point3& target) const {
  atlas_->check(points);
  check_finite("target", target);
  return hull_search(*atlas_, points, target, std::nullopt).run(*this);
}

place limit_surface::extreme(const std::vector<point3>& points, const point3& direction) const {
  atlas_->check(points);
  check_finite("direction", direction);
  const double size = std::hypot(direction[0], direction[1], direction[2]);
  if (size == 0) fail("the direction is zero");
  const point3 downhill{-direction[0] / size, -direction[1] / size, -direction[2] / size};
  return hull_search(*atlas_, points, points[atlas_->level.faces[0][0]], downhill).run(*this);
}

}  // namespace galbe::mesh
