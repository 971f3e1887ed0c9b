#include <galbe/domains/io/formats.hpp>
#include <galbe/nurbs.hpp>

#include "views/refused.hpp"

BOOST_AUTO_TEST_SUITE(conics_and_sweeps)

using galbe::direction;
using galbe::POINT::distance;
using point = galbe::linalg::point;
using curve = galbe::RationalCurve<double, galbe::bspline::dynamic_curve>;

constexpr double pi = 3.141592653589793;

/// The largest magnitude of `defect` along `c`.
double worst(const curve& c, const std::function<double(const point&)>& defect) {
  double largest = 0;
  for (int i = 0; i <= 97; ++i) largest = std::max(largest, std::abs(defect(c(i / 97.0))));
  return largest;
}

double off_sphere(const curve& c, const point& center, double radius) {
  return worst(c, [&](const point& p) { return distance(p, center) - radius; });
}

BOOST_AUTO_TEST_CASE(the_circle_has_the_nine_classic_points) {
  const curve c = galbe::circle(point{0, 0}, 1);
  const double corner = std::sqrt(2) / 2;
  const std::vector<point> square{{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                  {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
  BOOST_TEST((c.control_points() == square));
  BOOST_TEST(c.weights() == (std::vector<double>{1, corner, 1, corner, 1, corner, 1, corner, 1}));
  BOOST_TEST(off_sphere(c, {0, 0}, 1) < 1e-15);
  const auto joint = continuity_at(c, 0.25);
  BOOST_TEST((joint.parametric == 1 && joint.geometric == 2));
  BOOST_TEST(continuity_between(c, c).geometric == 2);
  TEST_REFUSED(galbe::circle(point{0, 0}, 0), "the radius must be positive");
  TEST_REFUSED(galbe::circle(point{0}, 1), "2 coordinates or more");
  TEST_REFUSED(galbe::circle(point{0, NAN}, 1), "the centre is not finite");
  TEST_REFUSED(galbe::ellipse(point{0, 0}, {1, 3}, {0.1, 0.3}), "parallel");
}

BOOST_AUTO_TEST_CASE(a_circle_in_space_turns_about_its_normal) {
  const point center{1, 2, 3};
  for (const point& normal : {point{0, 0, 2}, point{-1, 0, 0}, point{0, 1, 0}, point{1, 2, -2}}) {
    const curve c = galbe::circle(center, 2, normal);
    BOOST_TEST(off_sphere(c, center, 2) < 1e-14);
    const point spin =
        galbe::POINT::cross(galbe::POINT::difference(c(0.1), center), c.derivative_at(0.1));
    BOOST_TEST(distance(galbe::bspline::unit_vector(spin, ""),
                        galbe::bspline::unit_vector(normal, "")) < 1e-14);
  }
  TEST_REFUSED(galbe::circle(center, 2, {0, 0, 0}), "the normal is zero");
}

BOOST_AUTO_TEST_CASE(an_arc_takes_a_piece_for_each_quarter_turn) {
  const auto on_circle = [](double angle) {
    return point{1 + 3 * std::cos(angle), 3 * std::sin(angle)};
  };
  for (const auto& [sweep, pieces] :
       {std::pair{1e-9, 1}, {pi / 2, 1}, {-2, 2}, {3 * pi / 2, 3}, {2 * pi, 4}}) {
    const curve arc = galbe::circular_arc(point{1, 0}, 3, 0.7, sweep);
    BOOST_TEST(galbe::length(arc.weights()) == 2 * pieces + 1);
    BOOST_TEST(off_sphere(arc, {1, 0}, 3) < 1e-14);
    for (const double u : {0.0, 0.5, 1.0})
      BOOST_TEST(distance(arc(u), on_circle(0.7 + u * sweep)) < 1e-14);
  }
  const curve whole = galbe::circular_arc(point{1, 0}, 3, 0.7, -2 * pi);
  BOOST_TEST((whole(0) == whole(1)));
  for (const double sweep : {0.0, 6.3, double(NAN)}) {
    TEST_REFUSED(galbe::circular_arc(point{0, 0}, 1, 0, sweep), "at most 2 pi");
  }
}

BOOST_AUTO_TEST_CASE(an_arc_passes_through_three_points) {
  const auto at = [](double t) { return point{5 * std::cos(t), 3 * std::sin(t), 4 * std::sin(t)}; };
  for (const double sweep : {0.3, 1.5, 1.6, pi, 6.0}) {
    const curve arc = galbe::arc_through(at(1), at(1 + 0.2 * sweep), at(1 + sweep));
    BOOST_TEST(off_sphere(arc, {0, 0, 0}, 5) < 1e-13);
    BOOST_TEST(distance(arc(0.5), at(1 + sweep / 2)) < 1e-13);
    BOOST_TEST((arc(0) == at(1) && arc(1) == at(1 + sweep)));
  }
  const curve flat = galbe::arc_through(point{-1, 0}, {0, 1e-12}, {1, 0});
  BOOST_TEST(std::abs(flat(0.5)[1] - 1e-12) < 1e-26);
  TEST_REFUSED(galbe::arc_through(point{0, 0}, {0.1, 0.3}, {1, 3}), "on one line");
  TEST_REFUSED(galbe::arc_through(point{0, 0}, {1, 3}, {1, 3}), "on one line");
}

BOOST_AUTO_TEST_CASE(conics_satisfy_their_equations) {
  const curve ellipse = galbe::elliptic_arc(point{0, 0}, {2, 0}, {0, 1}, 1, 4);
  BOOST_TEST(worst(ellipse, [](const point& p) { return p[0] * p[0] / 4 + p[1] * p[1] - 1; }) <
             1e-14);
  const curve parabola = galbe::conic_arc(point{-1, 1}, {0, -1}, {1, 1}, 1);
  BOOST_TEST(worst(parabola, [](const point& p) { return p[0] * p[0] - p[1]; }) < 1e-15);
  const curve hyperbola = galbe::hyperbolic_arc(point{0, 0}, {1, 1}, {1, -1}, -1, 2);
  BOOST_TEST(worst(hyperbola, [](const point& p) { return p[0] * p[1] - 1; }) < 1e-13);
  BOOST_TEST(distance(hyperbola(1), point{std::exp(2), std::exp(-2)}) < 1e-14);
  TEST_REFUSED(galbe::conic_arc(point{-1, 1}, {0, -1}, {1, 1}, 0), "not positive");
  TEST_REFUSED(galbe::hyperbolic_arc(point{0, 0}, {1, 1}, {1, -1}, 2, 2), "from 2 to 2");
}

BOOST_AUTO_TEST_CASE(revolution_makes_a_sphere_and_a_cone_that_the_kernels_evaluate) {
  const point center{1, 2, 3};
  const auto sphere =
      revolved(galbe::arc_through(point{2, 4, 5}, {4, 2, 3}, {0, 0, 1}), center, {1, 2, 2});
  const std::vector<double> steps = galbe::BSPLINE::evenly_spaced(0.0, 1.0, 23);
  const auto grid = galbe::bspline::surface_evaluator(sphere).grid(steps, steps);
  for (const point& p : grid) BOOST_TEST(std::abs(distance(p, center) - 3) < 1e-14);
  BOOST_TEST(distance(grid(5, 7), sphere(steps[5], steps[7])) < 1e-14);

  const galbe::Curve line(galbe::bspline::dynamic_curve{1, {{0, 0, 0}, {1, 0, 2}}, {0, 0, 1, 1}});
  const auto cone = revolved(line, {0, 0, 7}, {0, 0, 3}, 2.0);
  BOOST_TEST(distance(cone(0.5, 1), point{std::cos(2) / 2, std::sin(2) / 2, 1}) < 1e-15);
  const curve rim = cone.isocurve(direction::v, 1);
  BOOST_TEST(distance(galbe::bspline::evaluator(rim).points({0.3}, 1)[0], rim.derivative_at(0.3)) <
             1e-14);
  BOOST_TEST((galbe::bspline::evaluator(line).points({0.5})[0] == point{0.5, 0, 1}));
  TEST_REFUSED(revolved(line, {0, 0, 0}, {0, 0, 0}), "the axis is zero");
  TEST_REFUSED(revolved(galbe::circle(point{0, 0}, 1), {0, 0}, {0, 1}),
               "needs 3 coordinates, not 2");
}

BOOST_AUTO_TEST_CASE(a_loft_of_circles_is_round_between_them) {
  std::vector<curve> rings;
  for (const auto& [z, radius] : {std::pair{0.0, 1.0}, {1, 2}, {4, 1}, {5, 1.5}, {6, 1}}) {
    rings.push_back(galbe::circle(point{0, 0, z}, radius));
  }
  const auto vase = lofted(rings);
  BOOST_TEST(vase.degree(direction::v) == 3);
  const curve ring = vase.isocurve(direction::u, 0.37);
  BOOST_TEST(off_sphere(ring, {0, 0, ring(0)[2]}, ring(0)[0]) < 1e-14);
  BOOST_TEST(distance(vase(0.3, 1), rings[4](0.3)) < 1e-14);

  const auto tube = lofted(std::vector{rings[0], rings[2], rings[4]}, {1});
  BOOST_TEST(distance(tube(0, 0.5), point{1, 0, 3}) < 1e-14);
  TEST_REFUSED(lofted(std::vector{rings[0], rings[1], rings[1]}), "sections 1 and 2 coincide");
  rings[1].set_weight(1, 50);
  TEST_REFUSED(lofted(rings), "weights differ too much");
}

BOOST_AUTO_TEST_CASE(a_similarity_moves_a_sphere_from_a_file, *testing::needs_data()) {
  const auto model = galbe::io::read_model(testing::data_file("g2/sphere.g2"));
  const galbe::RationalSurface sphere(std::get<galbe::bspline::nurbs_surface>(model.shapes.at(0)));
  const auto moved =
      sphere.transformed(galbe::MatrDse<double>(3, 3, "0 -2 0  2 0 0  0 0 2"), {5, 0, 0});
  const double u = sphere.domain(direction::u).last * 0.3;
  const double v = sphere.domain(direction::v).last * 0.6;
  BOOST_TEST(std::abs(distance(moved(u, v), point{5, 0, 0}) -
                      2 * galbe::POINT::norm(sphere(u, v))) < 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
