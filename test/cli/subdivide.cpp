#include <galbe/domains/io/mesh_formats.hpp>

#include "support/sample_meshes.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(subdivide_command)

using namespace galbe;
using testing::contains;

struct workshop {
  testing::scratch_folder folder;

  /// Subdivides `input`, given on standard input, into the file `output`.
  testing::outcome run(const std::string& input, const std::string& output,
                       std::vector<std::string> options) const {
    options.insert(options.begin(), {"subdivide", "-", "-o", folder.path(output), "--scheme"});
    return testing::run_galbe(options, input);
  }
  std::string read(const std::string& name) const { return testing::read_file(folder.path(name)); }

  const std::string cube = io::format_off(samples::cube());
  const std::string square = "0 0\n4 0\n4 4\n0 4\n";
};

BOOST_FIXTURE_TEST_CASE(meshes_go_to_each_format, workshop) {
  const auto smooth = run(
      cube, "a.obj", {"catmull-clark", "--steps", "2", "--limit", "--plot", folder.path("a.svg")});
  BOOST_TEST(smooth.out == "vertices: 98\nfaces: 96\n");
  BOOST_TEST(smooth.err == "");
  const auto m = io::read_mesh(folder.path("a.obj"));
  BOOST_TEST(std::abs(m.points_[6][0] - 0.5) < 1e-15);
  BOOST_TEST(m.normals_.values.size() == 98U);
  BOOST_TEST(contains(read("a.svg"), "control mesh"));
  BOOST_TEST(run(cube, "a.STL", {"doo-sabin"}).out == "vertices: 24\nfaces: 26\n");
  BOOST_TEST(read("a.STL").size() == 84U + 44 * 50);
}

BOOST_FIXTURE_TEST_CASE(the_boundary_rule_decides_the_corners, workshop) {
  const std::string quad = "v 0 0 0\nv 8 0 0\nv 8 8 0\nv 0 8 0\nf 1 2 3 4\n";
  run(quad, "a.off", {"catmull-clark"});
  BOOST_TEST(contains(read("a.off"), "9 4 0\n1 1 0\n"));
  run(quad, "a.off", {"catmull-clark", "--boundary", "edge-and-corner"});
  BOOST_TEST(contains(read("a.off"), "9 4 0\n0 0 0\n"));
}

BOOST_FIXTURE_TEST_CASE(non_manifold_places_are_named, workshop) {
  const auto defective = samples::defective_meshes();
  const auto fin = run(io::format_obj(defective[0]), "a.obj", {"catmull-clark"});
  BOOST_TEST(fin.status == 0);
  BOOST_TEST(contains(fin.err, "non-manifold edges: 1, the first between vertices 1 and 2"));
  BOOST_TEST(
      contains(run(io::format_obj(defective[1]), "a.obj", {"doo-sabin"}).err, "is vertex 1"));
  BOOST_TEST(contains(run(io::format_obj(defective[4]), "a.obj", {"doo-sabin"}).err, "wind"));
}

BOOST_FIXTURE_TEST_CASE(polygons_are_open_closed_or_keep_their_ends, workshop) {
  BOOST_TEST(run(square, "a.dat", {"chaikin"}).out == "vertices: 6\nfaces: 0\n");
  BOOST_TEST(read("a.dat") == "1 0\n3 0\n4 1\n4 3\n3 4\n1 4\n");
  run(square, "a.dat", {"chaikin", "--keep-ends"});
  BOOST_TEST(read("a.dat") == "0 0\n1 0\n3 0\n4 1\n4 3\n3 4\n1 4\n0 4\n");
  run(square + "0 0\n", "a.csv", {"chaikin", "--closed", "--steps", "0", "--limit"});
  BOOST_TEST(read("a.csv") == "x,y\n2,0\n4,2\n2,4\n0,2\n");
  run(square, "a.dat", {"uniform", "--closed", "--plot", folder.path("a.svg")});
  BOOST_TEST(read("a.dat") == "2 0\n3.5 0.5\n4 2\n3.5 3.5\n2 4\n0.5 3.5\n0 2\n0.5 0.5\n");
  BOOST_TEST(contains(read("a.svg"), "control polygon"));
}

BOOST_FIXTURE_TEST_CASE(grids_come_as_points_or_as_meshes, workshop) {
  const std::string tube = "0 0 0\n4 0 0\n0 4 0\n\n0 0 2\n4 0 2\n0 4 2\n";
  BOOST_TEST(run(tube, "a.obj", {"uniform", "--grid", "--degree", "1,2", "--closed-v"}).out ==
             "vertices: 18\nfaces: 12\n");
  BOOST_TEST(contains(read("a.obj"), "v 3 1 1\n"));
  run(tube, "a.dat", {"uniform", "--rows", "2", "--degree", "1,2"});
  BOOST_TEST(contains(read("a.dat"), "1 3 0\n\n1 0 1\n"));
  BOOST_TEST(run(io::format_obj(samples::torus(5, 3)), "a.off", {"uniform", "--degree", "5"}).out ==
             "vertices: 60\nfaces: 60\n");
  BOOST_TEST(run(io::format_off(samples::sheet(4)), "a.off", {"chaikin"}).out ==
             "vertices: 36\nfaces: 25\n");
  BOOST_TEST(contains(run(cube, "a.off", {"uniform"}).err, "not a grid"));
  BOOST_TEST(contains(run(tube + "1 1 1\n", "a.off", {"uniform", "--grid"}).err, "row 2"));
}

BOOST_FIXTURE_TEST_CASE(a_refusal_leaves_the_output_alone, workshop) {
  folder.write("kept.obj", "old");
  const auto huge = run(cube, "kept.obj", {"catmull-clark", "--steps", "40"});
  BOOST_TEST(huge.status == 1);
  BOOST_TEST(contains(huge.err, "limit of 20000000"));
  BOOST_TEST(read("kept.obj") == "old");
  BOOST_TEST(contains(run(square, "a.dat", {"chaikin", "--steps", "99"}).err, "edges, more than"));
  BOOST_TEST(contains(run(cube, "a.obj", {"doo-sabin", "--max-faces", "25"}).err, "26 faces"));
  BOOST_TEST(contains(run(square, "a.dat", {"uniform", "--degree", "4"}).err, "at least 5"));
  BOOST_TEST(contains(run(cube, "a.ply", {"doo-sabin"}).err, ".obj, .off and .stl"));
  BOOST_TEST(run(square, "a.dat", {"uniform", "--degree", "101"}).status == 2);
  BOOST_TEST(run(cube, "a.obj", {"catmull-clark", "--closed"}).status == 2);
  BOOST_TEST(run(cube, "a.obj", {"loop"}).status == 2);
}

BOOST_FIXTURE_TEST_CASE(every_real_mesh_works, workshop, *testing::needs_data()) {
  for (const std::string& path : testing::data_files("meshes")) {
    const auto control = io::read_mesh(path);
    for (const char* scheme : {"catmull-clark", "doo-sabin"}) {
      const auto done = testing::run_galbe(
          {"subdivide", path, "--scheme", scheme, "--limit", "-o", folder.path("a.obj")});
      BOOST_TEST_REQUIRE(done.status == 0, path << ": " << done.err);
      const auto fine = io::read_mesh(folder.path("a.obj"));
      BOOST_TEST(fine.faces_.size() == done.number("faces"));
      BOOST_TEST(fine.texture_.values.empty() == control.texture_.values.empty(), path);
      BOOST_TEST(fine.material_libraries_ == control.material_libraries_);
      BOOST_TEST(fine.parts_.empty() == control.parts_.empty(), path);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
