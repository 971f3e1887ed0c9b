#pragma once

#include <galbe/domains/bspline/algebra.hpp>
#include <galbe/domains/bspline/surface_evaluation.hpp>

// What the views of one container share. `View` is the final class; whatever makes a new spline
// needs an `R` that owns its data.
namespace galbe {

using bspline::direction;
using bspline::outside;
using bspline::side;

template <class View, class C, class R>
class curve_view {
 public:
  using scalar_type = C;
  using container_type = R;

  R& rep() { return rep_; }
  const R& rep() const { return rep_; }

  int degree() const { return rep_.degree_; }
  bspline::interval<C> domain() const { return bspline::domain(rep_); }

  /// Boehm's refinement, in place.
  void insert_knot(const C& u, int times = 1) {
    using bspline::insert_knot;
    insert_knot(rep_, u, times);
  }
  View refined(const std::vector<C>& added) const {
    using bspline::refine;
    return View(refine(rep_, added));
  }
  View elevated(int times = 1) const {
    using bspline::elevate_degree;
    return View(elevate_degree(rep_, times));
  }
  View segment(const C& first, const C& last) const {
    using bspline::segment;
    return View(segment(rep_, first, last));
  }
  std::pair<View, View> split(const C& u) const {
    return {segment(domain().first, u), segment(u, domain().last)};
  }
  View reversed() const {
    using bspline::reversed;
    return View(reversed(rep_));
  }
  /// The same shape over [first, last].
  View with_domain(const C& first, const C& last) const {
    using bspline::with_domain;
    return View(with_domain(rep_, bspline::interval<C>{first, last}));
  }

 protected:
  R rep_;
};

template <class View, class C, class R>
class surface_view {
 public:
  using scalar_type = C;
  using container_type = R;

  R& rep() { return rep_; }
  const R& rep() const { return rep_; }

  int degree(direction along) const { return bspline::degree(rep_, along); }
  bspline::interval<C> domain(direction along) const { return bspline::domain(rep_, along); }

  /// Boehm's refinement, in place.
  void insert_knot(direction along, const C& u, int times = 1) {
    using bspline::insert_knot;
    insert_knot(rep_, along, u, times);
  }
  View refined(direction along, const std::vector<C>& added) const {
    using bspline::refine;
    return View(refine(rep_, along, added));
  }
  View elevated(direction along, int times = 1) const {
    using bspline::elevate_degree;
    return View(elevate_degree(rep_, along, times));
  }
  View segment(direction along, const C& first, const C& last) const {
    using bspline::segment;
    return View(segment(rep_, along, first, last));
  }
  std::pair<View, View> split(direction along, const C& u) const {
    return {segment(along, domain(along).first, u), segment(along, u, domain(along).last)};
  }
  View reversed(direction along) const {
    using bspline::reversed;
    return View(reversed(rep_, along));
  }

 protected:
  R rep_;
};

}  // namespace galbe
