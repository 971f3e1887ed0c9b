#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/numeric/interval.hpp>
#include <galbe/nurbs.hpp>

#include "views/exact.hpp"
#ifdef HAVE_GMP
#include <gmpxx.h>
#endif

BOOST_AUTO_TEST_SUITE(any_scalar)

namespace bspline = galbe::bspline;
using bspline::direction;
using bspline::vector_curve;
using exact::Q;
using dual = boost::math::differentiation::autodiff_fvar<double, 1>;
using scalars = std::tuple<float, double, long double, boost::multiprecision::cpp_rational,
                           boost::multiprecision::cpp_bin_float_50, dual>;

/// `value` is the fraction: exactly over an exact scalar, and else within a few of its roundings.
template <class T>
bool is_fraction(const T& value, int numerator, int denominator) {
  const T expected = T(numerator) / T(denominator);
  const T scale = T(1) + galbe::SCALAR::magnitude(expected);
  return galbe::SCALAR::magnitude<T>(value - expected) <=
         T(galbe::SCALAR::roundings<T>(32) * scale);
}

template <class T>
std::vector<T> numbers(std::initializer_list<int> integers) {
  return std::vector<T>(integers.begin(), integers.end());
}

/// An unclamped quadratic on [2, 4], which is 25/18 at 8/3.
template <class T>
vector_curve<T, T> wave() {
  return {2, numbers<T>({-1, 2, 0, -1}), numbers<T>({0, 1, 2, 3, 4, 5, 6})};
}

template <class T>
void check_curve_operations() {
  const galbe::SplineFunction<T> f(wave<T>());
  const T u = T(8) / T(3);
  const T knot = T(18) / T(7);
  BOOST_TEST(is_fraction(f(T(5) / T(2)), 11, 8));
  BOOST_TEST(is_fraction(f.derivative()(u), -1, 3));
  auto inserted = f;
  inserted.insert_knot(knot, 2);
  for (const auto& same :
       {f, inserted, f.elevated(2), f.split(knot).second, f.refined({knot, u})}) {
    BOOST_TEST(is_fraction(same(u), 25, 18));
  }
  BOOST_TEST(is_fraction((f * inserted + f)(u), 25 * 43, 18 * 18));
  BOOST_TEST(is_fraction(f.integral(), 4, 3));
  const std::vector<T> roots = (f - T(1)).roots();
  BOOST_TEST_REQUIRE(roots.size() == 2U);
  BOOST_TEST(is_fraction(roots[1], 3, 1));

  const auto cubic =
      bspline::interpolate(numbers<T>({0, 1, 27, 64, 343}), numbers<T>({0, 1, 3, 4, 7}), 3);
  BOOST_TEST(is_fraction(evaluate(cubic, u), 512, 27));
}

template <class T>
void check_rational_surface() {
  using point = std::vector<T>;
  const bspline::curve<T> corner{2,
                                 {numbers<T>({1, 0}), numbers<T>({1, 1}), numbers<T>({0, 1})},
                                 numbers<T>({0, 0, 0, 1, 1, 1})};
  const auto stack =
      bspline::stacked_sections(std::vector(2, with_weights(corner, numbers<T>({1, 1, 2}))));
  const galbe::RationalSurface<T> s(elevate_degree(stack, direction::u));
  const point third = s.derivative_at(T(1) / T(2), T(1) / T(3), 3, 0);
  BOOST_TEST(is_fraction(third[0], 4608, 625));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(curve_operations_keep_the_precision_of_the_scalar, T, scalars) {
  check_curve_operations<T>();
}

BOOST_AUTO_TEST_CASE_TEMPLATE(so_do_surfaces_and_weights, T, scalars) {
  check_rational_surface<T>();
}

#ifdef HAVE_GMP
BOOST_AUTO_TEST_CASE(gmp_rationals_are_exact) {
  check_curve_operations<mpq_class>();
  check_rational_surface<mpq_class>();
}
#else
BOOST_AUTO_TEST_CASE(gmp_rationals_are_exact,
                     *boost::unit_test::precondition([](auto) { return false; })) {}
#endif

BOOST_AUTO_TEST_CASE(a_circle_has_fifty_digits) {
  using real = boost::multiprecision::cpp_bin_float_50;
  const auto arc = galbe::circular_arc(std::vector<real>{0, 0}, 1, 0, 2);
  BOOST_TEST(is_fraction(galbe::POINT::norm(arc(real(1) / 7)), 1, 1));
  BOOST_TEST(abs(arc(1)[0] - real("-0.41614683654714238699756822950076218976600077107554")) <
             1e-48);
}

BOOST_AUTO_TEST_CASE(autodiff_gives_the_derivative_with_respect_to_a_control_point) {
  const vector_curve<double, double> plain = wave<double>();
  for (int i = 0; i < 4; ++i) {
    auto c = bspline::curve_cast<vector_curve<double, dual>>(plain);
    c.points_[i] = boost::math::differentiation::make_fvar<double, 1>(plain.points_[i]);
    insert_knot(c, 2.25);
    const dual value = evaluate(elevate_degree(c), 2.5);
    BOOST_TEST(std::abs(value.derivative(0) - 1.375) < 1e-15);
    BOOST_TEST(std::abs(value.derivative(1) - std::array{0.125, 0.75, 0.125, 0.0}[i]) < 1e-15);
  }
}

BOOST_AUTO_TEST_CASE(intervals_enclose_the_exact_result) {
  using interval = boost::numeric::interval<double>;
  std::mt19937 engine(1);
  const auto any = [&] { return std::uniform_real_distribution<double>(0, 1)(engine); };
  const auto operate = [](auto c, const auto& knot, const auto& u) {
    insert_knot(c, knot);
    return evaluate(derivative(elevate_degree(c)), u);
  };
  for (int trial = 0; trial < 20; ++trial) {
    const vector_curve<double, double> c{
        2, {any(), any(), any(), any()}, {0, 0, 0, 0.3 + 0.4 * any(), 1.1, 1.1, 1.1}};
    const double knot = 0.1 + 0.1 * any();
    const double u = any();
    const interval box = operate(bspline::curve_cast<vector_curve<double, interval>>(c), knot, u);
    const Q truth = operate(bspline::curve_cast<vector_curve<Q, Q>>(c), Q(knot), Q(u));
    BOOST_TEST((Q(box.lower()) <= truth && truth <= Q(box.upper())));
    BOOST_TEST(width(box) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(polynomial_coordinates_make_the_curve_symbolic) {
  using symbol = galbe::UPolDse<Q>;
  const symbol a = symbol::variable();
  const galbe::Curve c(
      vector_curve<Q, std::array<symbol, 1>>{2, {{symbol(1)}, {a}, {a * a}}, {0, 0, 0, 1, 1, 1}});
  BOOST_TEST(c(exact::q(1, 3))[0] == (a + 2) * (a + 2) / 9);
  BOOST_TEST(c.elevated().refined({exact::q(1, 5)}).derivative()(1)[0] == 2 * a * (a - 1));

  const auto x = galbe::UPolDse<double>::variable();
  const vector_curve<double, galbe::UPolDse<double>> rounded{1, {x, x * x}, {0, 0, 2, 2}};
  BOOST_TEST(evaluate(rounded, 0.5) == 0.75 * x + 0.25 * x * x);
}

BOOST_AUTO_TEST_SUITE_END()
