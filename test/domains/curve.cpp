#include <boost/mpl/list.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <galbe/bspline.hpp>
#include <galbe/modules/point/metric.hpp>
#include <random>

#include "support/random_splines.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(curves)

using namespace galbe;
using bspline::outside;
using bspline::side;
using testing::contains;
using testing::error_of;
using rational = boost::multiprecision::cpp_rational;
using scalars = boost::mpl::list<double, rational>;
template <class C>
using function = bspline::vector_curve<C, C>;
using plane_curve = bspline::vector_curve<double, std::array<double, 2>>;

/// Equal over rationals; within rounding over doubles.
bool same(const rational& a, const rational& b) { return a == b; }
bool same(double a, double b) { return std::abs(a - b) <= 1e-11 * (1 + std::abs(b)); }

/// The definition of the basis, as the reference: N(i, degree) at u, right-continuous.
template <class C>
C by_definition(const std::vector<C>& knots, int i, int degree, const C& u) {
  if (u < knots[i] || u >= knots[i + degree + 1]) return 0;
  if (degree == 0) return 1;
  C sum = 0;
  if (knots[i] < knots[i + degree]) {
    sum += (u - knots[i]) / (knots[i + degree] - knots[i]) * by_definition(knots, i, degree - 1, u);
  }
  if (knots[i + 1] < knots[i + degree + 1]) {
    sum += (knots[i + degree + 1] - u) / (knots[i + degree + 1] - knots[i + 1]) *
           by_definition(knots, i + 1, degree - 1, u);
  }
  return sum;
}

template <class C>
C by_definition(const function<C>& f, const C& u) {
  C sum = 0;
  for (int i = 0; i < length(f.points_); ++i)
    sum += f.points_[i] * by_definition(f.nodes_, i, f.degree_, u);
  return sum;
}

/// Degrees 0 to 5, unclamped, on integer knots of any multiplicity up to degree + 1.
template <class C>
std::vector<function<C>> samples() {
  std::mt19937 random(11);
  std::vector<function<C>> all;
  while (all.size() < 18) {
    function<C> f{int(all.size() % 6), {}, {}};
    for (int i = 0; i < f.degree_ + 4; ++i) f.points_.emplace_back(int(random() % 19) - 9);
    for (int knot = 0; length(f.nodes_) < 2 * f.degree_ + 5; knot += 1 + int(random() % 3)) {
      f.nodes_.insert(f.nodes_.end(), random() % 2 == 0 ? 1 : 1 + random() % (f.degree_ + 1), knot);
    }
    f.nodes_.resize(2 * f.degree_ + 5);
    if (f.nodes_[f.degree_] < f.nodes_[f.degree_ + 4]) all.push_back(f);
  }
  return all;
}

/// Whether `g` equals `f`, as defined, at seven parameters of its own domain.
template <class C>
bool traces(const function<C>& g, const function<C>& f) {
  auto u = BSPLINE::evenly_spaced(domain(g).first, domain(g).last, 8);
  u.pop_back();
  return std::all_of(u.begin(), u.end(),
                     [&](const C& x) { return same(evaluate(g, x), by_definition(f, x)); });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(de_boor_and_the_basis_follow_the_definition, C, scalars) {
  for (const auto& f : samples<C>()) {
    BOOST_TEST(traces(f, f));
    const C u = (2 * domain(f).first + domain(f).last) / 3;
    auto derived = f;
    for (int order = 0; order <= f.degree_ + 1; ++order, derived = derivative(derived)) {
      const C expected = by_definition(derived, u);
      BOOST_TEST(same(derivative_at(f, u, order), expected));
      BOOST_TEST(
          same(POINT::dot(bspline::basis_functions(f.degree_, f.nodes_, u, order), f.points_),
               expected));
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_exact_operations_keep_the_function, C, scalars) {
  for (const auto& f : samples<C>()) {
    const auto [first, last] = domain(f);
    const C inside = first + C(1) / 4;
    auto inserted = f;
    insert_knot(inserted, inside, f.degree_ + 1);
    BOOST_TEST(traces(inserted, f));
    const auto refined = refine(f, std::vector<C>(f.degree_ + 1, inside));
    BOOST_CHECK(refined.nodes_ == inserted.nodes_);
    BOOST_TEST(traces(refine(f, {last - C(1) / 2, inside}), f));

    const auto higher = elevate_degree(f, 2);
    BOOST_TEST(higher.degree_ == f.degree_ + 2);
    BOOST_CHECK(domain(higher).first == first && domain(higher).last == last);
    BOOST_TEST(traces(higher, f));
    BOOST_TEST(same(evaluate(higher, last), evaluate(f, last)));

    const auto [before, after] = split(f, inside);
    BOOST_TEST((traces(before, f) && traces(after, f)));
    BOOST_TEST(same(after.points_.front(), by_definition(f, inside)));
    BOOST_TEST(same(evaluate(reversed(f), last - C(1) / 4), by_definition(f, inside)));
    BOOST_TEST(traces(zero_padded(f), f));
    for (const C& end : {first, last}) {
      if (BSPLINE::multiplicity(f.nodes_, end) > f.degree_) continue;
      inserted = f;
      insert_knot(inserted, end);
      BOOST_TEST((traces(inserted, f) && traces(refine(f, {end}), f)));
    }
  }
}

BOOST_AUTO_TEST_CASE(elevation_and_refinement_are_stable_on_wild_knots) {
  testing::random_splines random(12);
  for (int degree = 1; degree <= 25; degree += 3) {
    const auto c =
        random.curve(degree, degree + 8, 2, false, testing::random_splines::spacing::wild).spline_;
    const auto higher = elevate_degree(c);
    const auto cut = clamped(c);
    for (const double u : BSPLINE::breakpoints(degree, c.nodes_)) {
      BOOST_TEST(POINT::distance(evaluate(higher, u), evaluate(c, u)) < 1e-14);
      BOOST_TEST(POINT::distance(evaluate(cut, u), evaluate(c, u)) < 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_last_basis_function_is_one_at_the_end_of_the_domain) {
  const std::vector<double> knots{0, 0, 0, 1, 2, 3, 4, 5, 5, 5};
  BOOST_CHECK(bspline::basis_functions(2, knots, 5) == (std::vector<double>{0, 0, 0, 0, 0, 0, 1}));
  BOOST_CHECK(bspline::basis_functions(2, knots, 5, 1) ==
              (std::vector<double>{0, 0, 0, 0, 0, -2, 2}));
}

BOOST_AUTO_TEST_CASE(the_end_of_unclamped_knots_in_float) {
  const auto values =
      bspline::basis_functions(2, std::vector<float>{0, 1, 1.3F, 2.1F, 3.6F, 4}, 2.1F);
  BOOST_TEST(POINT::distance(values, std::vector<float>{0, 15.F / 23, 8.F / 23}) < 1e-6);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(an_unclamped_domain_and_what_lies_outside, C, scalars) {
  const function<C> f{2, {-1, 2, 0, -1}, {0, 1, 2, 3, 4, 5, 6}};
  BOOST_CHECK(domain(f).first == 2 && domain(f).last == 4);
  BOOST_CHECK(evaluate(f, 2) == C(1) / 2);
  BOOST_CHECK(evaluate(f, C(5) / 2) == C(11) / 8);
  BOOST_CHECK(evaluate(f, 4) == C(-1) / 2);
  BOOST_CHECK(evaluate(zero_padded(f), C(5) / 4) == C(-5) / 8);
  BOOST_CHECK(evaluate(f, C(5) / 4, outside::extrapolate) == C(-101) / 32);
  BOOST_CHECK(evaluate(f, 1, outside::clamp) == C(1) / 2);
  BOOST_CHECK(evaluate(f, C(-195) / 2, outside::wrap) == C(11) / 8);
  BOOST_CHECK(evaluate(f, C(2001) / 2, outside::wrap) == C(11) / 8);
  BOOST_TEST(contains(error_of([&] { evaluate(f, 1); }), "1 is outside the domain [2, 4]"));
}

BOOST_AUTO_TEST_CASE(nothing_is_snapped_and_no_rule_admits_a_non_number) {
  const function<double> f{1, {0, 1}, {2, 2, 4, 4}};
  BOOST_CHECK_THROW(evaluate(f, std::nextafter(2.0, 0.0)), parameter_error);
  for (const outside rule : {outside::error, outside::clamp, outside::wrap, outside::extrapolate}) {
    for (const double u : {double(NAN), HUGE_VAL, -HUGE_VAL}) {
      BOOST_CHECK_THROW(evaluate(f, u, rule), parameter_error);
    }
  }
  BOOST_TEST(evaluate(f, 1.7e308, outside::wrap) == 0);
}

BOOST_AUTO_TEST_CASE(the_caller_picks_the_side_of_a_derivative) {
  function<rational> f{4, {}, BSPLINE::uniform_knots<rational>(4, 9)};
  for (int i = 0; i < 9; ++i) f.points_.emplace_back(i, 8);
  BOOST_CHECK(derivative_at(f, rational(1, 5), 4, side::left) == rational(-4375, 6));
  BOOST_CHECK(derivative_at(f, rational(1, 5), 4, side::right) == rational(-625, 24));
}

BOOST_AUTO_TEST_CASE(a_wrapped_curve_closes_smoothly) {
  const plane_curve c{3,
                      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}, {1, 0}, {1, 1}},
                      BSPLINE::periodic_knots(3, std::vector<double>{3, 4, 5, 6, 7})};
  BOOST_CHECK(c.nodes_ == BSPLINE::evenly_spaced(0.0, 10.0, 11));
  const std::vector<linalg::point> expected{{5. / 6, 1. / 6}, {0.5, 0.5}, {-1, 1}};
  const auto [before, after] = split(c, 4.5);
  for (int order = 0; order <= 2; ++order) {
    for (const auto& [shape, u] : {std::pair{c, 3},
                                   {c, 7},
                                   {elevate_degree(c), 3},
                                   {elevate_degree(c), 7},
                                   {before, 3},
                                   {after, 7}}) {
      BOOST_TEST(POINT::distance(derivative_at(shape, u, order), expected[order]) < 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_split_beside_a_multiple_knot) {
  const double near = 0.24999999999999975;
  plane_curve c{
      5, {}, BSPLINE::clamped_knots(5, std::vector<double>{0, near, near, near, .75, .75, .75, 1})};
  for (int i = 0; i < 12; ++i) c.points_.push_back({double(i), double(i * i)});
  const auto [before, after] = split(c, 0.2499999955077846);
  BOOST_TEST(before.points_.size() == 6);
  BOOST_TEST(after.points_.size() == 12);
  for (const auto& joint : {before.points_.back(), after.points_.front()}) {
    BOOST_TEST(POINT::distance(joint, linalg::point{3.66666663671857, 13.8888886592868}) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(knots_of_full_multiplicity_separate_bezier_pieces) {
  function<double> f{3, {}, {}};
  for (int i = 0; i < 16; ++i) f.points_.push_back(i * i);
  for (int knot = 0; knot < 5; ++knot) f.nodes_.insert(f.nodes_.end(), 4, knot);
  BOOST_TEST(derivative_at(f, 1, 0, side::left) == 9);
  BOOST_TEST(evaluate(f, 1) == 16);
  BOOST_TEST(evaluate(f, 1.5) == (16 + 3 * 25 + 3 * 36 + 49) / 8.0);
  BOOST_TEST(evaluate(derivative(f), 1) == 3 * (25 - 16));
  BOOST_TEST(contains(error_of([&] { insert_knot(f, 2); }), "knot 2 would have multiplicity 5"));
  BOOST_TEST(contains(error_of([&] { refine(f, {2}); }), "knot 2 would have multiplicity 5"));
}

BOOST_AUTO_TEST_CASE(rational_derivatives_are_exact) {
  using point = std::array<rational, 2>;
  const bspline::vector_curve<rational, std::array<rational, 3>> c{
      2, {{1, 0, 1}, {1, 1, 1}, {0, 2, 2}}, {0, 0, 0, 1, 1, 1}};
  const std::vector<point> expected{{rational(3, 5), rational(4, 5)},
                                    {rational(-32, 25), rational(24, 25)},
                                    {rational(-64, 125), rational(-352, 125)},
                                    {rational(4608, 625), rational(1344, 625)}};
  for (int order = 0; order <= 3; ++order) {
    BOOST_CHECK(bspline::rational_derivative_at<point>(c, rational(1, 2), order) ==
                expected[order]);
  }
}

BOOST_AUTO_TEST_CASE(an_unsound_curve_is_named) {
  const auto complaint = [](const bspline::curve<double>& c) {
    return error_of([&] { validate(c); });
  };
  BOOST_TEST(contains(complaint({1, {{0}, {1}}, {0, 0, 1}}), "need 4 knots, not 3"));
  BOOST_TEST(contains(complaint({2, {{0}, {1}}, {0, 0, 0, 1, 1}}), "at least 3 control points"));
  BOOST_TEST(contains(complaint({1, {{0}, {1}}, {0, 2, 1, 3}}), "knot 2 is 1, after 2"));
  BOOST_TEST(contains(complaint({1, {{0}, {1}}, {0, 1, 1, 3}}), "the domain is empty"));
  BOOST_TEST(contains(complaint({1, {{0}, {1, 2}}, {0, 0, 1, 1}}), "point 1 has 2 coordinates"));
  BOOST_TEST(contains(complaint({1, {{0}, {NAN}}, {0, 0, 1, 1}}), "point 1 is not finite"));
  BOOST_TEST(contains(complaint({-1, {}, {}}), "negative"));
  BOOST_CHECK_THROW(evaluate(bspline::curve<double>{}, 0), argument_error);
  BOOST_CHECK_THROW(split(function<double>{1, {0, 1}, {0, 0, 1, 1}}, 1), parameter_error);
}

// Surfaces share this unit for the sake of its exact scalar, which is slow to compile.
BOOST_AUTO_TEST_CASE_TEMPLATE(a_surface_is_the_product_of_its_curves, C, scalars) {
  using bspline::direction;
  const auto all = samples<C>();
  for (std::size_t k = 0; k < 5; ++k) {
    const function<C>&f = all[k], &g = all[k + 7];
    bspline::vector_surface<C, C> s{
        f.degree_, g.degree_, {length(f.points_), length(g.points_)}, f.nodes_, g.nodes_};
    for (index_t i = 0; i < length(s.points_); ++i) {
      s.points_[i] = f.points_[i / s.points_.cols()] * g.points_[i % s.points_.cols()];
    }
    const C u = domain(f).first + C(3) / 4;
    const C v = domain(g).last - C(1) / 4;
    const C product = by_definition(f, u) * by_definition(g, v);
    BOOST_TEST(same(evaluate(s, u, v), product));
    BOOST_TEST(same(evaluate(transposed(s), v, u), product));
    BOOST_TEST(same(evaluate(clamped(s), u, v), product));
    BOOST_TEST(same(evaluate(isocurve(s, direction::u, v), u), product));
    BOOST_TEST(same(evaluate(isocurve(s, direction::v, u), v), product));
    const C twist = derivative_at(f, u) * derivative_at(g, v);
    BOOST_TEST(same(derivative_at(s, u, v, 1, 1), twist));
    BOOST_TEST(same(evaluate(derivative(derivative(s, direction::u), direction::v), u, v), twist));
    for (const direction along : {direction::u, direction::v}) {
      const C cut = domain(s, along).first + C(1) / 2;
      auto finer = elevate_degree(s, along);
      insert_knot(finer, along, cut);
      BOOST_TEST(degree(finer, along) == degree(s, along) + 1);
      BOOST_TEST(BSPLINE::multiplicity(knots(finer, along), cut) == 1);
      BOOST_TEST(same(evaluate(finer, u, v), product));
      BOOST_TEST(same(evaluate(split(s, along, cut).second, u, v), product));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
