#pragma once

#include <galbe/domains/bspline/curve_operations.hpp>
#include <galbe/domains/bspline/surface.hpp>

// The exact operations on a surface: each is the curve's, run along one direction.
namespace galbe::bspline {

/// The surface as a curve in one parameter. Its control point i strings together the coordinates
/// of all the net's points of index i, so a curve algorithm computes its weights once for all.
template <class C, class N, class Pt>
auto as_curve(const surface<C, N, Pt>& s, direction along) {
  validate(s);
  vector_curve<C, std::vector<coordinate_t<typename surface<C, N, Pt>::point_type>>> c;
  c.degree_ = degree(s, along);
  c.nodes_ = copy_as<std::vector<C>>(knots(s, along));
  c.points_.resize(net_size(s, along));
  for (index_t i = 0; i < length(c.points_); ++i) {
    const auto line = net_line(s, across(along), i);
    c.points_[i].reserve(length(line) * dimension(s));
    for (index_t j = 0; j < length(line); ++j) {
      for (index_t k = 0; k < dimension(s); ++k) c.points_[i].push_back(POINT::at(line[j], k));
    }
  }
  return c;
}

/// The inverse of `as_curve`: `model` gives the containers and the other direction.
template <class C, class N, class Pt, class Curve>
result_surface<C, N, Pt> as_surface(const Curve& c, const surface<C, N, Pt>& model,
                                    direction along) {
  const bool in_u = along == direction::u;
  const index_t lines = net_size(model, across(along));
  const index_t size = dimension(model);
  result_surface<C, N, Pt> s;
  s.degree1_ = in_u ? c.degree_ : model.degree1_;
  s.degree2_ = in_u ? model.degree2_ : c.degree_;
  (in_u ? s.nodes1_ : s.nodes2_) = copy_as<growable_t<N>>(c.nodes_);
  (in_u ? s.nodes2_ : s.nodes1_) = copy_as<growable_t<N>>(knots(model, across(along)));
  s.points_.resize(in_u ? length(c.points_) : lines, in_u ? lines : length(c.points_));
  for (index_t i = 0; i < length(c.points_); ++i) {
    for (index_t j = 0; j < lines; ++j) {
      auto&& point = in_u ? s.points_(i, j) : s.points_(j, i);
      point = POINT::zero_like(model.points_(0, 0));
      for (index_t k = 0; k < size; ++k) POINT::at(point, k) = c.points_[i][j * size + k];
    }
  }
  return s;
}

/// The partial derivative, as a surface.
template <class C, class N, class Pt>
result_surface<C, N, Pt> derivative(const surface<C, N, Pt>& s, direction along) {
  return as_surface(derivative(as_curve(s, along)), s, along);
}

template <class C, class N, class Pt>
void insert_knot(surface<C, N, Pt>& s, direction along, const non_deduced<C>& u, int times = 1) {
  static_assert(std::is_same_v<surface<C, N, Pt>, result_surface<C, N, Pt>>,
                "galbe: insert_knot needs containers that can grow; use refine");
  auto c = as_curve(s, along);
  insert_knot(c, u, times);
  s = as_surface(c, s, along);
}

template <class C, class N, class Pt, class Knots = std::vector<C>>
result_surface<C, N, Pt> refine(const surface<C, N, Pt>& s, direction along, const Knots& added) {
  return as_surface(refine(as_curve(s, along), added), s, along);
}

template <class C, class N, class Pt>
result_surface<C, N, Pt> segment(const surface<C, N, Pt>& s, direction along,
                                 const non_deduced<C>& first, const non_deduced<C>& last) {
  return as_surface(segment(as_curve(s, along), first, last), s, along);
}

/// The same surface on knots that are clamped in both directions.
template <class C, class N, class Pt>
result_surface<C, N, Pt> clamped(const surface<C, N, Pt>& s) {
  const auto half = as_surface(clamped(as_curve(s, direction::u)), s, direction::u);
  return as_surface(clamped(as_curve(half, direction::v)), half, direction::v);
}

template <class C, class N, class Pt>
std::pair<result_surface<C, N, Pt>, result_surface<C, N, Pt>> split(const surface<C, N, Pt>& s,
                                                                    direction along,
                                                                    const non_deduced<C>& u) {
  const auto [before, after] = split(as_curve(s, along), u);
  return {as_surface(before, s, along), as_surface(after, s, along)};
}

template <class C, class N, class Pt>
result_surface<C, N, Pt> elevate_degree(const surface<C, N, Pt>& s, direction along,
                                        int times = 1) {
  return as_surface(elevate_degree(as_curve(s, along), times), s, along);
}

template <class C, class N, class Pt>
result_surface<C, N, Pt> reversed(const surface<C, N, Pt>& s, direction along) {
  return as_surface(reversed(as_curve(s, along)), s, along);
}

/// The same shape with u and v exchanged.
template <class C, class N, class Pt>
result_surface<C, N, Pt> transposed(const surface<C, N, Pt>& s) {
  auto result = surface_cast<result_surface<C, N, Pt>>(s);
  std::swap(result.degree1_, result.degree2_);
  std::swap(result.nodes1_, result.nodes2_);
  result.points_.resize(s.points_.cols(), s.points_.rows());
  for (index_t i = 0; i < net_size(s, direction::u); ++i) {
    for (index_t j = 0; j < net_size(s, direction::v); ++j) {
      result.points_(j, i) =
          POINT::convert<typename surface<C, N, Pt>::point_type>(s.points_(i, j));
    }
  }
  return result;
}

}  // namespace galbe::bspline
