#include "course.hpp"

namespace galbe::bspline {
namespace {

/// The half-width of a lens, and the height of its middle, as a share of the smooth arc's height.
constexpr double lens_share = 0.8;

/// The polygon of the chosen points. Indices wrap if it is closed.
class data_polygon {
 public:
  data_polygon(const curve_data& data, const std::vector<index_t>& chosen)
      : closed_(data.options.closed) {
    for (index_t k = 0; k + (closed_ ? 0 : 1) < length(chosen); ++k) {
      linalg::point step =
          POINT::difference(data.points[chosen[(k + 1) % length(chosen)]], data.points[chosen[k]]);
      lengths_.push_back(POINT::norm(step));
      if (lengths_[k] > 0) POINT::scale(step, 1 / lengths_[k], step);
      directions_.push_back(std::move(step));
      perimeter_ += lengths_[k];
    }
  }

  index_t legs() const { return length(lengths_); }
  double perimeter() const { return perimeter_; }
  double chord(index_t k) const { return lengths_[inside(k)]; }
  const linalg::point& direction(index_t k) const { return directions_[inside(k)]; }

  /// The angle at the start of leg `k`. An end borrows its neighbour's.
  double turning(index_t k) const {
    if (!closed_) k = std::max<index_t>(std::min(k, legs() - 1), 1);
    return angle_from(POINT::squared_distance(direction(k - 1), direction(k)));
  }

  /// How far the smooth arc leans off leg `k`, per unit of length, as it leaves the leg's start
  /// (`side` -1) or its end (1). Beside a corner, a run of straight data stays straight.
  linalg::point lean(index_t k, int side) const {
    if (!closed_ && inside(k + side) == k) {
      return legs() == 1 ? POINT::zero_like(direction(k)) : lean(k, -side);
    }
    linalg::point off = direction(k + side);
    POINT::add_scaled(off, -POINT::dot(off, direction(k)), direction(k));
    const double sine = POINT::norm(off);
    if (!(sine > 1e-12)) return POINT::zero_like(off);
    const index_t near = side < 0 ? k : k + 1;
    const double angle = std::min({turning(near) * chord(k) / (chord(k) + chord(k + side)), 1.2,
                                   4 * std::max(turning(near - side), turning(near - 2 * side))});
    POINT::scale(off, -side * angle / sine, off);
    return off;
  }

 private:
  index_t inside(index_t k) const {
    return closed_ ? (k + 2 * legs()) % legs() : std::clamp<index_t>(k, 0, legs() - 1);
  }

  bool closed_;
  std::vector<double> lengths_;
  std::vector<linalg::point> directions_;
  double perimeter_ = 0;
};

}  // namespace

course::course(const curve_data& data, std::vector<index_t> chosen_points)
    : dimension(data.points[0].size()),
      closed(data.options.closed),
      chosen(std::move(chosen_points)) {
  const data_polygon polygon(data, chosen);
  const auto add = [&](const linalg::point& place, double slack, double chord) {
    stations.push_back({slack, chord});
    coordinates.insert(coordinates.end(), place.begin(), place.end());
  };
  for (index_t k = 0; k < polygon.legs(); ++k) {
    const double chord = polygon.chord(k);
    legs.push_back({length(stations), chord, polygon.turning(k) + polygon.turning(k + 1)});
    add(data.points[chosen[k]], 0, polygon.chord(k - 1));
    const linalg::point leaving = polygon.lean(k, -1);
    const linalg::point arriving = polygon.lean(k, 1);
    const double share = chord / polygon.perimeter();
    const int parts = share > 0.15 ? 6 : share > 0.04 ? 3 : 2;
    for (int part = 1; part < parts; ++part) {
      const double f = double(part) / parts;
      const double height = lens_share * chord * f * (1 - f);
      linalg::point place = data.points[chosen[k]];
      POINT::add_scaled(place, f * chord, polygon.direction(k));
      POINT::add_scaled(place, height * (1 - f), leaving);
      POINT::add_scaled(place, height * f, arriving);
      add(place, height * ((1 - f) * POINT::norm(leaving) + f * POINT::norm(arriving)), chord);
    }
  }
  if (!closed) add(data.points[chosen.back()], 0, legs.back().chord);
}

}  // namespace galbe::bspline
