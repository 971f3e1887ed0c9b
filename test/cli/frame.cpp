#include <galbe/domains/io/text.hpp>

#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(command_frame)

using testing::contains;
using testing::run_galbe;

// (u, u^2) on [-1, 1], then the patch (u, v, u v) on the unit square.
constexpr const char* two_splines =
    "100 1 0 0\n2 0\n3 3\n-1 -1 -1 1 1 1\n-1 1\n0 -1\n1 1\n"
    "200 1 0 0\n3 0\n2 2\n0 0 1 1\n2 2\n0 0 1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 1\n";

testing::outcome eval(std::vector<std::string> options) {
  options.insert(options.begin(), {"eval", "-"});
  return run_galbe(options, two_splines);
}

BOOST_AUTO_TEST_CASE(eval_prints_a_row_per_parameter) {
  BOOST_TEST(eval({"--at", "-0.5", "-.25", "1"}).out == "-0.5 0.25\n-0.25 0.0625\n1 1\n");
  BOOST_TEST(eval({"--samples", "3", "--derivative", "1"}).out == "1 -2\n1 0\n1 2\n");
  BOOST_TEST(eval({"--at", "2", "--outside", "extrapolate"}).out == "2 4\n");
  BOOST_TEST(eval({"--index", "1", "--at", "0.5,0.25"}).out == "0.5 0.25 0.125\n");
  BOOST_TEST(eval({"--index=1", "--samples=2", "--derivative=0,1"}).out ==
             "0 1 0\n0 1 0\n0 1 1\n0 1 1\n");
}

BOOST_AUTO_TEST_CASE(bad_input_gives_status_1_and_no_rows) {
  const auto outside = eval({"--at", "0", "1.5"});
  BOOST_TEST(outside.status == 1);
  BOOST_TEST(outside.out.empty());
  BOOST_TEST(contains(outside.err, "1.5 is outside the domain [-1, 1]"));
  BOOST_TEST(eval({"--at", "0", "--index", "2"}).status == 1);
  BOOST_TEST(contains(run_galbe({"eval", "absent.g2", "--at", "0"}).err, "cannot read absent.g2"));
}

BOOST_AUTO_TEST_CASE(wrong_usage_gives_status_2) {
  for (const std::vector<std::string>& options : {std::vector<std::string>{},
                                                  {"--at", "x"},
                                                  {"--at", "0,0"},
                                                  {"--samples", "0"},
                                                  {"--samples", "1e8"},
                                                  {"--index", "1", "--samples", "3001"},
                                                  {"--samples", "2", "--at", "0"},
                                                  {"--sample", "2"},
                                                  {"extra", "--at", "0"},
                                                  {"--at"}}) {
    const auto result = eval(options);
    BOOST_TEST(result.status == 2);
    BOOST_TEST(contains(result.err, "galbe eval --help"));
  }
  BOOST_TEST(run_galbe({}).status == 2);
  BOOST_TEST(run_galbe({"evaluate"}).status == 2);
}

BOOST_AUTO_TEST_CASE(every_command_has_help_with_an_example) {
  const std::string overview = run_galbe({"--help"}).out;
  BOOST_TEST(contains(overview, "\n  eval "));
  for (const std::string_view line : galbe::io::split_lines(overview)) {
    if (line.substr(0, 2) != "  ") continue;
    const auto name = galbe::io::split_words(line.substr(0, line.find("  ", 2)));
    std::vector<std::string> words(name.begin(), name.end());
    words.emplace_back("--help");
    BOOST_TEST(contains(run_galbe(words).out, "Example:\n  galbe " + words[0]));
  }
}

BOOST_AUTO_TEST_SUITE_END()
