#include <boost/multiprecision/cpp_int.hpp>
#include <galbe/bspline.hpp>
#include <galbe/modules/subdivision/local_refinement.hpp>
#include <galbe/subdivision_curve.hpp>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(subdivision_curves)

using galbe::index_t;
using galbe::SubdivisionCurve;
using exact = boost::multiprecision::cpp_rational;
using plane_polygon = galbe::subdivision::polygon<double>;
using points = std::vector<std::vector<double>>;

template <class C>
galbe::subdivision::polygon<C, std::vector<C>> jagged(bool closed, int degree) {
  return {{3, -1, 4, 1, -5, 9, 2, 6}, closed, degree};
}

BOOST_AUTO_TEST_CASE(chaikin_cuts_each_edge_at_its_quarters) {
  plane_polygon p{{{0, 0}, {4, 0}, {4, 4}}};
  BOOST_TEST((subdivide(p).points_ == points{{1, 0}, {3, 0}, {4, 1}, {4, 3}, {3, 3}, {1, 1}}));
  p.closed_ = false;
  BOOST_TEST((subdivide(p).points_ == points{{1, 0}, {3, 0}, {4, 1}, {4, 3}}));
}

BOOST_AUTO_TEST_CASE(a_doubled_vertex_stays_as_a_corner_or_an_end) {
  const auto fine = subdivide(plane_polygon{{{0, 0}, {0, 0}, {4, 0}, {4, 0}, {4, 4}}, false}, 6);
  BOOST_TEST((fine.points_[0] == points::value_type{0, 0}));
  BOOST_TEST(std::count(fine.points_.begin(), fine.points_.end(), points::value_type{4, 0}) == 2);
}

BOOST_AUTO_TEST_CASE(every_degree_keeps_its_limit_exactly_over_rationals) {
  for (int degree = 1; degree <= 6; ++degree) {
    for (const bool closed : {true, false}) {
      const SubdivisionCurve curve(jagged<exact>(closed, degree));
      const auto finer = curve.subdivided(2);
      for (const exact& place : {exact(0), exact(exact(5) / 7), exact(closed ? 11 : 8 - degree)}) {
        BOOST_TEST(finer(4 * place) == curve(place));
      }
      BOOST_TEST(evaluate(curve.limit(), exact(1) / 3) == curve(exact(1) / 3));
    }
  }
}

BOOST_AUTO_TEST_CASE(curves_form_a_vector_space) {
  const SubdivisionCurve a(jagged<exact>(true, 3));
  auto b = a;
  b.rep().points_[2] = exact(1) / 3;
  BOOST_TEST(((2 * a - b / 3).subdivided() == a.subdivided() * 2 + -b.subdivided() / 3));
  BOOST_TEST((a != b));
  BOOST_TEST(testing::contains(testing::error_of([&] { b += a.subdivided(); }), "same degree"));
}

template <class C>
double combination(const std::vector<double>& values, index_t first, const C& weights) {
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    sum += weights[i] * values[(first + i) % values.size()];
  return sum;
}

BOOST_AUTO_TEST_CASE(local_refinement_gives_the_whole_polygon_and_the_limit) {
  for (int degree = 2; degree <= 5; ++degree) {
    for (const bool closed : {true, false}) {
      const auto p = jagged<double>(closed, degree);
      std::vector<double> mask(degree + 2), weights(degree + 1), rates(degree), edges;
      galbe::SUBDIVISION::uniform_mask(degree, mask);
      for (int i = 0; i < 8; ++i) edges.push_back(p.points_[(i + 1) % 8] - p.points_[i]);

      const galbe::SUBDIVISION::refined_polygon<double> local(mask, 8, closed, 7);
      const std::vector<double> whole = subdivide(p, 7).points_;
      BOOST_TEST(local.last_place() * 128 == whole.size() - (closed ? 0 : 1));
      double worst = 0;
      for (std::size_t j = 0; j < whole.size(); ++j) {
        const index_t first = local.point_weights(j / 128.0, weights.data());
        worst = std::max(worst, std::abs(combination(p.points_, first, weights) - whole[j]));
      }
      const galbe::SUBDIVISION::refined_polygon<double> limit(mask, 8, closed, std::nullopt);
      for (const double place : {0.0, 0.3, 1.0, 2.71, limit.last_place()}) {
        index_t first = limit.point_weights(place, weights.data());
        const double value = combination(p.points_, first, weights);
        first = limit.velocity_weights(place, galbe::BSPLINE::side::left, rates.data());
        const double rate = combination(edges, first, rates);
        worst = std::max({worst, std::abs(value - evaluate(limit_curve(p), place)),
                          std::abs(rate - derivative_at(limit_curve(p), place))});
      }
      BOOST_TEST(worst < 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(local_refinement_takes_the_four_point_scheme) {
  const std::vector<double> mask{-1.0 / 16, 0, 9.0 / 16, 1, 9.0 / 16, 0, -1.0 / 16};
  const galbe::SUBDIVISION::refined_polygon<double> limit(mask, 8, false, std::nullopt);
  const std::vector<double> cubes{-8, -1, 0, 1, 8, 27, 64, 125};
  std::vector<double> weights(6);
  const index_t first = limit.point_weights(1.37, weights.data());
  BOOST_TEST(std::abs(combination(cubes, first, weights) - std::pow(1.37, 3)) < 1e-12);
}

BOOST_AUTO_TEST_CASE(bad_polygons_and_too_many_steps_are_refused) {
  const auto refusal = [](const plane_polygon& p, int steps) {
    return testing::error_of([&] { subdivide(p, steps); });
  };
  BOOST_TEST(testing::contains(refusal({{{0}, {1}}, false}, 1), "at least 3 vertices, not 2"));
  BOOST_TEST(testing::contains(refusal({{{0}, {1}, {2}}, true, 0}, 1), "at least 1, not 0"));
  BOOST_TEST(testing::contains(refusal({{{0}, {1}, {2}}}, 23), "more than 16777216"));
}

BOOST_AUTO_TEST_SUITE_END()
