#include <galbe/domains/io/formats.hpp>
#include <map>

#include "support/shapes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(surface_geometry)

using namespace galbe;
using namespace shapes;
using POINT::distance;
using testing::contains;
using testing::error_of;
using triangles = mesh::polygon_mesh<>;

/// The greatest distance from a triangle's centre, or the middle of a side, to the surface's point
/// of the same parameters. About 1000 triangles are tried.
double mesh_error(const triangles& m, const nurbs_surface& s) {
  const bspline::surface_evaluator fast(s);
  double worst = 0;
  for (index_t f = 0; f < m.faces_.size(); f += 1 + m.faces_.size() / 1000) {
    for (int left_out = 0; left_out < 4; ++left_out) {
      std::array<double, 2> uv{};
      mesh::point3 flat{};
      mesh::point3 curved{};
      for (int k = 0; k < 3; ++k) {
        const double share = k == left_out ? 0 : 1.0 / (left_out < 3 ? 2 : 3);
        POINT::add_scaled(uv, share, m.texture_.values[m.texture_.indices[3 * f + k]]);
        POINT::add_scaled(flat, share, m.points_[m.faces_[f][k]]);
      }
      fast.evaluate(&uv[0], &uv[1], 1, curved.data());
      worst = std::max(worst, distance(flat, curved));
    }
  }
  return worst;
}

/// The sides that no other triangle runs back along.
std::vector<std::pair<int, int>> open_sides(const triangles& m) {
  std::vector<std::pair<int, int>> sides;
  for (index_t f = 0; f < m.faces_.size(); ++f) {
    for (int k = 0; k < 3; ++k) sides.emplace_back(m.faces_[f][k], m.faces_[f][(k + 1) % 3]);
  }
  std::sort(sides.begin(), sides.end());
  BOOST_TEST((std::adjacent_find(sides.begin(), sides.end()) == sides.end()));
  std::vector<std::pair<int, int>> open;
  for (const auto& [from, to] : sides) {
    if (!std::binary_search(sides.begin(), sides.end(), std::pair(to, from)))
      open.emplace_back(from, to);
  }
  return open;
}

/// V - E + F of a closed mesh.
index_t euler_number(const triangles& m) { return length(m.points_) - m.faces_.size() / 2; }

BOOST_AUTO_TEST_CASE(the_normals_of_a_sphere_are_its_points_even_at_the_poles) {
  const nurbs_surface s = sphere();
  std::vector<double> u;
  std::vector<double> v;
  for (const double turn : {0.0, 0.3, 1.0, 2.7, 4.0}) {
    for (const double climb : {0.0, 1e-12, 1e-7, 0.4, 1.0, 2 - 1e-9, 2.0}) {
      BOOST_CHECK_SMALL(distance(unit_normal(s, turn, climb), evaluate(s, turn, climb)), 1e-7);
      u.push_back(turn);
      v.push_back(climb);
    }
  }
  std::vector<mesh::point3> batch(u.size());
  unit_normals(s, u.data(), v.data(), u.size(), batch[0].data());
  for (std::size_t i = 0; i < u.size(); ++i) {
    BOOST_CHECK_SMALL(distance(batch[i], evaluate(s, u[i], v[i])), 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(normals_at_an_apex_at_doubled_rows_and_on_a_thin_strip) {
  const nurbs_surface cone = revolved({bezier({{1, 0, 1}, {0, 1, 1}, {0, 1, 1}}).spline_, true});
  BOOST_CHECK_SMALL(distance(unit_normal(cone, 0.5, 1), point{0.5, 0.5, std::sqrt(0.5)}), 1e-14);
  bspline::vector_surface<long double, std::array<long double, 3>> strip{
      1, 1, {2, 2}, {0, 0, 1, 1}, {0, 0, 1, 1}};
  strip.points_(1, 0) = {1, 0, 0};
  strip.points_(0, 1) = {0, 1e-12L, 0};
  strip.points_(1, 1) = {1, 1e-12L, 0};
  BOOST_TEST(std::abs(unit_normal(strip, 1, 0.25)[2] - 1) < 1e-18L);
  strip.points_(0, 1)[1] = strip.points_(1, 1)[1] = 0;
  BOOST_TEST(
      contains(error_of([&] { unit_normal(strip, 0.5, 0.25); }), "no area around (0.5, 0.25)"));
  BOOST_TEST(contains(error_of([&] { unit_normal(cone.spline_, 0, 0); }), "dimension 3, not 4"));
}

BOOST_AUTO_TEST_CASE(closed_surfaces_give_closed_meshes) {
  const triangles ball = tessellate(sphere(), 2e-3);
  validate(ball);
  BOOST_TEST(open_sides(ball).empty());
  BOOST_TEST(euler_number(ball) == 2);
  BOOST_TEST(mesh_error(ball, sphere()) <= 2e-3);
  BOOST_TEST(mesh_error(ball, sphere()) > 5e-4);
  double volume = 0;
  for (index_t f = 0; f < ball.faces_.size(); ++f) {
    const auto corner = [&](int k) { return ball.points_[ball.faces_[f][k]]; };
    volume += POINT::dot(corner(0), POINT::cross(corner(1), corner(2))) / 6;
  }
  BOOST_CHECK_SMALL(volume - 4 * pi / 3, 4 * pi * 2e-3);
  const triangles ring = tessellate(torus(), 0.05);
  BOOST_TEST(open_sides(ring).empty());
  BOOST_TEST(euler_number(ring) == 0);
}

BOOST_AUTO_TEST_CASE(straight_directions_are_not_divided) {
  const triangles tube = tessellate(cylinder(), 1e-4);
  for (const mesh::point3& p : tube.points_) BOOST_CHECK_SMALL(p[2] * (p[2] - 5), 1e-12);
  BOOST_TEST(mesh_error(tube, cylinder()) <= 1e-4);
}

BOOST_AUTO_TEST_CASE(random_surfaces_are_within_the_tolerance) {
  random_source random(16);
  for (int trial = 0; trial < 8; ++trial) {
    const nurbs_surface s = random.surface(1 + trial % 4, 1 + trial % 3, 5, trial % 2 == 1);
    const double error = mesh_error(tessellate(s, 1e-3), s);
    BOOST_TEST(error <= 1e-3);
    BOOST_TEST(error > 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(surfaces_are_stitched_along_shared_edges) {
  const nurbs_surface egg = revolved(
      {bezier({{0, -1, 1}, {4, -1, 1}, {0.5, 0, 1}, {0.5, 3, 1}, {0, 3, 1}}).spline_, true});
  const auto [lower, upper] = split(egg.spline_, direction::v, 0.4);
  const auto turned = reversed(reversed(upper, direction::u), direction::v);
  const triangles m = bspline::tessellate({{lower, true}, {turned, true}}, 0.01);
  validate(m);
  BOOST_TEST(m.parts_.size() == 2U);
  BOOST_TEST(open_sides(m).empty());
  BOOST_TEST(euler_number(m) == 2);
}

BOOST_AUTO_TEST_CASE(a_jump_is_not_bridged) {
  const nurbs_surface rings =
      revolved({{1, {{1, 0, 1}, {1, 1, 1}, {1, 3, 1}, {1, 4, 1}}, {0, 0, 1, 1, 2, 2}}, true});
  BOOST_TEST(mesh_error(tessellate(rings, 0.01), rings) <= 0.01);
}

BOOST_AUTO_TEST_CASE(the_limits_of_tessellation_are_named) {
  BOOST_TEST(contains(error_of([] { tessellate(sphere(), 1e-9); }), "the limit is 10000000"));
  BOOST_TEST(contains(error_of([] { tessellate(sphere(), 1e-18); }), "below the resolution"));
  BOOST_TEST(contains(error_of([] { tessellate(sphere(), 0); }), "positive"));
  BOOST_TEST(contains(error_of([] { tessellate(sphere().spline_, 1); }), "at most 3"));
}

/// At the corners and on the edges too, a normal is the limit of those inside.
void check_normals(const nurbs_surface& s) {
  const auto in_u = domain(s.spline_, direction::u);
  const auto in_v = domain(s.spline_, direction::v);
  const auto inwards = [](double t, const bspline::interval<double>& range) {
    return t + 1e-5 * (range.first + range.last - 2 * t);
  };
  for (const double u : samples(in_u, 4)) {
    for (const double v : samples(in_v, 4)) {
      point inside = POINT::cross(derivative_at(s, inwards(u, in_u), inwards(v, in_v), 1, 0),
                                  derivative_at(s, inwards(u, in_u), inwards(v, in_v), 0, 1));
      POINT::scale(inside, 1 / POINT::norm(inside), inside);
      BOOST_TEST_INFO("at " << u << ", " << v);
      BOOST_CHECK_SMALL(distance(unit_normal(s, u, v), inside), 1e-2);
    }
  }
}

BOOST_AUTO_TEST_CASE(real_files_tessellate_and_give_normals, *testing::needs_data()) {
  for (const char* name : {"degenerate_sf", "sphere", "surface", "teapot"}) {
    for (const io::shape& each :
         io::read_model(testing::data_file(text("g2/", name, ".g2"))).shapes) {
      BOOST_TEST_CONTEXT(name) {
        const auto& s = std::get<nurbs_surface>(each);
        const double tolerance = 2e-3 * POINT::extent(control_points(s));
        const triangles m = tessellate(s, tolerance);
        validate(m);
        BOOST_TEST(mesh_error(m, s) <= tolerance);
        check_normals(s);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_teapot_is_open_only_along_its_rims, *testing::needs_data()) {
  std::vector<nurbs_surface> patches;
  for (const io::shape& each : io::read_model(testing::data_file("g2/teapot.g2")).shapes) {
    patches.push_back(std::get<nurbs_surface>(each));
  }
  const auto open = open_sides(tessellate(patches, 0.2));
  std::map<int, int> next(open.begin(), open.end());
  BOOST_TEST(next.size() == open.size());
  int rims = 0;
  for (; !next.empty(); ++rims) {
    for (int vertex = next.begin()->first; next.count(vertex) > 0;) {
      vertex = next.extract(vertex).mapped();
    }
  }
  // This teapot has no bottom: the body, the handle and the spout have two rims each, the lid one.
  BOOST_TEST(rims == 7);
}

BOOST_AUTO_TEST_SUITE_END()
