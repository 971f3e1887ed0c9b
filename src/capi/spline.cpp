#include "spline.hpp"

namespace galbe::capi {
namespace {

/// A curve's control points are a net of one column.
index_t columns(const galbe_spline& s) { return s.directions == 2 ? s.count[1] : 1; }

std::vector<double> knots_of(const galbe_spline& s, int direction) {
  const int degree = s.degree[direction];
  const int count = s.count[direction];
  if (degree < 0 || count <= degree)
    fail("degree ", degree, " does not go with ", count, " control points");
  const double* knots = required(s.knots[direction], "the array of knots");
  return {knots, knots + count + degree + 1};
}

template <class Points>
void read_control_points(const galbe_spline& s, Points& points) {
  const auto positions = cells(net_over(required(s.points, "the array of control points"),
                                        s.count[0], columns(s), s.dimension, s.order));
  for (index_t k = 0; k < length(points); ++k)
    points[k] = POINT::convert<linalg::point>(positions[k]);
  if (s.weights == nullptr) return;
  const auto weights = cells(net_over(s.weights, s.count[0], columns(s), 1, s.order));
  for (index_t k = 0; k < length(points); ++k)
    points[k] = bspline::homogeneous(points[k], weights[k][0]);
}

galbe_spline describe_basis(const bspline::dynamic_curve& c) {
  return galbe_curve(c.degree_, int(c.points_.size()), 0, 0, c.nodes_.data(), nullptr, nullptr);
}

galbe_spline describe_basis(const bspline::dynamic_surface& s) {
  return galbe_surface(s.degree1_, s.degree2_, int(s.points_.rows()), int(s.points_.cols()), 0, 0,
                       s.nodes1_.data(), s.nodes2_.data(), nullptr, nullptr);
}

}  // namespace

spline_owner::spline_owner(io::shape shape, int order) : shape_(std::move(shape)) {
  const auto describe = [&](const auto& nurbs) {
    galbe_spline s = describe_basis(nurbs.spline_);
    s.dimension = int(dimension(nurbs));
    s.order = order;
    s.owner = this;
    const std::vector<linalg::point> positions = control_points(nurbs);
    points_.resize(positions.size() * s.dimension);
    weights_.resize(positions.size());
    const auto points = cells(net_over(points_.data(), s.count[0], columns(s), s.dimension, order));
    const auto weights = cells(net_over(weights_.data(), s.count[0], columns(s), 1, order));
    for (index_t k = 0; k < length(positions); ++k) {
      POINT::assign(points[k], positions[k]);
      if (nurbs.rational_) weights[k][0] = nurbs.spline_.points_[k][s.dimension];
    }
    s.points = points_.data();
    s.weights = nurbs.rational_ ? weights_.data() : nullptr;
    return s;
  };
  description_ = std::visit(describe, shape_);
}

io::shape shape_of(const galbe_spline* spline) {
  const galbe_spline& s = *required(spline, "spline");
  if (s.owner != nullptr) return static_cast<const spline_owner*>(s.owner)->shape();
  const auto filled = [&](auto nurbs) -> io::shape {
    read_control_points(s, nurbs.spline_.points_);
    nurbs.rational_ = s.weights != nullptr;
    validate(nurbs);
    return nurbs;
  };
  if (s.directions != 1 && s.directions != 2)
    fail("a spline has 1 or 2 directions, not ", s.directions);
  std::vector<double> knots = knots_of(s, 0);
  if (s.directions == 1) {
    return filled(bspline::nurbs_curve{
        {s.degree[0], std::vector<linalg::point>(s.count[0]), std::move(knots)}});
  }
  std::vector<double> knots_v = knots_of(s, 1);
  return filled(bspline::nurbs_surface{
      {s.degree[0], s.degree[1], {s.count[0], s.count[1]}, std::move(knots), std::move(knots_v)}});
}

galbe_spline hand_over(io::shape shape, int order) {
  return std::make_unique<spline_owner>(std::move(shape), order).release()->description();
}

}  // namespace galbe::capi

galbe_spline galbe_curve(int degree, int count, int dimension, int order, const double* knots,
                         const double* points, const double* weights) {
  return {1, {degree, 0}, {count, 0}, dimension, order, {knots, nullptr}, points, weights, nullptr};
}

galbe_spline galbe_surface(int degree_u, int degree_v, int count_u, int count_v, int dimension,
                           int order, const double* knots_u, const double* knots_v,
                           const double* points, const double* weights) {
  return {2,
          {degree_u, degree_v},
          {count_u, count_v},
          dimension,
          order,
          {knots_u, knots_v},
          points,
          weights,
          nullptr};
}

void galbe_free_spline(galbe_spline* spline) {
  galbe::capi::release<galbe::capi::spline_owner>(spline);
}

galbe_status galbe_copy(const galbe_spline* spline, int order, galbe_spline* result,
                        galbe_error* error) {
  using namespace galbe::capi;
  return making(result, error,
                [&](galbe_spline& made) { made = hand_over(shape_of(spline), order); });
}
