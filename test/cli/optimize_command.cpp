#include <galbe/domains/io/formats.hpp>
#include <galbe/domains/io/points.hpp>
#include <galbe/domains/simulation/journal.hpp>
#include <iterator>
#include <random>
#include <thread>

#include "support/simulations.hpp"
#include "support/testing.hpp"

BOOST_AUTO_TEST_SUITE(optimize_command)

using testing::contains;
using testing::joined;
using testing::read_file;
using words = std::vector<std::string>;

template <class Condition>
bool eventually(Condition met) {
  for (int tries = 0; tries < 30'000 && !met(); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return met();
}

/// Three points whose best ordinates are their abscissas, and a TMPDIR that must end up empty.
struct workshop {
  workshop() { std::filesystem::create_directory(path("tmp")); }

  std::string path(const std::string& name) const { return folder.path(name); }

  words arguments(const words& options, const std::string& before = "") const {
    const std::string script =
        before + "\nexec awk '{ s += ($2 - $1) ^ 2 } END { printf \"%.17g\\n\", s }' \"$1\"";
    return joined(joined({"optimize", "command", shape, "--move", "y"}, options),
                  {"--", "sh", "-c", script, path(""), "{}"});
  }
  words command(const words& options, const std::string& before = "") const {
    return joined({"env", "TMPDIR=" + path("tmp"), testing::galbe_program()},
                  arguments(options, before));
  }
  testing::outcome optimise(const words& options, const std::string& before = "") const {
    return testing::run(command(options, before));
  }

  /// The numbers in a file that simulations append to.
  std::vector<int> noted(const std::string& name) const {
    std::istringstream lines(std::filesystem::exists(path(name)) ? read_file(path(name)) : "");
    return {std::istream_iterator<int>(lines), std::istream_iterator<int>()};
  }
  bool is_clean() const {
    const std::vector<int> processes = noted("pids");
    return std::filesystem::is_empty(path("tmp")) &&
           std::none_of(processes.begin(), processes.end(),
                        [](int number) { return ::kill(number, 0) == 0; });
  }

  testing::scratch_folder folder;
  std::string shape = folder.write("my shape.txt", "0 0.5\n1 0.5\n2 0.5\n");
  std::string hang = "test $GALBE_EVALUATION -lt 6 || { sleep 600 & echo $! >>\"$0/pids\"; wait; }";
};

BOOST_FIXTURE_TEST_CASE(the_best_shape_is_written_within_its_bounds, workshop) {
  const auto ran = optimise({"--budget", "80", "--bounds", "-1=-0.1,1", "--fix", "0", "-o",
                             path("best.csv"), "--plot", path("best.svg")});
  BOOST_TEST_REQUIRE(ran.status == 0, ran.err);
  BOOST_TEST(ran.number("initial_objective") == 2.75);
  BOOST_TEST(std::abs(ran.number("objective") - 0.5) < 1e-5);
  const auto best = galbe::io::read_points(path("best.csv")).points;
  BOOST_TEST((best[0][1] == 0.5 && best[2][0] == 2 && best[2][1] <= 1.5));
  BOOST_TEST(contains(read_file(path("best.svg")), "Convergence"));
  BOOST_TEST(is_clean());
}

BOOST_FIXTURE_TEST_CASE(a_candidate_is_written_like_its_original, workshop) {
  for (const char* content :
       {"x,y\n0,0.5\n1,2\n", "# wing\nx;y\n0,25;0,5\n1;2\n", "0\t1\n1\t2\n\n2\t3\n3\t4\n"}) {
    shape = folder.write("shape.csv", content);
    BOOST_TEST(optimise({"--budget", "1"}, "cp \"$1\" \"$0/seen\"; echo 1; exit").status == 0);
    BOOST_TEST(read_file(path("seen")) == content);
  }
  shape = folder.write("shape.txt", "0 1 # root\n2 3\n");
  optimise({"--budget", "1"}, "cp \"$1\" \"$0/seen\"; echo 1; exit");
  BOOST_TEST(read_file(path("seen")) == "0 1\n2 3\n");
}

BOOST_FIXTURE_TEST_CASE(a_script_is_found_from_the_starting_folder_and_reads_standard_input,
                        workshop) {
  folder.write("count.sh", "wc -l\n");
  const auto ran =
      testing::run({"env", "-C", path(""), testing::galbe_program(), "optimize", "command",
                    "my shape.txt", "--budget", "2", "--", "sh", "count.sh"});
  BOOST_TEST(ran.number("objective") == 3);
}

BOOST_FIXTURE_TEST_CASE(a_surface_moves_by_its_control_points, workshop) {
  shape = folder.write("patch.g2",
                       "200 1 0 0\n3 0\n2 2\n0 0 1 1\n2 2\n0 0 1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n");
  const std::string script = "\"$0\" eval \"$1\" --at 0.5,0.5 | awk '{ print ($3 - 0.1) ^ 2 }'";
  const auto ran = testing::run_galbe({"optimize", "command", shape, "--move", "3:z", "--budget",
                                       "25", "-o", path("best.g2"), "--", "sh", "-c", script,
                                       testing::galbe_program(), "{}"});
  BOOST_TEST_REQUIRE(ran.status == 0, ran.err);
  const auto best =
      std::get<galbe::bspline::nurbs_surface>(galbe::io::read_model(path("best.g2")).shapes[0]);
  BOOST_TEST(std::abs(best.spline_.points_(1, 1)[2] - 0.4) < 1e-3);
  BOOST_TEST(
      contains(testing::run_galbe({"optimize", "command", shape, "--list"}).out, "\n3 1 1 0\n"));

  for (const char* name : {"patch.igs", "patch.stp", "patch.p21"}) {
    galbe::io::write_model(path(name), galbe::io::read_model(shape));
    const auto listed = testing::run_galbe({"optimize", "command", path(name), "--list"});
    BOOST_TEST(contains(listed.out, "\n3 1 1 0\n"), name << ": " << listed.err);
  }
}

BOOST_FIXTURE_TEST_CASE(an_airfoil_keeps_its_abscissas_and_trailing_edge, workshop,
                        *testing::needs_data()) {
  shape = testing::data_file("airfoils/selig/e387.dat");
  const auto ran = optimise({"--budget", "20", "-o", path("best.dat")});
  BOOST_TEST(ran.number("objective") < ran.number("initial_objective"));
  const auto best = galbe::io::read_points(path("best.dat")).points;
  BOOST_TEST_REQUIRE(best.size() == 241U);
  BOOST_TEST(std::abs(best[0][0] - 1) + std::abs(best[0][1]) + std::abs(best[120][0]) < 1e-12);
  BOOST_TEST(best[60][1] > best[180][1]);
}

BOOST_FIXTURE_TEST_CASE(unmet_constraints_give_status_3, workshop) {
  const auto ran = optimise({"--budget", "5", "-o", path("best.txt")}, "echo 1 -1 2; exit");
  BOOST_TEST(ran.status == 3);
  BOOST_TEST(ran.number("violation") == 2);
  BOOST_TEST(std::filesystem::exists(path("best.txt")));
}

BOOST_FIXTURE_TEST_CASE(bad_runs_are_counted_and_their_last_lines_kept, workshop) {
  const auto ran = optimise(
      {"--budget", "20", "--jobs", "2", "--timeout", "1.5", "--max-output", "1", "--journal",
       path("journal")},
      "case $GALBE_EVALUATION in 1) echo mesh tangled >&2; kill -SEGV $$;; 2) echo rubbish; exit;; "
      "3) yes;; 4) sleep 600 & echo $! >>\"$0/pids\"; wait;; 5) echo 0; exit 1;; 6) echo 0 0; "
      "exit;; esac");
  BOOST_TEST(ran.status == 0);
  BOOST_TEST(ran.number("failed_evaluations") == 6);
  BOOST_TEST(ran.number("objective") > 0);
  BOOST_TEST(contains(ran.err, "signal 11\n  | mesh tangled"));
  BOOST_TEST(contains(ran.err, "flooded"));
  BOOST_TEST(contains(read_file(path("journal")), "passed the timeout of 1.5 s"));
  BOOST_TEST(is_clean());
}

BOOST_FIXTURE_TEST_CASE(if_all_fail_the_search_stops_early, workshop) {
  const auto ran =
      optimise({"-o", path("best.txt")}, "echo 1 >>\"$0/runs\"; echo no licence >&2; exit 7");
  BOOST_TEST(ran.status == 1);
  BOOST_TEST(contains(
      ran.err,
      "all 10 evaluations failed; in the first, the simulation exited with status 7\nno licence"));
  BOOST_TEST(noted("runs").size() == 10U);
  BOOST_TEST(!std::filesystem::exists(path("best.txt")));
}

BOOST_FIXTURE_TEST_CASE(ctrl_c_writes_the_best_shape_and_leaves_nothing, workshop) {
  testing::background_job job(command({"--jobs", "2", "-o", path("best.txt")}, hang), path("log"));
  BOOST_TEST_REQUIRE(eventually([&] { return noted("pids").size() == 2; }));
  BOOST_TEST(job.end(SIGINT) == 130);
  BOOST_TEST(is_clean());
  BOOST_TEST(contains(read_file(path("log")), "evaluations: 6\nfailed_evaluations: 0\n"));
  optimise({"--jobs", "2", "--budget", "6", "-o", path("six.txt")});
  BOOST_TEST(read_file(path("best.txt")) == read_file(path("six.txt")));
}

BOOST_FIXTURE_TEST_CASE(kill_9_leaves_nothing_either, workshop) {
  testing::background_job job(command({"--jobs", "3"}, hang), path("log"));
  BOOST_TEST_REQUIRE(eventually([&] { return noted("pids").size() == 3; }));
  job.end(SIGKILL);
  BOOST_TEST(eventually([&] { return is_clean(); }));
}

BOOST_FIXTURE_TEST_CASE(twenty_kills_lose_nothing, workshop) {
  shape = folder.write("long.txt", "0 0\n1 0\n2 0\n3 0\n4 0\n5 0\n6 0\n7 0\n8 0\n9 0\n");
  const std::string note = "echo $GALBE_EVALUATION >>\"$0/runs\"; sleep 0.01";
  const words options{"--budget",  "180",           "--jobs", "3",
                      "--journal", path("journal"), "-o",     path("best.txt")};
  const auto unbroken = optimise({"--budget", "180", "--jobs", "3", "-o", path("unbroken.txt")});
  std::mt19937 random(20);
  std::map<int, galbe::simulation::sample> finished;
  const auto check_no_repeat = [&] {
    for (const int number : noted("runs")) BOOST_TEST(finished.count(number) == 0U);
    std::filesystem::remove(path("runs"));
  };
  for (int round = 0; round < 20; ++round) {
    testing::background_job job(command(options, note), path("log"));
    const std::size_t runs = 1 + random() % 5;
    BOOST_TEST_REQUIRE(eventually([&] { return noted("runs").size() >= runs; }));
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 15'000));
    job.end(SIGKILL);
    check_no_repeat();
    finished = galbe::simulation::parse_journal(read_file(path("journal")), "journal").samples;
  }
  BOOST_TEST(finished.size() >= 10U);
  BOOST_TEST(optimise(options, note).out == unbroken.out);
  check_no_repeat();
  BOOST_TEST(read_file(path("best.txt")) == read_file(path("unbroken.txt")));
}

BOOST_FIXTURE_TEST_CASE(a_journal_of_another_problem_is_refused, workshop) {
  const words options{"--budget", "3", "--journal", path("journal")};
  optimise(options);
  const std::string kept = read_file(path("journal"));
  BOOST_TEST(contains(optimise(options, "true").err, "another problem"));
  BOOST_TEST(contains(optimise(joined(options, {"--bounds", "1"})).err, "another problem"));
  folder.write("my shape.txt", "0 0.5\n1 0.5\n2 0.6\n");
  BOOST_TEST(optimise(options).status == 1);
  BOOST_TEST(read_file(path("journal")) == kept);
}

BOOST_FIXTURE_TEST_CASE(a_journal_that_cannot_grow_is_a_clear_error, workshop) {
  const words options{"--budget", "40", "--journal", path("journal"), "-o", path("best.txt")};
  const auto full =
      testing::run(joined({"sh", "-c", "ulimit -f 4; exec \"$@\"", "sh"}, command(options)));
  BOOST_TEST(full.status == 1);
  BOOST_TEST(contains(full.err, "cannot write the journal"));
  BOOST_TEST(std::filesystem::exists(path("best.txt")));
  BOOST_TEST(optimise(options).out == optimise({"--budget", "40"}).out);
}

BOOST_FIXTURE_TEST_CASE(mistakes_cost_no_simulation, workshop) {
  const std::vector<std::pair<words, int>> mistakes{
      {{"--fix", "a"}, 2},     {{"--bounds", "1,2,3"}, 2},      {{"--lattice", "3"}, 2},
      {{"--solver", "x"}, 2},  {{"--fix", "all"}, 1},           {{"--fix", "3"}, 1},
      {{"-o", "best.obj"}, 1}, {{"--journal", path("no/j")}, 1}};
  for (const auto& [options, status] : mistakes) {
    BOOST_TEST(optimise(options, "echo 1 >>\"$0/runs\"").status == status, options[0]);
  }
  BOOST_TEST(noted("runs").empty());
  BOOST_TEST(testing::run_galbe({"optimize", "command", shape}).status == 2);
}

auto needs_mpi() {
#ifdef GALBE_HAVE_MPI
  return testing::needs_program("mpirun");
#else
  return testing::needs_program("a build with MPI");
#endif
}

BOOST_FIXTURE_TEST_CASE(ranks_give_the_same_result_as_jobs, workshop, *needs_mpi()) {
  const std::string script =
      "test $GALBE_EVALUATION != 4 || exit 1; test -z \"$OMPI_COMM_WORLD_RANK\" || exit 2";
  const auto by_jobs = optimise({"--budget", "31", "--jobs", "3", "-o", path("jobs.txt")}, script);
  const auto by_ranks =
      testing::run(joined(testing::under_mpirun(3, testing::galbe_program(), path("")),
                          arguments({"--budget", "31", "-o", path("ranks.txt")}, script)));
  BOOST_TEST_REQUIRE(by_ranks.status == 0, by_ranks.err);
  BOOST_TEST(by_ranks.out == by_jobs.out);
  BOOST_TEST(by_ranks.number("failed_evaluations") == 1);
  BOOST_TEST(read_file(path("ranks.txt")) == read_file(path("jobs.txt")));
}

BOOST_FIXTURE_TEST_CASE(ctrl_c_under_mpirun_writes_the_best_shape, workshop, *needs_mpi()) {
  testing::background_job job(joined(testing::under_mpirun(2, testing::galbe_program(), path("")),
                                     arguments({"-o", path("best.txt")}, hang)),
                              path("log"));
  BOOST_TEST_REQUIRE(eventually([&] { return noted("pids").size() == 2; }));
  job.end(SIGINT);
  BOOST_TEST(eventually([&] { return is_clean(); }));
  BOOST_TEST(std::filesystem::exists(path("best.txt")));
}

BOOST_AUTO_TEST_SUITE_END()
