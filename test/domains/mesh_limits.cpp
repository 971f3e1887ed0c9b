#include <galbe/domains/io/mesh_formats.hpp>
#include <galbe/domains/mesh/limit_stencil.hpp>
#include <galbe/domains/mesh/patches.hpp>
#include <galbe/domains/mesh/subdivide.hpp>

#include "support/mesh_checks.hpp"
#include "support/sample_meshes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(mesh_limits)

using namespace galbe;
using mesh::limit_surface;
using mesh::place;
using mesh::point3;
using mesh::polygon_mesh;
using POINT::distance;
using testing::contains;
using testing::error_of;

polygon_mesh<> on_surface(const polygon_mesh<>& m, int steps) {
  return subdivide(m, {mesh::scheme::catmull_clark, steps, true});
}

std::vector<polygon_mesh<>> varied_meshes() {
  std::vector<polygon_mesh<>> meshes = samples::defective_meshes();
  for (const auto& m : {samples::house(), samples::sheet(4), samples::torus(4, 3)}) {
    meshes.push_back(m);
    for (const unsigned seed : {1, 2, 3}) meshes.push_back(samples::with_random_tags(m, seed));
  }
  return meshes;
}

/// The places (i, j) / 2^steps of each quad, and as many for their size in the other faces.
std::vector<place> lattice(const polygon_mesh<>& m, int steps) {
  std::vector<place> places;
  for (int f = 0; f < m.faces_.size(); ++f) {
    const bool quad = m.faces_[f].size() == 4;
    const int parts = 1 << (quad ? steps : steps - 1);
    for (int corner = 0; corner < (quad ? 1 : m.faces_[f].size()); ++corner) {
      for (int i = 0; i <= parts; ++i) {
        for (int j = 0; j <= parts; ++j)
          places.push_back({f, 1.0 * i / parts, 1.0 * j / parts, corner});
      }
    }
  }
  return places;
}

BOOST_AUTO_TEST_CASE(limits_are_where_the_steps_lead) {
  for (const auto& m : varied_meshes()) {
    const auto limits = on_surface(m, 0).points_;
    for (int v = 0; v < length(limits); ++v) {
      mesh::topology level = make_topology(m.faces_, length(m.points_), m.sharp_);
      if (level.valence(v) == 0 || v > 5) continue;
      std::vector<point3> points = m.points_;
      int vertex = v;
      for (int step = 0; step < 50; ++step) {
        const auto& corners = level.faces.vertices_;
        const auto near = around(
            level, {int(std::find(corners.begin(), corners.end(), vertex) - corners.begin())});
        vertex = int(std::find(near.vertices.begin(), near.vertices.end(), vertex) -
                     near.vertices.begin());
        points = mesh::refined_points<double>(near.level, near.points_from(points));
        level = refined(near.level);
      }
      BOOST_TEST(distance(points[vertex], limits[v]) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(stencils_give_the_limits_of_subdivided_vertices) {
  for (const auto& m : varied_meshes()) {
    const limit_surface surface(m);
    const auto limits = on_surface(m, 3);
    std::vector<point3> points;
    for (const place& at : lattice(m, 3))
      points.push_back(surface.evaluate(m.points_, at).position);
    BOOST_TEST(samples::gap(points, limits.points_) < 1e-14);
    BOOST_TEST(distance(surface.evaluate(m.points_, surface.place_of(2)).position,
                        limits.points_[2]) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(tangents_are_the_derivatives) {
  constexpr double h = 1e-6;
  for (const auto& m : varied_meshes()) {
    const limit_surface surface(m);
    for (int f = 0; f < m.faces_.size(); ++f) {
      for (const auto& [u, v] : {std::pair(0.03, 0.07), {0.9, 0.2}, {0.8, 0.95}, {0.1, 0.7}}) {
        const auto at = [&, u = u, v = v](double du, double dv) {
          return surface.evaluate(m.points_, {f, u + du, v + dv});
        };
        point3 du = POINT::difference(at(h, 0).position, at(-h, 0).position);
        point3 dv = POINT::difference(at(0, h).position, at(0, -h).position);
        POINT::add_scaled(du, -2 * h, at(0, 0).du);
        POINT::add_scaled(dv, -2 * h, at(0, 0).dv);
        BOOST_TEST_REQUIRE(POINT::norm(du) + POINT::norm(dv) < 1e-13);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(normals_at_extraordinary_vertices_are_those_of_their_surroundings) {
  // The apex has five faces: smooth, a dart, and a crease with two and three faces on its sides.
  for (const auto& creases :
       {std::vector<mesh::crease>{}, {{10, 5}}, {{10, 5}, {10, 7}}, {{10, 5, 2.5}, {10, 7, 1.5}}}) {
    polygon_mesh<> m = samples::with_random_tags(samples::house(), 0);
    m.sharp_ = {creases};
    const limit_surface surface(m);
    const auto limits = on_surface(m, 0);
    for (int f = 6; f < 11; ++f) {
      const point3 near = surface.evaluate(m.points_, {f, 2e-26, 1e-26, 2}).normal;
      const point3 given =
          limits.normals_.values[limits.normals_.indices[m.faces_.first_corner(f) + 2]];
      BOOST_TEST(distance(near, given) < 1e-5);
      BOOST_TEST(distance(surface.evaluate(m.points_, {f, 0, 0, 2}).normal, given) < 1e-12);
      BOOST_TEST(distance(surface.evaluate(m.points_, {f, 1e-300, 0, 2}).normal, given) < 1e-5);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_move_runs_on_across_edges_and_stops_at_boundaries) {
  const auto m = samples::house();
  const limit_surface surface(m);
  for (const place& from : lattice(m, 2)) {
    if ((from.u == 0 || from.u == 1) && (from.v == 0 || from.v == 1)) continue;
    const auto start = surface.evaluate(m.points_, from);
    for (const auto& [du, dv] : {std::pair(1e-5, 2e-5), {-2e-5, -1e-5}}) {
      const point3 step = POINT::difference(
          surface.evaluate(m.points_, surface.moved(from, du, dv)).position, start.position);
      BOOST_TEST_REQUIRE(POINT::norm(step) < 2e-4);
      BOOST_TEST_REQUIRE(du * POINT::dot(step, start.du) + dv * POINT::dot(step, start.dv) > 0);
    }
  }
  const place end = limit_surface(samples::sheet(4)).moved({0, 0.5, 0.5}, 7, 1.25);
  BOOST_TEST((end.face == 7 && end.u == 1 && end.v == 0.75));
}

BOOST_AUTO_TEST_CASE(no_sample_beats_the_nearest_and_the_extreme_places) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> any(-3, 3);
  for (const auto& m : varied_meshes()) {
    const limit_surface surface(m);
    const auto fine = on_surface(m, 3);
    for (int trial = 0; trial < 4; ++trial) {
      const point3 p{any(random), any(random), any(random)};
      const point3 nearest = surface.evaluate(m.points_, surface.nearest(m.points_, p)).position;
      const point3 top = surface.evaluate(m.points_, surface.extreme(m.points_, p)).position;
      double gain = 0;
      for (const int v : fine.faces_.vertices_) {
        const point3& sample = fine.points_[v];
        gain = std::max({gain, distance(nearest, p) - distance(sample, p),
                         POINT::dot(sample, p) - POINT::dot(top, p)});
      }
      BOOST_TEST(gain < 1e-12);
      const point3 on = surface.evaluate(m.points_, {1, 0.5 + p[0] / 6, 0.5 + p[1] / 6}).position;
      BOOST_TEST(distance(surface.evaluate(m.points_, surface.nearest(m.points_, on)).position,
                          on) < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(searches_end_on_ties_and_on_collapsed_surfaces) {
  polygon_mesh<> m = samples::sheet(5);
  const limit_surface surface(m);
  for (point3& p : m.points_) p[2] = -(p[0] - 1.7) * (p[0] - 1.7);
  const point3 ridge = surface.evaluate(m.points_, surface.extreme(m.points_, {0, 0, 1})).position;
  BOOST_TEST(std::abs(ridge[2] + 1. / 3) < 1e-13);
  for (point3& p : m.points_) p = {p[0], 0, 0};
  const place on_line = surface.nearest(m.points_, {1.3, 0, 0});
  BOOST_TEST(std::abs(surface.evaluate(m.points_, on_line).position[0] - 1.3) < 1e-12);
  m.points_.assign(m.points_.size(), {1, 1, 1});
  const place anywhere = surface.nearest(m.points_, {});
  BOOST_TEST(distance(surface.evaluate(m.points_, anywhere).position, m.points_[0]) < 1e-15);
}

BOOST_AUTO_TEST_CASE(bad_places_are_refused) {
  const auto m = samples::house();
  const limit_surface surface(m);
  BOOST_TEST(contains(error_of([&] { surface.stencil({11}); }), "face 11"));
  BOOST_TEST(contains(error_of([&] { surface.stencil({1, 0, 0, 1}); }), "corner 1"));
  BOOST_TEST(contains(error_of([&] { surface.stencil({0, NAN, 0}); }), "unit square"));
  BOOST_TEST(contains(error_of([&] { surface.moved({}, HUGE_VAL, 0); }), "not finite"));
  BOOST_TEST(contains(error_of([&] { surface.place_of(11); }), "vertex 11"));
  BOOST_TEST(contains(error_of([&] { surface.evaluate({}, {}); }), "11 control points"));
  BOOST_TEST(contains(error_of([&] { surface.extreme(m.points_, {}); }), "zero"));
  mesh::face_list fan;
  for (int k = 1; k <= 257; ++k) fan.push_back({0, k, k + 1});
  BOOST_TEST(contains(error_of([&] { limit_surface(fan, 259).stencil({}); }), "the 256 faces"));
  BOOST_TEST(contains(error_of([&] { regular_patches(m, 13); }), "from 0 to 12"));
  polygon_mesh<> soup{m.points_, {}};
  for (int k = 0; k < 700'000; ++k) soup.faces_.push_back({0, 1, 2});
  BOOST_TEST(contains(error_of([&] { regular_patches(soup); }), "limit of 2000000"));
}

/// At their knots and between them, the patches pass through limits of vertices.
void check_patches(const polygon_mesh<>& m, const mesh::patch_set& found, int depth) {
  std::vector<point3> points;
  for (const auto& patch : found.patches) {
    const auto& s = patch.spline_;
    for (int i = 0; i <= 2 * s.nodes1_.back(); ++i) {
      for (int j = 0; j <= 2 * s.nodes2_.back(); ++j) {
        points.push_back(POINT::convert<point3>(evaluate(patch, i / 2.0, j / 2.0)));
      }
    }
  }
  BOOST_TEST(points.empty() == (found.share_left > 1 - 1e-12));
  BOOST_TEST(samples::gap(points, on_surface(m, depth + 1).points_) < 1e-14);
}

BOOST_AUTO_TEST_CASE(patches_lie_on_the_limit_surface) {
  for (const auto& m : varied_meshes()) check_patches(m, regular_patches(m, 2), 2);
}

BOOST_AUTO_TEST_CASE(a_regular_mesh_is_one_patch) {
  polygon_mesh<> sheet = samples::sheet(5);
  sheet.sharp_.boundary = mesh::boundary_rule::edge_and_corner;
  for (const auto& m : {samples::torus(7, 4), sheet}) {
    const mesh::patch_set found = regular_patches(m);
    BOOST_TEST_REQUIRE(found.patches.size() == 1U);
    const auto& s = found.patches[0].spline_;
    BOOST_TEST(s.nodes1_.back() * s.nodes2_.back() == m.faces_.size());
    BOOST_TEST(
        (found.faces_left == 0 && found.share_left == 0 && found.extraordinary_vertices == 0));
    check_patches(m, found, 0);
    const auto slope = [&](int i, int j) {
      return POINT::convert<point3>(derivative_at(found.patches[0], 1.2, 1.3, i, j));
    };
    const limit_surface surface(m);
    const auto there = surface.evaluate(m.points_, surface.nearest(m.points_, slope(0, 0)));
    BOOST_TEST(distance(mesh::unit_normal(slope(1, 0), slope(0, 1)), there.normal) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(what_is_left_shrinks_around_extraordinary_vertices) {
  BOOST_TEST(regular_patches(samples::cube(), 0).patches.empty());
  for (const int depth : {2, 3, 12}) {
    const mesh::patch_set found = regular_patches(samples::cube(), depth);
    BOOST_TEST(found.faces_left == 24);
    BOOST_TEST(found.extraordinary_vertices == 8);
    BOOST_TEST(std::abs(found.share_left * std::pow(4, depth - 1) - 1) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(real_meshes_give_patches, *testing::needs_data()) {
  for (const char* name : {"spot_control_mesh.obj", "hole_capsule.off", "bitorus.off"}) {
    const auto m = io::read_mesh(testing::data_file(text("meshes/", name)));
    const mesh::patch_set found = regular_patches(m, 1);
    BOOST_TEST(found.share_left < 0.6, name);
    check_patches(m, found, 1);
  }
}

BOOST_AUTO_TEST_SUITE_END()
