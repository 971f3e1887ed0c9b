// The arithmetic of these rationals returns expressions, not numbers: `auto`, `?:` and template
// deduction all go wrong on them unless the library takes care.
#include <galbe/influence.hpp>
#include <galbe/nurbs.hpp>

#include "views/exact.hpp"
#ifdef HAVE_GMP
#include <gmpxx.h>
#endif

BOOST_AUTO_TEST_SUITE(expression_templates)

#ifdef HAVE_GMP
using rationals = std::tuple<boost::multiprecision::cpp_rational, mpq_class>;
#else
using rationals = std::tuple<boost::multiprecision::cpp_rational>;
#endif

BOOST_AUTO_TEST_CASE_TEMPLATE(linear_algebra_and_pieces, T, rationals) {
  const galbe::MatrDse<T> m(2, 2, "0 1/2  3 1");
  const galbe::VectDse<T> v(2, "1 -1");
  BOOST_TEST((m.inverse() * (m * v) == v + v - v / T(1)));
  BOOST_TEST((m.determinant() == T(-3) / 2));

  const auto x = galbe::UPolDse<T>::variable();
  const galbe::UPolDse<T> p = (x - T(2)) * (T(1) - x) * T(3);
  BOOST_TEST((p(x + T(1)).antiderivative().derivative() / x).roots() == std::vector<T>{1});
  const auto f = galbe::SplineFunction<T>::from_pieces({0, 1, 3}, {p, p * p});
  BOOST_TEST(f.pieces()[1] == p * p);
  BOOST_TEST(f.with_domain(0, 6).roots() == (std::vector<T>{2, 4}));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(nurbs_and_continuity, T, rationals) {
  using point = std::vector<T>;
  const auto circle = galbe::circle(point{3, 0, 0}, 1);
  auto refined = circle;
  refined.insert_control_point_at({4, T(1) / 3, 0});
  BOOST_TEST((refined == circle));
  refined.set_weight(1, 5);
  BOOST_TEST((refined != circle));
  BOOST_TEST(continuity_at(circle, T(1) / 4).geometric == 2);
  BOOST_TEST(revolved(circle, {0, 0, 0}, {0, 1, 0})(0, T(1) / 4) == (point{0, 0, -4}));
  const auto tube = galbe::lofted(std::vector{circle, circle * T(2), circle + point{0, 0, 1}});
  BOOST_TEST(tube(0, T(1) / 2) == (point{8, 0, 0}));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(influence_functions, T, rationals) {
  const galbe::influence::rational_family family(galbe::influence::cardinal_family<T>(3),
                                                 {1, 2, 1});
  const auto found = examine(family, 4);
  BOOST_TEST((found.normal && found.interpolating && !found.positive));
  BOOST_TEST(galbe::GeneralCurve(family, std::vector<T>{4, 7, 5})(T(1) / 2) == 7);
}

BOOST_AUTO_TEST_SUITE_END()
