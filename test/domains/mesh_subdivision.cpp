#include <galbe/domains/io/mesh_formats.hpp>
#include <galbe/domains/mesh/stencils.hpp>
#include <galbe/domains/mesh/subdivide.hpp>

#include "support/mesh_checks.hpp"
#include "support/mesh_peers.hpp"
#include "support/sample_meshes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(mesh_subdivision)

using namespace galbe;
using mesh::point3;
using mesh::polygon_mesh;
using samples::mesh_gap;
using testing::contains;
using testing::error_of;
constexpr auto catmull_clark = mesh::scheme::catmull_clark;
constexpr auto doo_sabin = mesh::scheme::doo_sabin;

/// Skips a case.
boost::unit_test::decorator::precondition missing(const char* peer) {
  return boost::unit_test::precondition([peer](boost::unit_test::test_unit_id) {
    boost::test_tools::assertion_result met(false);
    met.message() << peer << " is not installed";
    return met;
  });
}

bool is_manifold(const polygon_mesh<>& m) {
  const mesh::defects found = find_defects(m);
  return found.non_manifold_edges.empty() && found.misoriented_edges.empty() &&
         found.pinched_vertices.empty();
}

std::vector<polygon_mesh<>> tagged_meshes() {
  std::vector<polygon_mesh<>> meshes;
  for (unsigned seed = 0; seed < 6; ++seed) {
    for (const auto& m : {samples::cube(), samples::house(), samples::sheet(4)}) {
      meshes.push_back(samples::with_random_tags(m, seed));
    }
  }
  return meshes;
}

BOOST_AUTO_TEST_CASE(a_cube_gives_the_closed_forms) {
  const auto smooth = subdivide(samples::cube());
  BOOST_TEST(smooth.points_.size() == 26U);
  BOOST_TEST(samples::gap({{5. / 9, 5. / 9, 5. / 9}, {0.75, 0.75, 0}, {0, 0, 1}}, smooth.points_) <
             1e-15);
  const auto cut = subdivide(samples::cube(), {doo_sabin});
  BOOST_TEST(cut.faces_.size() == 26);
  BOOST_TEST(samples::gap({{0.5, 0.5, 1}, {-1, 0.5, -0.5}}, cut.points_) == 0);
}

#ifdef HAVE_OPENSUBDIV
BOOST_AUTO_TEST_CASE(real_meshes_agree_with_opensubdiv, *testing::needs_data()) {
  for (const std::string& path : testing::data_files("meshes")) {
    polygon_mesh<> m = io::read_mesh(path);
    for (auto& crease : m.sharp_.creases) crease.sharpness = float(crease.sharpness);
    const int steps = !m.sharp_.creases.empty() ? 5 : m.faces_.size() < 100 ? 3 : 2;
    const double gap =
        mesh_gap(subdivide(m, {catmull_clark, steps}), peers::opensubdiv_subdivide(m, steps));
    BOOST_TEST(gap < 1e-12, path << ": " << gap);
  }
}

BOOST_AUTO_TEST_CASE(tags_and_defects_agree_with_opensubdiv) {
  for (const auto& meshes : {tagged_meshes(), samples::defective_meshes()}) {
    for (std::size_t i = 0; i < meshes.size(); ++i) {
      const auto ours = subdivide(meshes[i], {catmull_clark, 3});
      // OpenSubdiv averages the sharpness of three fading edges in single precision.
      const bool rounded = !meshes[i].sharp_.creases.empty();
      const double gap = mesh_gap(ours, peers::opensubdiv_subdivide(meshes[i], 3));
      BOOST_TEST(gap < (rounded ? 1e-8 : 1e-12), "mesh " << i << ": " << gap);
    }
  }
}

BOOST_AUTO_TEST_CASE(smooth_limits_and_normals_agree_with_opensubdiv) {
  const auto tips = [](const polygon_mesh<>& m) {
    std::vector<point3> all;
    for (index_t c = 0; c < length(m.faces_.vertices_); ++c) {
      all.push_back(m.points_[m.faces_.vertices_[c]]);
      POINT::add_scaled(all.back(), 1.0, m.normals_.values[m.normals_.at(m.faces_, c)]);
    }
    return all;
  };
  for (const auto& m : {samples::house(), samples::sheet(4), samples::torus(5, 4)}) {
    const auto ours = subdivide(m, {catmull_clark, 2, true});
    const auto theirs = peers::opensubdiv_subdivide(m, 2, true);
    BOOST_TEST(mesh_gap(ours, theirs) < 1e-12);
    BOOST_TEST(samples::gap(tips(ours), tips(theirs)) < 1e-12);
  }
}
#else
BOOST_AUTO_TEST_CASE(agrees_with_opensubdiv, *missing("OpenSubdiv")) {}
#endif

#ifdef HAVE_CGAL
BOOST_AUTO_TEST_CASE(doo_sabin_agrees_with_cgal) {
  const auto m = samples::house();
  BOOST_TEST(mesh_gap(subdivide(m, {doo_sabin, 4}), peers::cgal_doo_sabin(m, 4)) < 1e-12);
}

BOOST_AUTO_TEST_CASE(real_closed_meshes_agree_with_cgal, *testing::needs_data()) {
  for (const char* name : {"bitorus.off", "catmark_torus_creases0.obj", "chamfer-cube.off",
                           "negative_indices.obj", "spot_control_mesh.obj"}) {
    const auto m = io::read_mesh(testing::data_file(text("meshes/", name)));
    const double gap = mesh_gap(subdivide(m, {doo_sabin, 3}), peers::cgal_doo_sabin(m, 3));
    BOOST_TEST(gap < 1e-12, name << ": " << gap);
  }
}
#else
BOOST_AUTO_TEST_CASE(agrees_with_cgal, *missing("CGAL")) {}
#endif

BOOST_AUTO_TEST_CASE(real_meshes_keep_their_euler_characteristic, *testing::needs_data()) {
  for (const std::string& path : testing::data_files("meshes")) {
    const auto m = io::read_mesh(path);
    for (const auto rule : {catmull_clark, doo_sabin}) {
      const auto fine = subdivide(m, {rule, m.faces_.size() < 1000 ? 2 : 1});
      BOOST_TEST(is_manifold(fine) == (is_manifold(m) || rule == doo_sabin), path);
      if (rule == doo_sabin && !is_manifold(m)) continue;
      BOOST_TEST(euler_characteristic(fine) == euler_characteristic(m), path);
    }
  }
}

BOOST_AUTO_TEST_CASE(steps_add_up_and_threads_change_nothing) {
  auto meshes = tagged_meshes();
  meshes.push_back(samples::defective_meshes()[2]);
  for (const auto& m : meshes) {
    for (const auto rule : {catmull_clark, doo_sabin}) {
      const auto at_once = subdivide(m, {rule, 3});
      BOOST_TEST(mesh_gap(subdivide(subdivide(m, {rule, 1}), {rule, 2}), at_once) < 1e-14);
      BOOST_TEST(euler_characteristic(at_once) == euler_characteristic(m));
      const auto shared = subdivide(m, {rule, 3, false, mesh::default_max_faces, 2});
      BOOST_TEST((shared.points_ == at_once.points_ && shared.faces_ == at_once.faces_));
    }
  }
}

BOOST_AUTO_TEST_CASE(defects_are_named_and_stay_within_the_hull) {
  const auto meshes = samples::defective_meshes();
  const mesh::edge fin = find_defects(meshes[0]).non_manifold_edges.at(0);
  BOOST_TEST((fin.low == 0 && fin.high == 1));
  BOOST_TEST(find_defects(meshes[1]).pinched_vertices == std::vector<int>{0});
  BOOST_TEST(find_defects(meshes[1]).unused_vertices == (std::vector<int>{5, 6}));
  BOOST_TEST(find_defects(meshes[4]).misoriented_edges.size() == 4U);
  BOOST_TEST(subdivide(meshes[1], {catmull_clark, 3, true}).points_[0] == meshes[1].points_[0]);
  for (const auto& m : meshes) {
    for (const auto rule : {catmull_clark, doo_sabin}) {
      auto fine = subdivide(m, {rule, 3, true});
      BOOST_CHECK_NO_THROW(validate(fine));
      fine.points_.insert(fine.points_.end(), m.points_.begin(), m.points_.end());
      BOOST_TEST(POINT::extent(fine.points_) <= POINT::extent(m.points_) + 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(doo_sabin_borders_are_chaikin_curves) {
  const polygon_mesh<> square{{{0, 0, 0}, {4, 0, 0}, {4, 4, 1}, {0, 4, 0}}, {{0, 1, 2, 3}}};
  const auto border =
      mesh::subdivide_polygon(square.points_, {2, mesh::polygon_ends::closed}, {{}, 3});
  BOOST_TEST(samples::gap(border, subdivide(square, {doo_sabin, 3}).points_) < 1e-15);
  BOOST_TEST(subdivide(square, {doo_sabin, 0, true}).points_[0] == (point3{0.5, 0.5, 0}));
}

BOOST_AUTO_TEST_CASE(doo_sabin_limits_are_the_centres_of_later_faces) {
  const auto fine = subdivide(samples::house(), {doo_sabin, 4});
  std::vector<point3> centres(fine.faces_.size());
  for (index_t f = 0; f < fine.faces_.size(); ++f) {
    for (const int v : fine.faces_[f]) {
      POINT::add_scaled(centres[f], 1.0 / double(fine.faces_[f].size()), fine.points_[v]);
    }
  }
  BOOST_TEST(samples::gap(subdivide(samples::house(), {doo_sabin, 1, true}).points_, centres) <
             1e-14);
}

BOOST_AUTO_TEST_CASE(a_face_of_very_many_sides_takes_linear_time) {
  constexpr int sides = 20'000;
  polygon_mesh<> disc;
  std::vector<int> rim;
  for (int k = 0; k < sides; ++k) {
    const double angle = 2 * std::acos(-1.0) * k / sides;
    disc.points_.push_back({std::cos(angle), std::sin(angle), 0});
    rim.push_back(k);
  }
  disc.faces_.push_back(rim);
  BOOST_TEST(std::abs(POINT::norm(subdivide(disc, {doo_sabin, 2}).points_[7]) - 0.25) < 1e-10);
  BOOST_TEST(POINT::norm(subdivide(disc, {catmull_clark, 2, true}).points_[sides]) < 1e-12);
  BOOST_TEST(contains(error_of([&] { make_stencils(disc); }), "face 0 has 20000 sides"));
}

/// Two quads in a plane, in two parts; each has an island of texture that is its shape, shifted.
BOOST_AUTO_TEST_CASE(parts_and_textures_follow_their_faces) {
  polygon_mesh<> m{{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {1, 1, 0}, {2, 1, 0}, {9, 9, 0}},
                   {{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 6, 5}}};
  m.texture_ = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {11, 0}, {12, 0}, {12, 1}, {11, 1}},
                {0, 1, 2, 3, 4, 5, 6, 7, -1, -1, -1}};
  m.parts_ = {{1, "", "right", "red"}, {2, "", "bare", "blue"}};
  for (const auto rule : {catmull_clark, doo_sabin}) {
    const auto fine = subdivide(m, {rule, 3});
    BOOST_CHECK_NO_THROW(validate(fine));
    BOOST_TEST_REQUIRE(fine.parts_.size() == 2U);
    BOOST_TEST(fine.parts_[0].material == "red");
    for (int c = 0; c < length(fine.faces_.vertices_); ++c) {
      const int index = fine.texture_.indices[c];
      BOOST_TEST_REQUIRE((index < 0) == (c >= fine.faces_.first_corner(fine.parts_[1].first_face)));
      if (index < 0) continue;
      const bool right = c >= fine.faces_.first_corner(fine.parts_[0].first_face);
      BOOST_TEST_REQUIRE(std::abs(fine.texture_.values[index][0] - (right ? 11.5 : 0.5)) <= 0.5);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_seamless_texture_that_is_the_shape_stays_the_shape) {
  polygon_mesh<> m = samples::sheet(3);
  for (const point3& p : m.points_) m.texture_.values.push_back({p[0], p[1]});
  m.sharp_.boundary = mesh::boundary_rule::edge_and_corner;
  for (const auto rule : {catmull_clark, doo_sabin}) {
    const auto fine = subdivide(m, {rule, 2});
    for (int c = 0; c < length(fine.faces_.vertices_); ++c) {
      const auto& uv = fine.texture_.values[fine.texture_.indices[c]];
      BOOST_TEST_REQUIRE(POINT::distance(uv, fine.points_[fine.faces_.vertices_[c]]) < 1e-15);
    }
  }
}

BOOST_AUTO_TEST_CASE(stencils_serve_after_the_points_move) {
  polygon_mesh<> m = samples::with_random_tags(samples::house(), 2);
  for (const mesh::subdivision_options options : {mesh::subdivision_options{catmull_clark, 2},
                                                  {catmull_clark, 1, true},
                                                  {doo_sabin, 2, true}}) {
    const mesh::stencil_table table = make_stencils(m, options);
    m.points_[3][1] += 2;
    std::vector<point3> applied;
    apply_stencils(table, m.points_, applied);
    const auto expected = subdivide(m, options).points_;
    BOOST_TEST_REQUIRE(applied.size() == expected.size());
    double energy = 0;
    for (std::size_t v = 0; v < applied.size(); ++v) {
      BOOST_TEST_REQUIRE(POINT::distance(applied[v], expected[v]) < 1e-14);
      energy += POINT::dot(applied[v], applied[v]);
    }
    const auto gradient = pull_back(table, applied);
    for (std::size_t v = 0; v < gradient.size(); ++v)
      energy -= POINT::dot(gradient[v], m.points_[v]);
    BOOST_TEST(std::abs(energy) < 1e-11);
    BOOST_TEST(contains(error_of([&] { apply_stencils(table, expected, applied); }), "need 11"));
  }
}

BOOST_AUTO_TEST_CASE(bad_requests_are_refused) {
  const auto refusal = [](const polygon_mesh<>& m, const mesh::subdivision_options& options = {}) {
    return error_of([&] { subdivide(m, options); });
  };
  polygon_mesh<> m = samples::cube();
  BOOST_TEST(
      contains(refusal(m, {catmull_clark, 1000}), "step 11 of 1000 would give 25165824 faces"));
  BOOST_TEST(
      contains(refusal(m, {doo_sabin, 2, false, 97}), "98 faces, more than the limit of 97"));
  BOOST_TEST(subdivide(m, {doo_sabin, 2, false, 98}).faces_.size() == 98);
  BOOST_TEST(contains(refusal(m, {catmull_clark, 1, false, 1 << 30}), "cannot pass 250000000"));
  BOOST_TEST(contains(error_of([&] { make_stencils(m, {catmull_clark, 10}); }), "of 5000000"));
  BOOST_TEST(contains(refusal(m, {catmull_clark, -1}), "negative"));
  BOOST_TEST(contains(refusal({}), "no face"));
  BOOST_TEST(contains(refusal({m.points_, {{0, 1, 8}}}), "face 0 names vertex 8"));
  BOOST_TEST(contains(refusal({m.points_, {{0, 1, 1}}}), "from vertex 1 to itself"));
  m.sharp_.creases = {{0, 6}};
  BOOST_TEST(contains(refusal(m), "vertices 0 and 6"));
  m.points_[2][0] = HUGE_VAL;
  BOOST_TEST(contains(refusal(m), "point 2 is not finite"));
}

BOOST_AUTO_TEST_SUITE_END()
