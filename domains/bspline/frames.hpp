#pragma once

#include <galbe/domains/bspline/curve_evaluation.hpp>
#include <galbe/domains/bspline/local_scale.hpp>
#include <galbe/modules/geometry/frames.hpp>

// The local shape of a `curve` over any floating-point scalar, or of a `nurbs_curve`. At a knot,
// `from` picks the piece. What does not exist at `u` is a `numeric_error`.
namespace galbe::bspline {

template <class Curve>
using curve_scalar = decltype(domain(detail::spline_of(std::declval<const Curve&>())).first);

namespace detail {

/// The derivatives at one place, and the length below which each is rounding.
template <class Curve, class C = curve_scalar<Curve>>
class curve_place {
 public:
  curve_place(const Curve& c, const C& u, side from) : curve_(c), u_(u), from_(from) {
    const auto& spline = spline_of(c);
    admit(u, domain(spline), outside::error);
    const index_t span = BSPLINE::find_span(spline.degree_, spline.nodes_, u, from);
    from_left_ = !(u < spline.nodes_[span + 1]) || (from == side::left && spline.nodes_[span] < u);
    rate_ = C(2 * spline.degree_) / C(spline.nodes_[span + 1] - spline.nodes_[span]);
    rounding_ = scale_of(c, spline.degree_ + 1, [&](index_t i) -> decltype(auto) {
                  return spline.points_[span - i];
                }).rounding;
  }

  auto derivative(int order) const { return derivative_at(curve_, u_, order, from_); }

  C noise(int order) const { return order == 0 ? rounding_ : C(rate_ * noise(order - 1)); }

  auto tangent_if_any() const {
    return GEOMETRY::unit_tangent([&](int order) { return derivative(order); },
                                  [&](int order) { return noise(order); },
                                  spline_of(curve_).degree_, from_left_);
  }

  auto tangent() const {
    const auto found = tangent_if_any();
    if (!found) fail<numeric_error>("the curve stands still around ", u_, ": it has no tangent");
    return *found;
  }

  auto velocity() const {
    auto found = derivative(1);
    if (!(POINT::norm(found) > noise(1))) {
      fail<numeric_error>("the velocity vanishes at ", u_, ": there is no curvature there");
    }
    return found;
  }

 private:
  const Curve& curve_;
  C u_;
  side from_;
  bool from_left_;
  C rate_;
  C rounding_;
};

inline void check_frame_dimension(index_t dimension) {
  if (dimension != 2 && dimension != 3) fail("a frame needs dimension 2 or 3, not ", dimension);
}

}  // namespace detail

/// The unit tangent; where the velocity vanishes, its limit.
template <class Curve>
auto unit_tangent(const Curve& c, const curve_scalar<Curve>& u, side from = side::right) {
  return detail::curve_place<Curve>(c, u, from).tangent();
}

/// In dimension 2 it is signed: positive in a turn to the left.
template <class Curve>
auto curvature(const Curve& c, const curve_scalar<Curve>& u, side from = side::right) {
  const detail::curve_place<Curve> place(c, u, from);
  return GEOMETRY::curvature(place.velocity(), place.derivative(2));
}

/// Of a curve of dimension 3; zero where it is straight.
template <class Curve, class C = curve_scalar<Curve>>
C torsion(const Curve& c, const curve_scalar<Curve>& u, side from = side::right) {
  if (dimension(c) != 3) fail("torsion needs dimension 3, not ", dimension(c));
  const detail::curve_place<Curve> place(c, u, from);
  const auto velocity = place.velocity();
  const auto axis = POINT::cross(velocity, place.derivative(2));
  if (!(POINT::norm(axis) > POINT::norm(velocity) * place.noise(2))) return C(0);
  return C(POINT::dot(axis, place.derivative(3)) / POINT::dot(axis, axis));
}

/// In space the normal points to the centre of curvature, and is any perpendicular where there is
/// none. In the plane it points to the left.
template <class Curve>
auto frenet_frame(const Curve& c, const curve_scalar<Curve>& u, side from = side::right) {
  detail::check_frame_dimension(dimension(c));
  const detail::curve_place<Curve> place(c, u, from);
  return GEOMETRY::frame_towards(place.derivative(0), place.tangent(), place.derivative(2),
                                 place.noise(2));
}

/// Frames that do not twist about the tangent, at `parameters`, which do not decrease. The first is
/// Frenet's. It is carried in at least 64 steps a span, however far apart the parameters are.
template <class Curve, class C = curve_scalar<Curve>>
auto rotation_minimizing_frames(const Curve& c,
                                const std::vector<curve_scalar<Curve>>& parameters) {
  validate(c);
  const auto& spline = detail::spline_of(c);
  std::vector<decltype(frenet_frame(c, C()))> frames;
  if (parameters.empty()) return frames;
  auto carried = frenet_frame(c, parameters[0]);
  const auto carry_to = [&](const C& u, side from) {
    const detail::curve_place<Curve> place(c, u, from);
    carried =
        GEOMETRY::transported(carried, place.derivative(0),
                              place.tangent_if_any().value_or(carried.tangent), place.noise(0));
  };
  C reached = parameters[0];
  for (const C& u : parameters) {
    if (admit(u, domain(spline), outside::error) < reached) {
      fail<parameter_error>("the parameters decrease: ", u, " comes after ", reached);
    }
    while (reached < u) {
      const index_t span = BSPLINE::find_span(spline.degree_, spline.nodes_, reached);
      const C end = spline.nodes_[span + 1];
      const C next = reached + (end - spline.nodes_[span]) / C(64);
      reached = std::min({reached < next ? next : end, end, u});
      if (reached == end) carry_to(reached, side::left);
      carry_to(reached, side::right);
    }
    frames.push_back(carried);
  }
  return frames;
}

}  // namespace galbe::bspline
