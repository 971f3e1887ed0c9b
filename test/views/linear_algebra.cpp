#include <deque>

#include "views/exact.hpp"

BOOST_AUTO_TEST_SUITE(linear_algebra_views)

using exact::q;
using exact::Q;
using vector = galbe::VectDse<double>;
using matrix = galbe::MatrDse<Q>;
using polynomial = galbe::UPolDse<Q>;

BOOST_AUTO_TEST_CASE(vectors_form_a_vector_space) {
  const vector a(3, " 1 2.5\n-3e0 ");
  const vector b{4, 0, 1};
  BOOST_TEST(a + b == (vector{5, 2.5, -2}));
  BOOST_TEST(2 * a - b / 2 == (vector{0, 5, -6.5}));
  BOOST_TEST(-a != a);
  BOOST_TEST(a * b == 1);
  BOOST_TEST(vector(2, 0) == (vector{0, 0}));
  BOOST_TEST(galbe::text(galbe::VectDse<vector>{a, b} * 2) == "[[2, 5, -6], [8, 0, 2]]");
  vector scaled = b;
  scaled *= scaled[0];
  BOOST_TEST(scaled == (vector{16, 0, 4}));
  TEST_REFUSED(a + vector(2), "sizes 3 and 2");
  TEST_REFUSED(a / 0, "division by zero");
  TEST_REFUSED(vector(-1), "negative: -1");
}

BOOST_AUTO_TEST_CASE(text_must_hold_just_the_numbers_announced) {
  TEST_REFUSED(vector(3, "1 2"), "expected 3 numbers, but the text holds 2");
  TEST_REFUSED(vector(1, "1 2"), "the text holds 2");
  TEST_REFUSED(vector(2, "1 2,5"), "word 2 is not a number: \"2,5\"");
  TEST_REFUSED(vector(1, "1e999"), "word 1");
  TEST_REFUSED(matrix(1, 2, "1/2 x"), "word 2");
  BOOST_TEST(matrix(1, 2, "1/2 -3")(0, 0) == q(1, 2));
}

BOOST_AUTO_TEST_CASE(text_ignores_a_locale_with_a_decimal_comma) {
  struct comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new comma));
  const std::string error = testing::error_of([] { BOOST_TEST(vector(1, "2.5")[0] == 2.5); });
  std::locale::global(before);
  BOOST_TEST(error == "(no error)");
}

BOOST_AUTO_TEST_CASE(matrices_multiply_and_solve) {
  const matrix a(2, 3, "1 2 3  4 5 6");
  BOOST_TEST(a * a.transposed() == matrix(2, 2, "14 32  32 77"));
  BOOST_TEST(a + a - a / 2 == q(3, 2) * a);
  BOOST_TEST((a * galbe::VectDse<Q>{1, 0, -1} == galbe::VectDse<Q>{-2, -2}));
  const matrix hilbert(3, 3, "1 1/2 1/3  1/2 1/3 1/4  1/3 1/4 1/5");
  BOOST_TEST(hilbert.determinant() == q(1, 2160));
  BOOST_TEST(hilbert.inverse() == matrix(3, 3, "9 -36 30  -36 192 -180  30 -180 180"));
  BOOST_TEST(matrix(2, 2, "0 1  2 0").determinant() == -2);
  BOOST_TEST(matrix(2, 2, "1 2  2 4").determinant() == 0);
  TEST_REFUSED(matrix(2, 2, "1 2  2 4").inverse(), "singular: column 1");
  TEST_REFUSED(a * a, "2x3 and 2x3");
  TEST_REFUSED(a + a.transposed(), "2x3 and 3x2");
  TEST_REFUSED(a.determinant(), "not square");
}

BOOST_AUTO_TEST_CASE(polynomials_form_a_euclidean_ring) {
  const polynomial x = polynomial::variable();
  const polynomial p = (x - 1) * (x + 1) * (3 * x) + q(1, 2);
  BOOST_TEST(p == polynomial(4, "1/2 -3 0 3"));
  BOOST_TEST(galbe::text(p, "; ", 1 - x) == "3*x^3 - 3*x + 1/2; -x + 1");
  BOOST_TEST(p(2) == q(37, 2));
  BOOST_TEST(p(x + 1)(1) == p(2));
  BOOST_TEST((p - p * 1).degree() == -1);
  BOOST_TEST(p / (x * x + 1) == 3 * x);
  BOOST_TEST(p % (x * x + 1) == q(1, 2) - 6 * x);
  BOOST_TEST(p.derivative() == 9 * x * x - 3);
  BOOST_TEST(p.derivative().antiderivative() == p - q(1, 2));
  TEST_REFUSED(p / polynomial(), "zero polynomial");
  TEST_REFUSED(polynomial().roots(), "every number");
}

BOOST_AUTO_TEST_CASE(exact_roots_are_told_apart_however_close) {
  const polynomial x = polynomial::variable();
  const Q near = q(1, 3) + q(1, 1000000000) / 1000000000 / 1000000000;
  const auto zeros = ((x - q(1, 3)) * (x - q(1, 3)) * (x - near) * (x * x - 2) * (x * x + 1) * x)
                         .zeros(q(1, 1000));
  BOOST_TEST_REQUIRE(zeros.size() == 5U);
  BOOST_TEST((zeros[1].first == 0 && zeros[1].last == 0));
  BOOST_TEST((zeros[2].first <= q(1, 3) && q(1, 3) <= zeros[2].last && zeros[2].last < near));
  BOOST_TEST((zeros[3].first <= near && near <= zeros[3].last));
  BOOST_TEST((zeros[4].first * zeros[4].first < 2 && 2 < zeros[4].last * zeros[4].last));
  BOOST_TEST(zeros[4].last - zeros[4].first <= q(1, 1000));
}

BOOST_AUTO_TEST_CASE(rounded_roots_include_the_multiple_ones) {
  using real_polynomial = galbe::UPolDse<double>;
  const auto x = real_polynomial::variable();
  const auto roots = ((x - 0.1) * (x - 0.1) * (x + 70) * (x * x + 1) * (x - 3)).roots();
  BOOST_TEST(roots == (std::vector<double>{-70, 0.1, 3}), boost::test_tools::tolerance(1e-14)
                                                              << boost::test_tools::per_element());
  BOOST_TEST((x * x + 1e-30).roots().empty());
  BOOST_TEST((x * x * x).roots() == std::vector<double>{0});
  BOOST_TEST(real_polynomial(2).roots().empty());
  BOOST_TEST(((x - 1e200) * x).roots() == (std::vector<double>{0, 1e200}));
  TEST_REFUSED((x + NAN).roots(), "coefficient 0 is not finite");
}

/// A container with an algorithm of its own, which leaves a mark.
struct marked : std::deque<double> {
  int additions = 0;
};

void add(marked& a, const marked& b) {
  galbe::VECTOR::add(a, b);
  ++a.additions;
}

BOOST_AUTO_TEST_CASE(the_overload_of_a_container_takes_over_in_each_of_its_views) {
  const galbe::VectDse<double, marked> v{1, 2};
  BOOST_TEST((v + v).rep().additions == 1);
  BOOST_TEST((v + v)[1] == 4);
  BOOST_TEST((v - v).rep().additions == 0);
  const galbe::UPolDse<double, marked> p(v.rep());
  BOOST_TEST((p + p).rep().additions == 1);
  BOOST_TEST((p * p)(1) == 9);
}

BOOST_AUTO_TEST_SUITE_END()
