#include <galbe/nurbs.hpp>

#include "views/exact.hpp"

BOOST_AUTO_TEST_SUITE(exact_nurbs)

using exact::point;
using exact::q;
using exact::Q;
using galbe::direction;
using curve = galbe::RationalCurve<Q>;
using surface = galbe::RationalSurface<Q>;
using matrix = galbe::MatrDse<Q>;

curve quarter_circle() {
  return {exact::curve{2, {{1, 0}, {1, 1}, {0, 1}}, {0, 0, 0, 1, 1, 1}}, {1, 1, 2}};
}

curve any_nurbs(exact::splines& random, int degree, int dimension = 2) {
  const exact::curve positions = random.any_curve(degree, dimension);
  return {positions, random.weights(positions.points_.size())};
}

BOOST_AUTO_TEST_CASE(derivatives_of_any_order) {
  const curve c = quarter_circle();
  BOOST_TEST(c(q(1, 2)) == (point{q(3, 5), q(4, 5)}));
  BOOST_TEST(c.derivative_at(q(1, 2)) == (point{q(-32, 25), q(24, 25)}));
  BOOST_TEST(c.derivative_at(q(1, 2), 2) == (point{q(-64, 125), q(-352, 125)}));
  BOOST_TEST(c.derivative_at(q(1, 2), 3) == (point{q(4608, 625), q(1344, 625)}));
  // y = 2u / (1 + u^2) = 2 (u - u^3 + u^5 - u^7 ...)
  BOOST_TEST(c.derivative_at(0, 7)[1] == -2 * 5040);
}

BOOST_AUTO_TEST_CASE(a_weight_attracts_the_curve_and_moves_no_control_point) {
  curve c = quarter_circle();
  c.set_weight(1, 5);
  BOOST_TEST(c.weights() == (std::vector<Q>{1, 5, 2}));
  BOOST_TEST((c.control_points() == quarter_circle().control_points()));
  BOOST_TEST(c(q(1, 2)) == (point{q(11, 13), q(12, 13)}));
  TEST_REFUSED(c.set_weight(1, 0), "a weight must be positive and finite, not 0");
  TEST_REFUSED(c.set_weight(3, 1), "no index 3 among 3");
  const exact::curve line{1, {{0}, {1}}, {0, 0, 1, 1}};
  TEST_REFUSED(curve(line, {1, -1}), "the weight of control point 1 is not positive");
  TEST_REFUSED(curve(line, {1}), "2 control points need as many weights, not 1");
}

BOOST_AUTO_TEST_CASE(equality_sees_through_a_common_factor) {
  const curve c = quarter_circle();
  const galbe::SplineFunction<Q> factor({1, {1, 3, 2}, {0, 0, q(1, 3), 1, 1}});
  BOOST_TEST((curve((factor * galbe::Curve(c.rep())).rep()) == c));
  BOOST_TEST((c.refined({q(1, 3), q(1, 2)}).elevated() == c));
  curve other = c.refined({q(1, 2)});
  other.set_weight(3, 3);
  BOOST_TEST((other != c));
  BOOST_TEST((c.reversed() != c));
}

BOOST_AUTO_TEST_CASE(piegl_puts_the_new_point_where_it_was_chosen) {
  exact::splines random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const int degree = 1 + trial % 4;
    exact::curve positions{degree, {}, galbe::BSPLINE::uniform_knots<Q>(degree, 6)};
    for (int i = 0; i < 6; ++i) positions.points_.push_back({i, random.between(-9, 9)});
    const curve before(positions, random.weights(6));
    const int leg = trial % 5;
    point chosen(2);
    galbe::POINT::blend(chosen, q(2, 7), positions.points_[leg], positions.points_[leg + 1]);
    curve by_point = before;
    curve by_knot = before;
    by_knot.insert_knot(by_point.insert_control_point_at(chosen));
    BOOST_TEST(by_point.control_points()[leg + 1] == chosen);
    BOOST_TEST((by_point.rep().points_ == by_knot.rep().points_));
    BOOST_TEST((by_point == before));
  }
  curve c = quarter_circle();
  TEST_REFUSED(c.insert_control_point_at({2, 0}), "not on the control polygon");
  TEST_REFUSED(c.insert_control_point(2, q(1, 2)), "no leg 2");
  TEST_REFUSED(c.insert_control_point(0, 2), "not in [0, 1]");
  curve broken(exact::curve{0, {{0, 1}, {1, 1}}, {0, 1, 2}});
  TEST_REFUSED(broken.insert_control_point(0, q(1, 2)), "crosses a jump");
}

BOOST_AUTO_TEST_CASE(a_projective_map_commutes_with_evaluation) {
  exact::splines random(2);
  const curve c = any_nurbs(random, 3, 3);
  const matrix camera(3, 4, "2 0 0 0  0 2 0 1  0 0 1 10");
  for (const Q& u : exact::probes()) {
    const point p = c(u);
    BOOST_TEST(c.projected(camera)(u) ==
               (point{2 * p[0] / (p[2] + 10), (2 * p[1] + 1) / (p[2] + 10)}));
    BOOST_TEST((c * 3 - point{1, 2, 3})(u) == (point{3 * p[0] - 1, 3 * p[1] - 2, 3 * p[2] - 3}));
    BOOST_TEST(c.transformed(matrix(1, 3, "1 1 0"), {4})(u) == point{p[0] + p[1] + 4});
  }
  BOOST_TEST((c.projected(-camera) == c.projected(camera)));

  // The horizon x + y = 3/2 misses the arc, but not its control polygon.
  const matrix horizon(3, 3, "1 0 0  0 1 0  -1 -1 3/2");
  TEST_REFUSED(quarter_circle().projected(horizon), "sends control point 1 to infinity");
  BOOST_TEST(quarter_circle().refined({q(2, 5)}).projected(horizon)(q(1, 2)) == (point{6, 8}));
}

BOOST_AUTO_TEST_CASE(the_circle_and_the_torus_are_exact_over_rationals) {
  const curve ring = galbe::ellipse(point{3, 0, 0}, {1, 0, 0}, {0, 0, 1});
  const surface torus = revolved(ring, {0, 0, 0}, {0, 0, 1});
  for (const Q& u : exact::probes()) {
    const point c = galbe::circle(point{1, 2}, 5)(u);
    BOOST_TEST((c[0] - 1) * (c[0] - 1) + (c[1] - 2) * (c[1] - 2) == 25);
    const point p = torus(u, 1 - u * u);
    const Q axial = p[0] * p[0] + p[1] * p[1];
    BOOST_TEST((axial + p[2] * p[2] + 8) * (axial + p[2] * p[2] + 8) == 36 * axial);
  }
  BOOST_TEST((torus.isocurve(direction::u, 0) == ring));
  BOOST_TEST(torus(0, q(1, 4)) == (point{0, 4, 0}));
  TEST_REFUSED(revolved(ring, {0, 0, 0}, {0, 0, 2}), "the axis must have length 1");
}

BOOST_AUTO_TEST_CASE(a_loft_holds_its_sections_exactly) {
  exact::splines random(3);
  std::vector<galbe::Curve<Q>> sections;
  for (const int degree : {2, 1, 3, 2}) sections.emplace_back(random.any_curve(degree));
  const auto open = lofted(sections, {2, false, {0, 1, 3, 4}});
  BOOST_TEST((open.isocurve(direction::u, 3) == sections[2]));
  BOOST_TEST(open.degree(direction::v) == 2);
  const auto closed = lofted(sections, {3, true});
  for (int i = 0; i <= 4; ++i) {
    BOOST_TEST((closed.isocurve(direction::u, q(i, 4)) == sections[i % 4]));
  }
  BOOST_TEST(closed.derivative_at(q(1, 3), 0, 0, 2) == closed.derivative_at(q(1, 3), 1, 0, 2));

  const auto between = ruled(sections[0], sections[2].with_domain(2, 5));
  BOOST_TEST((between.isocurve(direction::u, q(1, 3)) == (2 * sections[0] + sections[2]) / 3));
  BOOST_TEST((lofted(std::vector{sections[0], sections[2]}) == between));
  TEST_REFUSED(lofted(std::vector{sections[0]}), "at least 2 sections, not 1");
  TEST_REFUSED(lofted(sections, {3, false, {0, 1}}), "parameters");
}

BOOST_AUTO_TEST_CASE(a_rational_surface_refines_and_compares) {
  const surface before = extruded(quarter_circle(), {1, 2});
  BOOST_TEST(before(q(1, 2), q(1, 2)) == (point{q(11, 10), q(9, 5)}));
  BOOST_TEST(before.derivative_at(q(1, 2), q(1, 3), 2, 0) ==
             quarter_circle().derivative_at(q(1, 2), 2));
  BOOST_TEST(before.derivative_at(q(1, 2), q(1, 3), 1, 1) == (point{0, 0}));
  surface s = before;
  BOOST_TEST(s.insert_control_point(direction::u, 1, 1, q(1, 2)) == q(1, 3));
  BOOST_TEST(s.control_points()[2 * 2 + 1] == (point{q(3, 2), 3}));
  BOOST_TEST((s == before));
  s.set_weight(3, 1, 7);
  BOOST_TEST(s.weights().back() == 7);
  BOOST_TEST((s != before));
  TEST_REFUSED(s.insert_control_point(direction::u, 2, 0, q(1, 2)), "no index 2");
}

BOOST_AUTO_TEST_SUITE_END()
