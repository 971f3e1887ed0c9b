#include <cmath>
#include <galbe/modules/core/text.hpp>

#include "support/testing.hpp"

BOOST_FIXTURE_TEST_SUITE(fit_command, testing::scratch_folder)

using galbe::text;
using testing::contains;

testing::outcome fit_input(const std::string& points, std::vector<std::string> words) {
  words.insert(words.begin(), {"fit", "-"});
  return testing::run_galbe(words, points);
}

std::string ring_text() {
  std::string rows;
  for (int i = 0; i < 40; ++i)
    rows += text(std::cos(i * M_PI / 20), ' ', std::sin(i * M_PI / 20), '\n');
  return rows;
}

/// z = x y on 6 rows of 5 points, parted by `gap`.
std::string saddle_text(const char* gap) {
  std::string rows;
  for (int k = 0; k < 30; ++k)
    rows += text(k / 5, ' ', k % 5, ' ', k / 5 * (k % 5), '\n', k % 5 == 4 ? gap : "");
  return rows;
}

BOOST_AUTO_TEST_CASE(a_closed_fit_is_reported_written_and_drawn) {
  const auto run =
      fit_input("<Ring & co>\n" + ring_text(),
                {"--points", "12", "--closed", "-o", path("c.g2"), "--plot", path("c.svg")});
  BOOST_TEST(run.status == 0, run.err);
  BOOST_TEST(run.number("data_points") == 40);
  BOOST_TEST(run.number("control_points") == 12);
  BOOST_TEST(run.number("max_error") < 2e-4);
  BOOST_TEST(run.number("rms_error") < run.number("max_error"));
  const auto rows = testing::run_galbe({"eval", path("c.g2"), "--samples", "9"}).rows();
  BOOST_TEST(rows.size() == 9U);
  for (const auto& p : rows) BOOST_TEST(std::abs(std::hypot(p[0], p[1]) - 1) < 2e-4);
  BOOST_TEST(contains(testing::read_file(path("c.svg")), "&#60;Ring &#38; co"));
}

BOOST_AUTO_TEST_CASE(the_error_is_the_distance_to_the_curve_not_to_a_parameter) {
  const auto run = fit_input("0 0\n1 0.5\n9 0\n", {"--points", "2", "--degree", "1", "--linear"});
  BOOST_TEST(std::abs(run.number("max_error") - 0.5) < 1e-14);
}

BOOST_AUTO_TEST_CASE(parameters_weights_and_conditions_reach_the_fit) {
  const auto run = fit_input("t,x,y,w\n0,0,0,1\n1,1,4,3\n1,1,0,1\n4,2,0,1\n",
                             {"--points", "3", "--degree", "1", "--parameters", "given",
                              "--weights", "--fix", "-1,1,7", "-o", path("w.g2")});
  BOOST_TEST(run.status == 0, run.err);
  const auto rows = testing::run_galbe({"eval", path("w.g2"), "--at", "1", "4"}).rows();
  BOOST_TEST(std::abs(rows.at(0).at(1) - 3) < 1e-14);
  BOOST_TEST(rows.at(1).at(1) == 7);
}

BOOST_AUTO_TEST_CASE(surfaces_come_from_grids_and_scattered_points) {
  using words = std::vector<std::string>;
  for (const auto& [gap, request, count] : std::vector<std::tuple<const char*, words, int>>{
           {"\n", {"--grid", "--interpolate"}, 30},
           {"", {"--grid", "--rows", "6", "--points", "3,2", "--degree", "2,1"}, 6},
           {"\n", {"--grid", "--tol", "1e-6"}, 16},
           {"", {"--scattered", "--points", "4"}, 16},
           {"", {"--scattered", "--points", "9"}, 81},
           {"", {"--scattered", "--tol", "1e-4"}, 16}}) {
    const auto run = fit_input(saddle_text(gap), request);
    BOOST_TEST(run.status == 0, run.err);
    BOOST_TEST(run.number("control_points") == count);
    BOOST_TEST(run.number("max_error") < (count == 81 ? 1e-2 : 1e-4));
  }
}

BOOST_AUTO_TEST_CASE(a_missed_tolerance_still_writes_the_best_fit) {
  const auto run =
      fit_input(saddle_text("") + "2 2 9\n", {"--scattered", "--tol", "1e-3", "-o", path("s.g2")});
  BOOST_TEST(run.status == 3);
  BOOST_TEST(run.number("max_error") > 1e-3);
  BOOST_TEST(contains(testing::read_file(path("s.g2")), "200 1 0 0"));
}

BOOST_AUTO_TEST_CASE(wrong_usage_and_bad_data_have_their_own_status) {
  for (const std::vector<std::string>& words :
       std::vector<std::vector<std::string>>{{},
                                             {"--points", "5", "--tol", "1"},
                                             {"--tol", "0"},
                                             {"--points", "4,4"},
                                             {"--points", "1000001"},
                                             {"--tol", "1", "--smooth", "1"},
                                             {"--points", "5", "--fix", "1,2"},
                                             {"--grid", "--interpolate"}}) {
    BOOST_TEST(fit_input(ring_text(), words).status == 2);
  }
  const std::string kept = write("kept.g2", "precious");
  const auto run = fit_input("0 0\n1 x\n", {"--interpolate", "-o", kept});
  BOOST_TEST(run.status == 1);
  BOOST_TEST(contains(run.err, "line 2"));
  BOOST_TEST(testing::read_file(kept) == "precious");
}

BOOST_AUTO_TEST_CASE(both_airfoil_layouts_give_the_same_fit, *testing::needs_data()) {
  for (const std::string layout : {"selig", "lednicer"}) {
    const auto run =
        testing::run_galbe({"fit", testing::data_file("airfoils/" + layout + "/clarky.dat"),
                            "--tol", "2e-4", "-o", path(layout + ".g2")});
    BOOST_TEST(run.number("data_points") == 121);
  }
  BOOST_TEST(testing::read_file(path("selig.g2")) == testing::read_file(path("lednicer.g2")));
}

BOOST_AUTO_TEST_SUITE_END()
