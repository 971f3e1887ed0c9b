#include "support/shapes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(intersections)

using namespace galbe;
using namespace shapes;
using bspline::contact;
using bspline::hyperplane;
using testing::contains;
using testing::error_of;

/// One letter a contact: x for transversal, t for tangent and o for overlap.
template <class Found>
std::string kinds(const Found& found) {
  std::string letters;
  for (const auto& each : found) letters += "xto"[int(each.kind)];
  return letters;
}

hyperplane level(double y) { return {{0, y}, {0, 1}}; }
nurbs_curve level_line(double y) { return bezier({{-9, y}, {9, y}}); }

/// The contacts with a horizontal line, which both algorithms must find alike.
void check_level(const nurbs_curve& c, double y, const std::string& expected,
                 const std::vector<double>& parameters, double slack = 1e-12) {
  const auto check = [&](const auto& found) {
    BOOST_TEST(kinds(found) == expected);
    for (std::size_t i = 0; i < found.size() && i < parameters.size(); ++i) {
      BOOST_CHECK_SMALL(found[i].u.first - parameters[i], slack);
    }
  };
  BOOST_TEST_CONTEXT("the plane y = " << y) { check(intersect(c, level(y))); }
  BOOST_TEST_CONTEXT("the line y = " << y) {
    check(intersect(c, level_line(y)));
    BOOST_TEST(kinds(intersect(level_line(y), c)).size() == expected.size());
  }
}

BOOST_AUTO_TEST_CASE(a_circle_against_lines) {
  check_level(circle(), 0, "xx", {0, 2});
  check_level(circle(), std::sqrt(0.5), "xx", {0.5, 1.5});
  check_level(circle(), 1, "t", {1});
  check_level(circle(), 1 + 1e-7, "", {});
  check_level(circle(), 1 - 1e-7, "xx", {});
  check_level(circle(1, 0, 0, pi / 4), -1, "t", {2.5});
  check_level(circle(1, 0, 0, pi / 4), -1 - 1e-10, "t", {2.5});
  check_level(circle(1, 0, 0, pi / 4), -1 + 1e-10, "t", {2.5});
  check_level(circle(1, 0, 0, pi / 2), 1, "t", {0});
}

BOOST_AUTO_TEST_CASE(ends_corners_inflections_and_cusps) {
  check_level(bezier({{0, 0}, {1, 2}, {2, 0}}), 0, "xx", {0, 1}, 0);
  check_level(bezier({{0, 0}, {1, 0}, {2, 1}}), 0, "t", {0}, 0);
  check_level(bezier({{0, 0}, {0, 0}, {2, 1}}), 0, "x", {0}, 1e-7);
  check_level(clamped_curve(1, {{0, 1}, {1, 0}, {2, 1}}), 0, "x", {0.5});
  check_level(bezier({{0, -1}, {1, 2}, {2, -4}, {3, 8}}), 0, "t", {1 / 3.0}, 1e-4);
  check_level(bezier({{0, 0}, {1, 1}, {0, 1}, {1, 0}}), 0.75, "x", {0.5}, 1e-7);
  check_level(bezier({{0, 0}, {3, 0}, {-2, 0}, {1, 0}}), 1, "", {});
  check_level({{1, {{0, -2}, {1, -1}, {1, 1}, {2, 2}}, {0, 0, 1, 1, 2, 2}}}, 0, "", {});
  check_level(bezier({{1, 0}, {1, 0}}), 0, "t", {});
}

BOOST_AUTO_TEST_CASE(a_tangent_line_touches_once_even_at_a_knot_far_from_the_origin) {
  random_source random(17);
  for (int trial = 0; trial < 60; ++trial) {
    nurbs_curve c = random.curve(2 + trial % 4, 10, 2, false);
    for (point& p : c.spline_.points_) p[0] += 1e5;
    const double u = trial % 3 == 0 ? random.between(0.1, 0.9) : c.spline_.nodes_[7];
    const auto axes = frenet_frame(c, u);
    std::vector<point> ends(2, axes.position);
    POINT::add_scaled(ends[0], -1.0, axes.tangent);
    POINT::add_scaled(ends[1], 1.3, axes.tangent);
    // Beside an inflection, one contact holds two points whose tangents are parallel to the line.
    const double slack = std::abs(curvature(c, u)) > 1e-3 ? 1e-8 : 1e-4;
    const auto count_here = [&](const auto& found) {
      return std::count_if(found.begin(), found.end(), [&](const auto& each) {
        return each.kind == contact::tangent && std::abs(each.u.first - u) < slack;
      });
    };
    BOOST_TEST(count_here(intersect(c, hyperplane{axes.position, axes.normal})) == 1);
    BOOST_TEST(count_here(intersect(c, bezier(ends))) == 1);
  }
}

BOOST_AUTO_TEST_CASE(a_stretch_in_the_plane_is_one_overlap) {
  const nurbs_curve c = clamped_curve(2, {{0, 1}, {1, 0}, {2, 0}, {4, 0}, {5, 0}, {6, 1}, {7, -1}});
  check_level(c, 0, "ox", {0.2});
  BOOST_CHECK_SMALL(intersect(c, level(0)).at(0).u.last - 0.6, 1e-15);
  BOOST_CHECK_SMALL(intersect(c, level_line(0)).at(0).u.last - 0.6, 1e-15);
}

BOOST_AUTO_TEST_CASE(every_change_of_side_is_found_in_any_dimension) {
  random_source random(10);
  for (int trial = 0; trial < 30; ++trial) {
    const index_t size = 1 + trial % 5;
    const nurbs_curve c = random.curve(1 + trial % 6, 15, size, trial % 2 == 1);
    const hyperplane plane{random.in_cube(size, 0.1), random.in_cube(size)};
    const auto height = [&](const point& p) {
      return POINT::dot(POINT::difference(p, plane.origin), plane.normal);
    };
    const std::vector<point> points = sample_points(c, 3000);
    std::size_t changes = 0;
    for (int i = 1; i < 3000; ++i) changes += height(points[i - 1]) * height(points[i]) < 0 ? 1 : 0;
    const auto found = intersect(c, plane);
    BOOST_TEST(kinds(found) == std::string(changes, 'x'));
    for (const auto& each : found) BOOST_CHECK_SMALL(height(evaluate(c, each.u.first)), 1e-13);
  }
}

/// How often two fine polylines cross.
std::size_t polyline_crossings(const nurbs_curve& a, const nurbs_curve& b) {
  const std::vector<point> p = flatten(a, 1e-4).points;
  const std::vector<point> q = flatten(b, 1e-4).points;
  const auto left = [](const double* from, const double* to, const double* x) {
    return (to[0] - from[0]) * (x[1] - from[1]) > (to[1] - from[1]) * (x[0] - from[0]);
  };
  std::vector<const double*> ends;
  ends.reserve(q.size());
  for (const point& each : q) ends.push_back(each.data());
  std::size_t count = 0;
  for (std::size_t i = 1; i < p.size(); ++i) {
    const double* from = p[i - 1].data();
    const double* to = p[i].data();
    for (std::size_t j = 1; j < q.size(); ++j) {
      if (left(from, to, ends[j - 1]) == left(from, to, ends[j])) continue;
      if (left(ends[j - 1], ends[j], from) != left(ends[j - 1], ends[j], to)) ++count;
    }
  }
  return count;
}

BOOST_AUTO_TEST_CASE(random_curves_cross_as_often_as_their_polylines) {
  random_source random(11);
  std::size_t total = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const nurbs_curve a = random.curve(1 + trial % 4, 12, 2, trial % 2 == 1);
    const nurbs_curve b = random.curve(1 + trial % 5, 12, 2, trial % 3 == 1);
    const auto found = intersect(a, b);
    BOOST_TEST(kinds(found) == std::string(polyline_crossings(a, b), 'x'));
    for (const auto& each : found) {
      BOOST_CHECK_SMALL(POINT::distance(evaluate(a, each.u.first), evaluate(b, each.v.first)),
                        1e-13);
    }
    total += found.size();
  }
  BOOST_TEST(total > 100U);
}

BOOST_AUTO_TEST_CASE(two_cubics_meet_nine_times) {
  BOOST_TEST(kinds(intersect(bezier({{-1, -1}, {-1 / 3.0, 6}, {1 / 3.0, -6}, {1, 1}}),
                             bezier({{-1.1, 0.9}, {6, 0.3}, {-6, -0.3}, {1.1, -0.9}}))) ==
             "xxxxxxxxx");
}

BOOST_AUTO_TEST_CASE(circles_touch_inside_and_outside) {
  for (const double centre : {3.0, -1.0}) {
    const auto found = intersect(circle(), circle(2, centre * 0.6, centre * 0.8, 0.3));
    BOOST_TEST_REQUIRE(kinds(found) == "t");
    BOOST_CHECK_SMALL(POINT::distance(found[0].position, point{0.6, 0.8}), 1e-12);
  }
  BOOST_TEST(kinds(intersect(circle(), circle(0.5, 0.5, 0))) == "t");
  BOOST_TEST(kinds(intersect(circle(), circle(1 + 1e-6, 0, 0, 1))).empty());
}

BOOST_AUTO_TEST_CASE(overlaps_survive_other_knots_degrees_and_directions) {
  random_source random(12);
  for (const bool weights : {false, true}) {
    nurbs_curve whole = random.curve(3, 12, 3, weights);
    const nurbs_curve a{segment(whole.spline_, 0, 0.7), weights};
    const nurbs_curve b{reversed(elevate_degree(refine(segment(whole.spline_, 0.3, 1), {0.5}))),
                        weights};
    const auto found = intersect(a, b);
    BOOST_TEST_REQUIRE(kinds(found) == "o");
    BOOST_CHECK_SMALL(std::hypot(found[0].u.first - 0.3, found[0].u.last - 0.7), 1e-12);
    BOOST_CHECK_SMALL(std::hypot(found[0].v.first - 1, found[0].v.last - 0.6), 1e-12);
    BOOST_TEST(kinds(intersect(whole, whole)) == "o");
  }
  BOOST_TEST(kinds(intersect(circle(), circle())) == "o");
  BOOST_TEST(kinds(intersect(circle(), circle(1, 0, 0, 1))) == "oo");
  const auto loop = bezier({{0, 0}, {3, 2}, {-2, 2}, {1, 0}}).spline_;
  BOOST_TEST(kinds(intersect(segment(loop, 0, 0.6), segment(loop, 0.4, 1))) == "xo");
  BOOST_TEST(kinds(intersect(segment(loop, 0.2, 0.5), segment(loop, 0.5, 0.8))) == "t");
}

BOOST_AUTO_TEST_CASE(the_tolerance_decides_near_misses_in_space) {
  const nurbs_curve a = bezier({{-1, 0, 0}, {0, 0, 0}, {2, 0, 0}});
  const nurbs_curve b = bezier({{0, -1, 1e-4}, {0, 1, 1e-4}});
  BOOST_TEST(intersect(a, b).empty());
  const auto found = intersect(a, b, 1e-3);
  BOOST_TEST_REQUIRE(kinds(found) == "x");
  BOOST_CHECK_SMALL(found[0].u.first - (std::sqrt(2.0) - 1), 1e-10);
}

BOOST_AUTO_TEST_CASE(bad_arguments_and_limits_are_named) {
  const nurbs_curve c = circle();
  const nurbs_curve wide = random_source(1).curve(2, 3, 4, false);
  BOOST_TEST(contains(error_of([&] { intersect(c, circle(1 + 3e-12), 1e-12); }), "too close"));
  BOOST_TEST(contains(error_of([&] { intersect(c, hyperplane{{0, 0}, {0, 0}}); }), "is zero"));
  BOOST_TEST(contains(error_of([&] { intersect(wide, level(0)); }), "2 coordinates, not 4"));
  BOOST_TEST(contains(error_of([&] { intersect(c, wide); }), "dimensions 2 and 4"));
  BOOST_TEST(contains(error_of([&] { intersect(wide, wide); }), "at most 3"));
  BOOST_TEST(contains(error_of([&] { intersect(c, c, -1); }), "positive"));
  BOOST_TEST(
      contains(error_of([&] { intersect(c, circle(1 + 2e-13, 0, 0, 1), 1e-13); }), "too close"));
}

BOOST_AUTO_TEST_SUITE_END()
