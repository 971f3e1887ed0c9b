#include <galbe/domains/io/formats.hpp>
#include <galbe/modules/geometry/nearest_on_curve.hpp>

#include "support/shapes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(nearest_points)

using namespace galbe;
using namespace shapes;
using bspline::projector;
using bspline::surface_projector;
using testing::contains;
using testing::error_of;

double nearest_sample(const std::vector<point>& points, const point& query) {
  const index_t size = query.size();
  const double* target = query.data();
  double least = HUGE_VAL;
  for (const point& each : points) {
    const double* p = each.data();
    double sum = 0;
    for (index_t k = 0; k < size; ++k) sum += (p[k] - target[k]) * (p[k] - target[k]);
    least = sum < least ? sum : least;
  }
  return std::sqrt(least);
}

/// The result is a point of the spline, at the stated distance, and no sample is nearer.
void check_against_samples(const nurbs_curve& c, const std::vector<point>& queries) {
  const projector prepared(c);
  const std::vector<point> points = sample_points(c, 1500);
  const double slack = 1e-12 * POINT::extent(points);
  for (const point& query : queries) {
    const auto foot = prepared.nearest(query);
    BOOST_CHECK_SMALL(POINT::distance(evaluate(c, foot.u), foot.position), slack);
    BOOST_CHECK_SMALL(POINT::distance(query, foot.position) - foot.distance, slack);
    BOOST_TEST(foot.distance <= nearest_sample(points, query) + slack);
  }
  for (int i = 0; i < 1500; i += 107)
    BOOST_CHECK_SMALL(prepared.nearest(points[i]).distance, slack);
}

void check_against_samples(const nurbs_surface& s, const std::vector<point>& queries) {
  const surface_projector prepared(s);
  const std::vector<point> points = sample_points(s, 50);
  const double slack = 1e-9 * POINT::extent(control_points(s));
  for (const point& query : queries) {
    const auto foot = prepared.nearest(query);
    BOOST_CHECK_SMALL(POINT::distance(evaluate(s, foot.u, foot.v), foot.position), slack / 100);
    BOOST_CHECK_SMALL(POINT::distance(query, foot.position) - foot.distance, slack / 100);
    BOOST_TEST(foot.distance <= nearest_sample(points, query) + slack);
  }
  for (int i = 0; i < 2500; i += 51) BOOST_CHECK_SMALL(prepared.nearest(points[i]).distance, slack);
}

/// Points in and around the box of the control points.
template <class Spline>
std::vector<point> queries_around(const Spline& shape, random_source& random, int count) {
  const std::vector<point> controls = control_points(shape);
  std::vector<point> queries;
  for (int i = 0; i < count; ++i) {
    queries.push_back(random.in_cube(dimension(shape), POINT::extent(controls) / (1 + i % 4 * 5)));
    POINT::add_scaled(queries.back(), 1.0, controls[i * 7 % controls.size()]);
  }
  return queries;
}

BOOST_AUTO_TEST_CASE(the_nearest_of_two_minima) {
  const nurbs_curve c = bezier(
      {{3.98743, 5.29979}, {-8.21663, -2.76544}, {-5.4184, -5.00586}, {8.26971, -0.0435725}});
  const auto foot = projector(c.spline_).nearest(std::array<double, 2>{0, 0});
  BOOST_CHECK_SMALL(foot.u - 0.183873743035, 1e-12);
  BOOST_CHECK_SMALL(foot.distance - 1.91359119283, 1e-11);
}

BOOST_AUTO_TEST_CASE(a_circle_on_both_sides_of_its_seam_and_from_its_centre) {
  const nurbs_curve c = circle(2, 5, -1);
  const projector prepared(c);
  for (const double u : {1e-12, 1e-6, 0.01, 1.0, 2.5, 3.99, 4 - 1e-6, 4 - 1e-12}) {
    const auto foot = prepared.nearest(evaluate(c, u));
    BOOST_CHECK_SMALL(foot.distance, 1e-14);
    BOOST_CHECK_SMALL(foot.u - u, 1e-14);
  }
  BOOST_CHECK_SMALL(prepared.nearest({5, -1}).distance - 2, 1e-14);
}

BOOST_AUTO_TEST_CASE(no_sample_of_a_random_curve_is_nearer) {
  random_source random(4);
  for (int trial = 0; trial < 35; ++trial) {
    const nurbs_curve c = random.curve(1 + trial % 7, 12, 1 + trial % 5, trial % 2 == 1);
    check_against_samples(c, queries_around(c, random, 30));
  }
}

BOOST_AUTO_TEST_CASE(cusps_doubled_points_high_degrees_and_odd_scales) {
  random_source random(5);
  for (const nurbs_curve& c :
       {bezier({{0, 0}, {1, 1}, {0, 1}, {1, 0}}), bezier({{0, 0}, {0, 0}, {1, 1}, {1, 1}}),
        bezier({{0, 0}, {3, 0}, {-2, 0}, {1, 0}}),
        nurbs_curve{bezier({{0, 0, 1}, {1e3, 1e3, 1e3}, {2, 0, 1}}).spline_, true},
        random.curve(30, 31, 2, true), circle(1e-40), circle(1e40)}) {
    check_against_samples(c, queries_around(c, random, 30));
  }
  BOOST_TEST(projector(bezier({{1, 1}, {1, 1}, {1, 1}})).nearest({4, 5}).distance == 5);
  BOOST_TEST(projector(clamped_curve(0, {{0, 0}, {4, 4}, {9, 9}})).nearest({4, 5}).distance == 1);
}

BOOST_AUTO_TEST_CASE(the_search_is_generic_in_its_scalar) {
  using H = std::array<long double, 3>;
  const GEOMETRY::piece<H> parabola{{-1, 1}, {{-1, 1, 1}, {0, -1, 1}, {1, 1, 1}}};
  const auto foot = GEOMETRY::curve_search<H>({parabola}).nearest({0, 1, 1});
  BOOST_TEST(std::abs(foot.u * foot.u - 0.5L) < 8 * std::numeric_limits<long double>::epsilon());
}

BOOST_AUTO_TEST_CASE(spheres_tori_and_cylinders_have_their_known_distances) {
  const surface_projector to_sphere(sphere());
  const surface_projector to_torus(torus());
  const surface_projector to_cylinder(cylinder());
  random_source random(6);
  // From the centre and the axis, whole circles are equally near.
  std::vector<point> queries{{0, 0, 0}, {0, 0, 0.5},  {0, 0, 3},
                             {3, 0, 0}, {1e-7, 0, 2}, {1e-5, 2e-5, 0}};
  for (int i = 0; i < 100; ++i) queries.push_back(random.in_cube(3, 1 + i % 5));
  for (const point& q : queries) {
    const double radius = std::hypot(q[0], q[1]);
    BOOST_CHECK_SMALL(to_sphere.nearest(q).distance - std::abs(POINT::norm(q) - 1), 1e-9);
    BOOST_CHECK_SMALL(to_torus.nearest(q).distance - std::abs(std::hypot(radius - 3, q[2]) - 1),
                      1e-9);
    BOOST_CHECK_SMALL(to_cylinder.nearest(q).distance - std::hypot(radius - 1, std::min(q[2], 0.0)),
                      1e-9);
  }
  const auto foot = to_torus.nearest(evaluate(torus(), 3.3, 0.7));
  BOOST_CHECK_SMALL(std::hypot(foot.u - 3.3, foot.v - 0.7), 1e-13);
}

BOOST_AUTO_TEST_CASE(no_sample_of_a_random_surface_is_nearer) {
  random_source random(7);
  for (int trial = 0; trial < 12; ++trial) {
    const nurbs_surface s = random.surface(1 + trial % 4, 1 + trial % 3, 6, trial % 2 == 1);
    check_against_samples(s, queries_around(s, random, 30));
  }
}

BOOST_AUTO_TEST_CASE(a_surface_that_is_a_line_or_a_point) {
  nurbs_surface s{{1, 1, {2, 2, point{1, 1, 1}}, {0, 0, 1, 1}, {0, 0, 1, 1}}};
  BOOST_TEST(surface_projector(s).nearest({1, 1, 3}).distance == 2);
  s.spline_.points_(0, 0) = {0, 1, 1};
  s.spline_.points_(1, 1) = {2, 1, 1};
  for (const double height : {0.0, 1e-5, 1.0}) {
    BOOST_CHECK_SMALL(surface_projector(s).nearest({0.7, 1, 1 + height}).distance - height, 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_slanting_valley_of_equal_distances_is_proved_or_refused) {
  // The unit cylinder (1 - s², 2 s, (u - v) w) / w, with s = (u + v) / 2 and w = 1 + s², in the
  // cubic Bernstein basis. From the origin, the whole diagonal u = v is equally near.
  nurbs_surface s{{3, 3, {4, 4}, {0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}}, true};
  const auto powers = [](int i) {
    return std::array<double, 4>{1, i / 3.0, i * (i - 1) / 6.0, i == 3 ? 1.0 : 0.0};
  };
  for (int k = 0; k < 16; ++k) {
    const auto u = powers(k / 4);
    const auto v = powers(k % 4);
    const double square = (u[2] + 2 * u[1] * v[1] + v[2]) / 4;
    const double z = u[1] - v[1] + (u[3] + u[2] * v[1] - u[1] * v[2] - v[3]) / 4;
    s.spline_.points_[k] = {1 - square, u[1] + v[1], z, 1 + square};
  }
  BOOST_CHECK_SMALL(surface_projector(s).nearest({0, 0, 0}).distance - 1, 1e-9);
  BOOST_TEST(contains(error_of([&] {
                        surface_projector(s, 2e-13).nearest({0, 0, 0});
                      }),
                      "give a larger tolerance"));
}

BOOST_AUTO_TEST_CASE(batches_agree_with_single_queries) {
  const std::array<double, 6> xyz{0.3, 2, 1, -4, 0.5, 0.25};
  std::array<double, 2> u{};
  std::array<double, 2> v{};
  std::array<double, 2> distances{};
  const projector to_curve(random_source(8).curve(3, 9, 3, true));
  to_curve.nearest(xyz.data(), 2, u.data(), distances.data());
  BOOST_TEST(u[1] == to_curve.nearest({-4, 0.5, 0.25}).u);
  BOOST_TEST(distances[0] == to_curve.nearest({0.3, 2, 1}).distance);
  const surface_projector to_surface(torus());
  to_surface.nearest(xyz.data(), 2, u.data(), v.data(), distances.data());
  const auto foot = to_surface.nearest({-4, 0.5, 0.25});
  BOOST_TEST((u[1] == foot.u && v[1] == foot.v && distances[1] == foot.distance));
}

BOOST_AUTO_TEST_CASE(the_limits_are_named) {
  const projector prepared(circle());
  BOOST_TEST(contains(error_of([&] { prepared.nearest({1, 2, 3}); }), "3 coordinates, not 2"));
  BOOST_TEST(contains(error_of([&] { prepared.nearest({1, NAN}); }), "coordinate nan"));
  BOOST_TEST(contains(error_of([&] { prepared.nearest({1, 1e200}); }), "the limit is 1e+60"));
  BOOST_TEST(contains(error_of([] { return projector(circle(1e70)); }), "largest coordinate"));
  BOOST_TEST(contains(error_of([] { return projector(circle(1e-70)); }), "largest coordinate"));
  BOOST_TEST(contains(error_of([] {
                        return projector(bezier(std::vector<point>(102, {1, 1})));
                      }),
                      "degree 101 is above the limit"));
  BOOST_TEST(
      contains(error_of([] { return surface_projector(sphere().spline_); }), "at most 3, not 4"));
  BOOST_TEST(contains(error_of([] { return surface_projector(sphere(), 1e-20); }), "resolution"));
}

BOOST_AUTO_TEST_CASE(real_files_project, *testing::needs_data()) {
  random_source random(9);
  int count = 0;
  for (const std::string& path : testing::data_files("g2")) {
    if (path.find("winglet") != std::string::npos) continue;
    for (const io::shape& each : io::read_model(path).shapes) {
      std::visit([&](auto& s) { check_against_samples(s, queries_around(s, random, 12)); }, each);
      ++count;
    }
  }
  BOOST_TEST(count == 37);
}

BOOST_AUTO_TEST_SUITE_END()
