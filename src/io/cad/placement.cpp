#include "placement.hpp"

#include <galbe/modules/point/metric.hpp>
#include <set>

namespace galbe::io {

placement operator*(const placement& outer, const placement& inner) {
  placement product;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 4; ++j) {
      double sum = j == 3 ? outer.rows[i][3] : 0;
      for (int k = 0; k < 3; ++k) sum += outer.rows[i][k] * inner.rows[k][j];
      product.rows[i][j] = sum;
    }
  }
  return product;
}

linalg::point placed(const placement& map, linalg::point position) {
  if (map == placement()) return position;
  position.resize(3);
  linalg::point image(3);
  for (int i = 0; i < 3; ++i) image[i] = POINT::dot(position, map.rows[i]) + map.rows[i][3];
  return image;
}

shape placed(const placement& map, shape spline) {
  if (map == placement()) return spline;
  const auto move_points = [&](auto& each) {
    for (linalg::point& p : each.spline_.points_) {
      p = each.rational_ ? bspline::homogeneous(placed(map, bspline::projected(p)), p[p.size() - 1])
                         : placed(map, p);
    }
  };
  std::visit(move_points, spline);
  return spline;
}

// Gershgorin's bound on the greatest eigenvalue of the matrix times its transpose.
double stretch(const placement& map) {
  double greatest = 0;
  for (const auto& a : map.rows) {
    double sum = 0;
    for (const auto& b : map.rows) sum += std::abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
    greatest = std::max(greatest, sum);
  }
  return std::sqrt(greatest);
}

namespace cad {

placement translation(const linalg::point& shift) {
  placement map;
  for (int i = 0; i < 3; ++i) map.rows[i][3] = shift[i];
  return map;
}

placement scaling(double x, double y, double z) {
  return {{{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}}}};
}

placement frame(const linalg::point& origin, const linalg::point& z, const linalg::point& x) {
  const auto unit = [](linalg::point direction) {
    POINT::scale(direction, 1 / POINT::norm(direction), direction);
    return direction;
  };
  const linalg::point up = POINT::norm(z) > 0 ? unit(z) : linalg::point{0, 0, 1};
  linalg::point side;
  for (const linalg::point& lean : {x, linalg::point{1, 0, 0}, linalg::point{0, 1, 0}}) {
    side = POINT::cross(up, lean);
    if (POINT::norm(side) > 1e-12 * POINT::norm(lean)) break;
  }
  side = unit(side);
  const linalg::point ahead = POINT::cross(side, up);
  placement map;
  for (int i = 0; i < 3; ++i) map.rows[i] = {ahead[i], side[i], up[i], origin[i]};
  return map;
}

placement inverse_frame(const placement& map) {
  placement turn;
  for (int i = 0; i < 3; ++i) turn.rows[i] = {map.rows[0][i], map.rows[1][i], map.rows[2][i], 0};
  return turn * translation({-map.rows[0][3], -map.rows[1][3], -map.rows[2][3]});
}

std::size_t assembly::keep(const placement& map) {
  if (map == placement()) return 0;
  maps_.push_back(map);
  return maps_.size() - 1;
}

void assembly::add(node parent, node child, const placement& map) {
  entries_[child].parents.push_back({parent, keep(map)});
}

void assembly::move(node n, const placement& map) { entries_[n].own_map = keep(map); }

void assembly::count(node n, std::size_t copies) {
  copies_ += copies;
  if (copies_ > max_placements) {
    fail<file_error>(describe_(n), ": the file makes more copies than the limit of ",
                     max_placements);
  }
}

assembly::list assembly::resolve(node n, int depth) {
  entry& held = entries_[n];
  if (held.resolving) fail<file_error>(describe_(n), ": it contains itself");
  if (depth + held.height > max_nesting) {
    fail<file_error>(describe_(n), ": it is nested deeper than the limit of ", max_nesting);
  }
  if (held.resolved) return held.resolved;
  held.resolving = true;
  for (const link& up : held.parents) {
    resolve(up.parent, depth + 1);
    held.height = std::max(held.height, entries_[up.parent].height + 1);
  }
  held.resolving = false;
  held.resolved = combine(n, held);
  return held.resolved;
}

assembly::list assembly::combine(node n, const entry& held) {
  const placement& own = maps_[held.own_map];
  if (held.parents.empty()) {
    if (!held.hidden && held.own_map == 0) return once_;
    return std::make_shared<std::vector<placement>>(held.hidden ? 0 : 1, own);
  }
  const list& first = entries_[held.parents[0].parent].resolved;
  const auto adds_nothing = [&](const link& up) {
    return up.map == 0 && entries_[up.parent].resolved == first;
  };
  if (held.own_map == 0 && std::all_of(held.parents.begin(), held.parents.end(), adds_nothing)) {
    return first;
  }
  for (const link& up : held.parents) count(n, entries_[up.parent].resolved->size());
  std::vector<placement> all;
  for (const link& up : held.parents) {
    const placement inner = maps_[up.map] * own;
    for (const placement& outer : *entries_[up.parent].resolved) {
      all.push_back(outer * inner);
      const linalg::point image = placed(all.back(), linalg::point{1, 1, 1});
      if (!std::isfinite(POINT::norm(image) + stretch(all.back()))) {
        fail<file_error>(describe_(n), ": its placement overflows");
      }
    }
  }
  const auto before = [](const placement* a, const placement* b) { return a->rows < b->rows; };
  std::set<const placement*, decltype(before)> seen(before);
  auto distinct = std::make_shared<std::vector<placement>>();
  for (const placement& map : all) {
    if (seen.insert(&map).second) distinct->push_back(map);
  }
  return distinct;
}

double assembly::greatest_stretch(node n) {
  double greatest = 1;
  for (const placement& map : placements(n)) greatest = std::max(greatest, stretch(map));
  return greatest;
}

void assembly::place(node n, stored_spline& spline) {
  const std::vector<placement>& maps = placements(n);
  if (maps.empty()) {
    spline.visible = false;
    return;
  }
  count(n, maps.size() - 1);
  spline.placements = maps;
}

}  // namespace cad
}  // namespace galbe::io
