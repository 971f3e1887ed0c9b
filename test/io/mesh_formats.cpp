#include <cstring>
#include <galbe/domains/io/mesh_formats.hpp>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(mesh_formats)

using namespace galbe;
using testing::contains;

const std::string square = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

std::string refusal(const std::string& content) {
  return testing::error_of([&] { io::parse_mesh(content, "m"); });
}

BOOST_AUTO_TEST_CASE(obj_takes_negative_indices_bare_normals_and_continued_lines) {
  const auto m = io::parse_obj(
      square + "vn 0 0 1\nf -4//1 -3//-1 \\\n -2//1\\\n-1//1 # a quad\nv 2 2 2 1\nf 1/ 2 -1\n",
      "m");
  BOOST_TEST((m.faces_ == mesh::face_list{{0, 1, 2, 3}, {0, 1, 4}}));
  BOOST_TEST(m.normals_.indices == (std::vector<int>{0, 0, 0, 0, -1, -1, -1}));
  BOOST_TEST(m.texture_.values.empty());
}

BOOST_AUTO_TEST_CASE(obj_keeps_names_textures_and_tags) {
  const std::string content =
      "mtllib my colours.mtl\n" + square +
      "vt 0 0.1\nvt 1 1\nf 1 2 3\no body #1\ng left wing\nusemtl r\xC3\xA9sine\ns 1\n"
      "f 1/1 3/2 4/1\nt interpolateboundary 1/0/0 1\nt crease 2/1/0 0 2 4.7\nt corner 1/1/0 3 10\n";
  const auto m = io::parse_obj(content, "m");
  BOOST_TEST(m.parts_.at(0).first_face == 1);
  BOOST_TEST(m.parts_.at(0).group == "left wing");
  BOOST_TEST((m.sharp_ ==
              mesh::sharp_features{{{0, 2, 4.7}}, {{3}}, mesh::boundary_rule::edge_and_corner}));
  BOOST_TEST(io::format_obj(m) == content);
  const auto listed = io::parse_obj(square + "f 1 2 3\nt crease 4/2/0 0 1 1 2 0.5 2\n", "m");
  BOOST_TEST((listed.sharp_ == mesh::sharp_features{{{0, 1, 0.5}, {1, 2, 2}}}));
}

BOOST_AUTO_TEST_CASE(what_is_dropped_is_reported_once) {
  std::vector<std::string> warnings;
  const auto m =
      io::parse_obj(square + "l 1 2\nl 2 3\nf 1 2 3 3\nf 1 2 1\nt hole 1/0/0 0\n", "m", &warnings);
  BOOST_TEST((m.faces_ == mesh::face_list{{0, 1, 2}}));
  BOOST_TEST_REQUIRE(warnings.size() == 4U);
  BOOST_TEST(contains(warnings[0], "m, line 5: lines that start with \"l\""));
}

BOOST_AUTO_TEST_CASE(off_takes_the_layouts_in_use) {
  const std::string points = "0 0 0\n1 0 0\n0 1 0\n";
  for (const std::string& content :
       {"OFF\n3 1 0\n" + points + "3 0 1 2", "# note\nOFF 3 1\n" + points + "3\n0\n1\n2\n",
        "OFF3 1 0\n" + points + "3 0 1 2 255 0 0\n", "3 1 3\n\n" + points + "3 0 1 2 # face\n",
        std::string("COFF\n3 1 0\n0 0 0 1 1 1 1\n1 0 0 1 1 1 1\n0 1 0 1 1 1 1\n3 0 1 2\n")}) {
    BOOST_TEST(io::format_off(io::parse_off(content, "m")) ==
               "OFF\n3 1 0\n" + points + "3 0 1 2\n");
  }
}

BOOST_AUTO_TEST_CASE(errors_name_the_line_and_the_cause) {
  BOOST_TEST(contains(refusal(square + "f 1 2 5\n"), "m, line 5: vertex 5"));
  BOOST_TEST(contains(refusal(square + "f 0 1 2\n"), "counts from 1"));
  BOOST_TEST(contains(refusal(square + "f 1 2 -5\n"), "index -5"));
  BOOST_TEST(contains(refusal(square + "f 1 2 99999999999\n"), "too large"));
  BOOST_TEST(contains(refusal(square + "vt 0 0\nf 1/1 2/1 3/2\n"), "texture vertex 2"));
  BOOST_TEST(contains(refusal(square + "f 1 2 3\nt crease 2/1/0 0 1\n"), "line 6"));
  BOOST_TEST(contains(refusal(square + "f 1 2 3\nt corner 1/1/0 4 1\n"), "line 6"));
  BOOST_TEST(contains(refusal("v 0,5 1 2\n"), "decimal point"));
  BOOST_TEST(contains(refusal("v nan 1 2\n"), "not a finite number"));
  BOOST_TEST(contains(refusal("v 1 2\n"), "needs 3 numbers"));
  BOOST_TEST(contains(refusal(square), "no face"));
  BOOST_TEST(contains(refusal("OFF\n2000000000000 1 0\n0 0 0\n"), "ends before vertex 1"));
  BOOST_TEST(contains(refusal("OFF\n1 1 0\n0 0 0\n3 0 1 2\n"), "line 4: vertex 1"));
  BOOST_TEST(contains(refusal("4OFF\n"), "three dimensions"));
  BOOST_TEST(contains(refusal("OFF BINARY\n"), "binary"));
}

BOOST_AUTO_TEST_CASE(stl_covers_a_concave_face_once) {
  mesh::polygon_mesh<> m{{{2, 0, 0}, {2, 1, 0}, {1, 1, 0}, {1, 2, 0}, {0, 2, 0}, {0, 0, 0}},
                         {{0, 1, 2, 3, 4, 5}}};
  const std::string bytes = io::format_stl(m);
  BOOST_TEST_REQUIRE(bytes.size() == 84U + 4 * 50);
  BOOST_TEST(bytes[80] == 4);
  double area = 0;
  for (int facet = 0; facet < 4; ++facet) {
    std::array<float, 12> x{};
    std::memcpy(x.data(), bytes.data() + 84 + 50 * facet, sizeof x);
    BOOST_TEST(x[2] >= 0);
    area += std::abs((x[6] - x[3]) * (x[10] - x[4]) - (x[7] - x[4]) * (x[9] - x[3])) / 2;
  }
  BOOST_TEST(area == 3);
  m.points_[0][0] = 1e40;
  BOOST_TEST(contains(testing::error_of([&] { io::format_stl(m); }), "single precision"));
}

BOOST_AUTO_TEST_CASE(real_files_read_back_exactly, *testing::needs_data()) {
  const testing::scratch_folder folder;
  for (const std::string& path : testing::data_files("meshes")) {
    std::vector<std::string> warnings;
    const auto m = io::read_mesh(path, &warnings);
    // The creased torus names normals that it does not hold.
    BOOST_TEST(warnings.size() == (m.sharp_.creases.empty() ? 0U : 1U), path);
    for (const char* name : {"copy.OBJ", "copy.off"}) {
      io::write_mesh(folder.path(name), m);
      const auto copy = io::read_mesh(folder.path(name));
      BOOST_TEST((copy.points_ == m.points_ && copy.faces_ == m.faces_), path);
    }
    BOOST_TEST(io::format_obj(io::read_mesh(folder.path("copy.OBJ"))) == io::format_obj(m), path);
  }
  BOOST_TEST(
      io::read_mesh(testing::data_file("meshes/inspired_mesh_quads_Smooth.off")).faces_.size() ==
      1838);
}

BOOST_AUTO_TEST_SUITE_END()
