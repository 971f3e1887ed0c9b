#include <galbe/domains/gsl/quadrature.hpp>

#include "support/shapes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(curve_geometry)

using namespace galbe;
using namespace shapes;
using bspline::arc_length_table;
using bspline::projector;
using bspline::side;
using POINT::distance;
using testing::contains;
using testing::error_of;

/// (t², t³) over [-1, 2].
nurbs_curve cusp() { return bezier({{1, -1}, {-1, 2}, {0, -4}, {4, 8}}); }
/// (t, t², t³) over [0, 1].
nurbs_curve twisted() {
  return bezier({{0, 0, 0}, {1 / 3.0, 0, 0}, {2 / 3.0, 1 / 3.0, 0}, {1, 1, 1}});
}

BOOST_AUTO_TEST_CASE(gauss_legendre_integrates_its_highest_degree) {
  for (const int count : {1, 2, 7, 21, 64, 101}) {
    const auto rule = gsl::gauss_legendre(count, 0, 2);
    double sum = 0;
    for (int i = 0; i < count; ++i)
      sum += rule.weights[i] * std::pow(rule.nodes[i] / 2, 2 * count - 1);
    BOOST_CHECK_SMALL(sum * count - 1, 1e-13);
  }
  BOOST_TEST(contains(error_of([] { gsl::gauss_legendre(1025); }), "from 1 to 1024"));
  BOOST_TEST(contains(error_of([] { gsl::gauss_legendre(3, 1, 1); }), "not empty"));
}

BOOST_AUTO_TEST_CASE(lengths_agree_with_closed_forms) {
  BOOST_CHECK_SMALL(arc_length(circle(3)) - 6 * pi, 1e-13);
  BOOST_CHECK_SMALL(arc_length(cusp()) - (std::pow(13, 1.5) + std::pow(40, 1.5) - 16) / 27, 1e-13);
  BOOST_CHECK_SMALL(arc_length(clamped_curve(1, {{0, 0}, {3, 4}, {3, 4}, {3, 0}})) - 9, 1e-14);
  BOOST_CHECK_SMALL(arc_length(nurbs_curve{bezier({{0, 0, 1}, {3e6, 4e6, 1e6}}).spline_, true}) - 5,
                    1e-9);
  BOOST_CHECK_SMALL(arc_length(bezier({{1, 2}, {1, 2}, {1, 2}})), 1e-15);
}

BOOST_AUTO_TEST_CASE(equal_spacing_gives_a_regular_polygon) {
  const arc_length_table table(circle());
  const std::vector<double> u = table.equal_spacing(8);
  BOOST_TEST((u.front() == 0 && u.back() == 4));
  for (int i = 0; i < 8; ++i) {
    const double angle = 2 * pi * i / 7;
    BOOST_CHECK_SMALL(distance(evaluate(circle(), u[i]), point{std::cos(angle), std::sin(angle)}),
                      1e-13);
  }
  BOOST_TEST(contains(error_of([&] { table.parameter_at(7); }), "the length 7 is outside"));
  BOOST_TEST(contains(error_of([&] { table.length_at(5); }), "outside the domain"));
  BOOST_TEST(contains(error_of([&] { table.equal_spacing(1); }), "from 2 to"));
  BOOST_TEST(contains(error_of([&] { table.equal_spacing(2'000'001); }), "from 2 to"));
}

BOOST_AUTO_TEST_CASE(lengths_invert_and_agree_with_fine_polylines) {
  random_source random(13);
  for (int trial = 0; trial < 10; ++trial) {
    const nurbs_curve c =
        trial == 0 ? cusp() : random.curve(trial, 11, 1 + trial % 5, trial % 2 == 1);
    const arc_length_table table(c);
    const std::vector<point> line = flatten(c, 1e-6).points;
    double sum = 0;
    for (std::size_t i = 1; i < line.size(); ++i) sum += distance(line[i - 1], line[i]);
    BOOST_CHECK_SMALL(table.total() - sum, 3e-5);
    for (const double s : samples({0, table.total()}, 20)) {
      BOOST_CHECK_SMALL(table.length_at(table.parameter_at(s)) - s, 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(curvature_and_torsion_agree_with_closed_forms) {
  BOOST_CHECK_SMALL(curvature(circle(4), 1.3) - 0.25, 1e-15);
  BOOST_CHECK_SMALL(curvature(nurbs_curve{reversed(circle(4).spline_), true}, 2) + 0.25, 1e-15);
  const double t = 0.4;
  const double bend = 1 + 9 * t * t + 9 * std::pow(t, 4);
  const double speed = std::sqrt(1 + 4 * t * t + 9 * std::pow(t, 4));
  BOOST_CHECK_SMALL(curvature(twisted(), t) - 2 * std::sqrt(bend) / std::pow(speed, 3), 1e-14);
  BOOST_CHECK_SMALL(torsion(twisted(), t) - 3 / bend, 1e-14);
  const auto in_floats =
      bspline::curve_cast<bspline::vector_curve<float, std::array<float, 3>>>(twisted().spline_);
  const auto axes = frenet_frame(in_floats, 0);
  BOOST_CHECK_SMALL(axes.tangent[0] + axes.normal[1] + axes.binormal[2] - 3, 1e-6F);
}

BOOST_AUTO_TEST_CASE(tangents_are_limits_where_the_velocity_vanishes) {
  BOOST_CHECK_SMALL(distance(unit_tangent(cusp(), 1 / 3.0), point{1, 0}), 1e-14);
  const nurbs_curve eased = bezier({{0, 0, 0}, {0, 0, 0}, {3, 0, 4}, {3, 0, 4}});
  for (const double u : {0.0, 0.3, 1.0}) {
    const auto axes = frenet_frame(eased, u);
    BOOST_CHECK_SMALL(distance(axes.tangent, point{0.6, 0, 0.8}), 1e-15);
    BOOST_CHECK_SMALL(distance(POINT::cross(axes.normal, axes.binormal), axes.tangent), 1e-15);
  }
  BOOST_TEST(torsion(eased, 0.3) == 0);
  const nurbs_curve corner = clamped_curve(1, {{0, 0}, {1, 0}, {1, 1}});
  BOOST_TEST((frenet_frame(corner, 0.5, side::left).normal == point{0, 1}));
  BOOST_TEST((frenet_frame(corner, 0.5).normal == point{-1, 0}));
  BOOST_TEST(contains(error_of([&] { curvature(eased, 0); }), "velocity vanishes at 0"));
  BOOST_TEST(contains(error_of([] { unit_tangent(bezier({{1, 1}, {1, 1}}), 0); }), "no tangent"));
}

BOOST_AUTO_TEST_CASE(a_minimizing_frame_lags_frenets_by_the_total_torsion) {
  const nurbs_curve c = twisted();
  const auto rule = gsl::gauss_legendre(32);
  double twist = 0;
  for (int i = 0; i < 32; ++i) {
    twist +=
        rule.weights[i] * torsion(c, rule.nodes[i]) * POINT::norm(derivative_at(c, rule.nodes[i]));
  }
  const auto carried = rotation_minimizing_frames(c, {0, 1}).at(1);
  const auto frenet = frenet_frame(c, 1);
  BOOST_CHECK_SMALL(POINT::dot(carried.normal, frenet.normal) - std::cos(twist), 1e-7);
  BOOST_CHECK_SMALL(POINT::dot(carried.normal, frenet.binormal) + std::sin(twist), 1e-7);
  const auto round_corner =
      rotation_minimizing_frames(clamped_curve(1, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}}), {0, 1});
  BOOST_CHECK_SMALL(distance(round_corner[0].binormal, round_corner[1].binormal), 1e-14);
  BOOST_TEST(contains(error_of([&] { rotation_minimizing_frames(c, {1, 0}); }), "decrease"));
}

BOOST_AUTO_TEST_CASE(every_chord_is_within_the_tolerance) {
  random_source random(14);
  for (int trial = 0; trial < 12; ++trial) {
    const nurbs_curve c = random.curve(1 + trial % 6, 9, 1 + trial % 4, trial % 2 == 1);
    const bspline::polyline line = flatten(c, 1e-3);
    const bspline::evaluator fast(c);
    BOOST_TEST((line.parameters.front() == 0 && line.parameters.back() == 1));
    double worst = 0;
    for (std::size_t i = 1; i < line.points.size(); ++i) {
      const projector chord(bezier({line.points[i - 1], line.points[i]}));
      for (const point& p : fast.points(samples({line.parameters[i - 1], line.parameters[i]}, 7))) {
        worst = std::max(worst, chord.nearest(p).distance);
      }
    }
    BOOST_TEST(worst <= 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(flattening_wastes_few_vertices) {
  const double fewest = pi / std::acos(1 - 1e-5);
  BOOST_TEST(double(flatten(circle(), 1e-5).points.size()) < 1.03 * fewest);
  BOOST_TEST(flatten(bezier({{0, 0}, {0, 0}, {1, 1}, {5, 5}}), 1e-9).points.size() == 2U);
  BOOST_TEST(flatten(clamped_curve(0, {{0, 0}, {1, 1}}), 1).parameters ==
             (std::vector<double>{0, 0.5, 0.5, 1}));
  BOOST_TEST(contains(error_of([] { flatten(circle(1e19), 0.01); }), "below the resolution"));
  BOOST_TEST(contains(error_of([] { flatten(circle(), 1e-13); }), "more than 2000000 vertices"));
  BOOST_TEST(contains(error_of([] { flatten(circle(), 0); }), "positive"));
  const nurbs_curve lopsided{
      bezier({{0, 0, 1}, {1e40, 1e40, 1e40}, {2e20, 0, 1e20}, {3, 1, 1}}).spline_, true};
  BOOST_TEST(contains(error_of([&] { flatten(lopsided, 1e-3); }), "turns too fast"));
}

BOOST_AUTO_TEST_CASE(an_offset_is_within_the_tolerance_at_each_parameter) {
  random_source random(15);
  for (int trial = 0; trial < 12; ++trial) {
    const nurbs_curve c = random.curve(2 + trial % 4, 8, 2, trial % 2 == 1);
    const double reach = trial == 0 ? 0 : random.between(-0.5, 0.5);
    const double tolerance = std::pow(10, -2 - trial % 5);
    const nurbs_curve parallel = offset(c, reach, tolerance);
    BOOST_CHECK_SMALL(domain(parallel.spline_).last - 1, 1e-14);
    double worst = 0;
    for (const double u : samples({0, 0.9999}, 300)) {
      auto axes = frenet_frame(c, u);
      POINT::add_scaled(axes.position, reach, axes.normal);
      worst = std::max(worst, distance(evaluate(parallel, u), axes.position));
    }
    BOOST_TEST(worst <= tolerance);
  }
}

BOOST_AUTO_TEST_CASE(the_offset_of_a_circle_is_a_closed_circle) {
  for (const double reach : {-2.0, 0.5, 1.0, 1.5}) {
    const nurbs_curve parallel = offset(circle(), reach, 1e-6);
    for (const point& p : sample_points(parallel, 200)) {
      BOOST_CHECK_SMALL(POINT::norm(p) - std::abs(1 - reach), 1e-6);
    }
    BOOST_TEST((parallel.spline_.points_.front() == parallel.spline_.points_.back()));
    BOOST_TEST(parallel.spline_.points_.size() < 250U);
  }
}

BOOST_AUTO_TEST_CASE(corners_and_cusps_are_rounded) {
  const nurbs_curve square = clamped_curve(1, {{0, 0}, {1, 0}, {1, 1}, {1, 1}, {0, 1}, {0, 0}});
  const nurbs_curve around = offset(square, -0.5, 1e-7);
  BOOST_CHECK_SMALL(arc_length(around) - (4 + pi), 1e-6);
  BOOST_CHECK_SMALL(distance(sample_points(around, 2)[0], sample_points(around, 2)[1]), 1e-15);
  const nurbs_curve there_and_back = bezier({{0, 0}, {2, 0}, {0, 0}});
  for (const double reach : {-0.25, 0.25}) {
    const nurbs_curve stadium = offset(there_and_back, reach, 1e-7);
    BOOST_CHECK_SMALL(arc_length(stadium) - (2 + pi / 2), 1e-6);
    const projector to_axis(there_and_back);
    for (const point& p : sample_points(stadium, 100)) {
      BOOST_CHECK_SMALL(to_axis.nearest(p).distance - 0.25, 1e-7);
    }
  }
  BOOST_CHECK_SMALL(projector(offset(cusp(), 0.1, 1e-6)).nearest({-0.1, 0}).distance, 1e-6);
  const nurbs_curve eased = offset(bezier({{0, 0}, {0, 0}, {1, 0}, {1, 1}}), 0.1, 1e-6);
  BOOST_CHECK_SMALL(distance(evaluate(eased, 0), point{0, 0.1}), 1e-15);
}

BOOST_AUTO_TEST_CASE(an_offset_in_space_stays_in_its_plane) {
  const nurbs_curve line = bezier({{0, 2, 7}, {4, 2, 7}});
  BOOST_CHECK_SMALL(distance(evaluate(offset(line, 1, 1e-9), 0.5), point{2, 3, 7}), 1e-9);
  BOOST_CHECK_SMALL(distance(evaluate(offset(line, 1, 1e-9, {0, 3, 0}), 0.5), point{2, 2, 6}),
                    1e-9);
  BOOST_TEST(contains(error_of([] { offset(twisted(), 1, 1e-3); }), "not planar"));
  BOOST_TEST(contains(error_of([] { offset(bezier({{1, 1}, {1, 1}}), 1, 1e-3); }), "single point"));
  BOOST_TEST(contains(error_of([] { offset(circle(), 1e19, 0.01); }), "below the resolution"));
  BOOST_TEST(contains(error_of([] { offset(circle(), NAN, 0.01); }), "not nan"));
}

BOOST_AUTO_TEST_SUITE_END()
