#pragma once

#include <galbe/domains/bspline/curve_evaluation.hpp>
#include <galbe/domains/subdivision/polygon.hpp>
#include <galbe/views/vector_space.hpp>

namespace galbe {

/// A `subdivision::polygon` read as the curve to which it subdivides. The curves of one scheme and
/// one number of vertices form a vector space, on which subdivision is linear.
template <class C, class R = subdivision::polygon<C>>
class SubdivisionCurve : public vector_space<SubdivisionCurve<C, R>, C> {
 public:
  using container_type = R;
  using point_type = typename R::point_type;

  explicit SubdivisionCurve(R rep) : rep_(std::move(rep)) { subdivision::validate(rep_); }

  const R& rep() const { return rep_; }
  R& rep() { return rep_; }
  index_t size() const { return length(rep_.points_); }
  decltype(auto) operator[](index_t vertex) const { return rep_.points_[vertex]; }

  /// The same curve, from the polygon after `steps` steps; each doubles the parameter.
  auto subdivided(int steps = 1) const {
    using subdivision::subdivide;
    auto finer = subdivide(rep_, steps);
    return SubdivisionCurve<C, decltype(finer)>(std::move(finer));
  }

  /// The limit, as a B-spline.
  auto limit() const {
    using subdivision::limit_curve;
    return limit_curve(rep_);
  }

  /// One point of the limit; `place` runs from 0, one unit a span, and round a closed curve.
  point_type operator()(const C& place) const {
    const int degree = rep_.degree_;
    const index_t count = size() + (rep_.closed_ ? degree : 0);
    const lazy_sequence points(count,
                               [&](index_t i) -> decltype(auto) { return (*this)[i % size()]; });
    const lazy_sequence knots(count + degree + 1, [&](index_t i) { return C(long(i - degree)); });
    using window = bspline::curve<C, decltype(knots), decltype(points)>;
    return evaluate(window{degree, points, knots}, place,
                    rep_.closed_ ? bspline::outside::wrap : bspline::outside::error);
  }

  SubdivisionCurve& operator+=(const SubdivisionCurve& other) { return add(C(1), other); }
  SubdivisionCurve& operator-=(const SubdivisionCurve& other) { return add(C(-1), other); }
  SubdivisionCurve& operator*=(const C& factor) {
    for (index_t i = 0; i < size(); ++i) POINT::scale(rep_.points_[i], factor, rep_.points_[i]);
    return *this;
  }
  SubdivisionCurve& operator/=(const C& divisor) {
    return *this *= C(C(1) / this->nonzero(divisor));
  }

  /// Whether the polygons and the schemes are the same.
  friend bool operator==(const SubdivisionCurve& a, const SubdivisionCurve& b) {
    if (!a.is_like(b)) return false;
    for (index_t i = 0; i < a.size(); ++i) {
      if (!POINT::equal(a[i], b[i])) return false;
    }
    return true;
  }

 private:
  bool is_like(const SubdivisionCurve& other) const {
    return size() == other.size() && rep_.closed_ == other.rep_.closed_ &&
           rep_.degree_ == other.rep_.degree_ &&
           POINT::dimension((*this)[0]) == POINT::dimension(other[0]);
  }

  SubdivisionCurve& add(const C& factor, const SubdivisionCurve& other) {
    if (!is_like(other)) {
      fail(
          "subdivision curves add up only with the same degree, closure, dimension and number of "
          "vertices");
    }
    for (index_t i = 0; i < size(); ++i) POINT::add_scaled(rep_.points_[i], factor, other[i]);
    return *this;
  }

  R rep_;
};

template <class C, class Pt>
SubdivisionCurve(subdivision::polygon<C, Pt>) -> SubdivisionCurve<C, subdivision::polygon<C, Pt>>;

}  // namespace galbe
