#include <galbe/bspline.hpp>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(curves)

BOOST_AUTO_TEST_CASE(the_last_basis_function_is_one_at_the_end_of_the_domain) {
  const std::vector<double> knots{0, 0, 0, 1, 2, 3, 4, 5, 5, 5};
  BOOST_TEST(galbe::bspline::basis_functions(2, knots, 5) ==
             (std::vector<double>{0, 0, 0, 0, 0, 0, 1}));
  BOOST_TEST(galbe::bspline::basis_functions(2, knots, 5, 1) ==
             (std::vector<double>{0, 0, 0, 0, 0, -2, 2}));
}

BOOST_AUTO_TEST_SUITE_END()
