#pragma once

#include <galbe/modules/bspline/span.hpp>
#include <vector>

namespace galbe::BSPLINE {

/// The distinct knots of the domain, ends included.
template <class Knots>
std::vector<element_t<Knots>> breakpoints(int degree, const Knots& knots) {
  std::vector<element_t<Knots>> breaks{knots[degree]};
  for (index_t i = degree + 1; i <= basis_size(degree, knots); ++i) {
    if (breaks.back() < knots[i]) breaks.push_back(knots[i]);
  }
  return breaks;
}

/// `count` values from `first` to `last`, both exactly; one value is `first`.
template <class C>
std::vector<C> evenly_spaced(const C& first, const C& last, index_t count) {
  std::vector<C> values(count, first);
  for (index_t i = 1; i + 1 < count; ++i) {
    values[i] = first + (last - first) * C(static_cast<long>(i)) / C(static_cast<long>(count - 1));
  }
  if (count > 1) values.back() = last;
  return values;
}

/// Knots on `breaks` whose ends are repeated, so that the curve meets its end points.
template <class Breaks>
std::vector<element_t<Breaks>> clamped_knots(int degree, const Breaks& breaks) {
  std::vector<element_t<Breaks>> knots(degree, breaks[0]);
  for (index_t i = 0; i < length(breaks); ++i) knots.push_back(breaks[i]);
  knots.insert(knots.end(), degree, breaks[length(breaks) - 1]);
  return knots;
}

/// Evenly spaced clamped knots on [0, 1] for `count` control points.
template <class C>
std::vector<C> uniform_knots(int degree, index_t count) {
  return clamped_knots(degree, evenly_spaced(C(0), C(1), count - degree + 1));
}

/// Knots that continue `breaks` periodically: those of a closed curve whose last `degree` control
/// points repeat its first.
template <class Breaks>
std::vector<element_t<Breaks>> periodic_knots(int degree, const Breaks& breaks) {
  using C = element_t<Breaks>;
  const index_t spans = length(breaks) - 1;
  const C period = breaks[spans] - breaks[0];
  std::vector<C> knots = clamped_knots(degree, breaks);
  for (index_t i = degree - 1; i >= 0; --i) knots[i] = knots[i + spans] - period;
  for (index_t i = degree + spans + 1; i < length(knots); ++i) knots[i] = knots[i - spans] + period;
  return knots;
}

/// The abscissas at which control points make the spline equal to its parameter.
template <class Knots>
std::vector<element_t<Knots>> greville_abscissas(int degree, const Knots& knots) {
  using C = element_t<Knots>;
  std::vector<C> abscissas;
  for (index_t i = 0; i < basis_size(degree, knots); ++i) {
    if (degree == 0) {
      abscissas.push_back(C((knots[i] + knots[i + 1]) / C(2)));
      continue;
    }
    C offset(0);  // from the first knot, so that equal knots average to themselves exactly
    for (int j = 2; j <= degree; ++j) offset = offset + (knots[i + j] - knots[i + 1]);
    abscissas.push_back(C(knots[i + 1] + offset / C(degree)));
  }
  return abscissas;
}

/// Whether the curve starts and ends at its first and last control points.
template <class Knots>
bool is_clamped(int degree, const Knots& knots) {
  return knots[0] == knots[degree] && knots[basis_size(degree, knots)] == knots[length(knots) - 1];
}

/// The knots of the part of a spline over [first, last], clamped at both ends.
template <class Knots, class C>
std::vector<C> segment_knots(int degree, const Knots& knots, const C& first, const C& last) {
  std::vector<C> part(degree + 1, first);
  for (index_t i = count_up_to(knots, first); knots[i] < last; ++i) part.push_back(knots[i]);
  part.insert(part.end(), degree + 1, last);
  return part;
}

}  // namespace galbe::BSPLINE
