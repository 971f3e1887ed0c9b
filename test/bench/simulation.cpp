// With no argument: what the workers gain, and Galbe's own cost. "naca", "sections" and "methods"
// count XFOIL runs instead, and take minutes; "make bench-xfoil" runs all three.
#include <ctime>
#include <galbe/domains/io/airfoil.hpp>
#include <galbe/domains/io/files.hpp>
#include <galbe/simulation.hpp>

#include "bench/bench.hpp"
#include "support/simulations.hpp"

namespace {

using namespace galbe;
using namespace galbe::simulation;
using words = std::vector<std::string>;

template <class Work>
double seconds_once(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

bool is_installed(const char* program) {
  try {
    return !find_program(program).empty();
  } catch (const simulation_error&) {
    std::printf("skipped: needs %s\n", program);
    return false;
  }
}

/// Moves a sphere towards a bumpy one, and keeps its mean radius. The budget of the default method
/// takes it well into the finest level.
void measure_lattice() {
  std::vector<linalg::point> sphere;
  for (int i = 0; i < 200; ++i) {
    const double z = 1 - (i + 0.5) / 100, r = std::sqrt(1 - z * z);
    sphere.push_back({r * std::cos(2.4 * i), r * std::sin(2.4 * i), z});
  }
  const deformation lattice = deformation::in_lattice(sphere, {4, 4, 4});
  problem task = lattice.task({{}, {{{}, -0.3, 0.3}}});
  std::clock_t simulating = 0;
  task.evaluate = [&](const candidate& next) {
    simulating -= std::clock();
    const std::vector<linalg::point> moved = lattice.points(next.x);
    evaluation result{0, {1}};
    for (index_t i = 0; i < length(moved); ++i) {
      const double radius = std::hypot(moved[i][0], moved[i][1], moved[i][2]);
      const double bump = std::sin(3 * sphere[i][0]) * std::cos(2 * sphere[i][1] + sphere[i][2]);
      result.objective += std::pow(radius - 1 - 0.2 * bump, 2);
      result.constraints[0] -= radius / length(moved);
    }
    simulating += std::clock();
    return result;
  };
  std::printf(
      "The search's own CPU time an evaluation: a mesh's %zu variables, bounded, and a "
      "constraint\n",
      task.start.size());
  const auto show = [&](const char* name, const search_options& options) {
    simulating = 0;
    const std::clock_t start = std::clock();
    const double count = length(minimize(task, options).samples);
    const double own = 1e3 * double(std::clock() - start - simulating) / CLOCKS_PER_SEC / count;
    std::printf("  %s, %.0f evaluations: %.2f ms (target 5%s)\n", name, count, own,
                own < 5 ? "" : ", MISSED");
  };
  show("multilevel", {1200});
  show("fixed", {500, 1, 1, parameterization::fixed});
}

void measure_workers() {
  const scratch_folder folder;
  const char* given = std::getenv("GALBE_PROGRAM");
  const std::string galbe = find_program(given != nullptr ? given : "./galbe");
  std::string line;
  for (int i = 0; i < 50; ++i) line += text(i / 49.0, " 0\n");
  const std::string shape = folder.write("line.txt", line);
  const auto seconds = [&](const words& launch, const words& options, const words& simulation) {
    const words all =
        testing::joined(testing::joined(launch, {"optimize", "command", shape}), options);
    return seconds_once([&] {
      testing::background_job job(testing::joined(all, simulation), folder.path() + "/log");
      if (job.end(0) != 0) fail(io::read_bytes(folder.path() + "/log"));
    });
  };
  const char* misfit = "{ s += ($2 - sin(5 * $1)) ^ 2 } END { print s }";
  const words quick{"--", "awk", misfit, "{}"};
  const words slow{"--", "sh", "-c", "sleep 0.2; exec awk \"$0\"", misfit};
  const double own =
      seconds({galbe}, {"--budget", "200", "--journal", folder.path() + "/journal"}, quick);
  std::printf(
      "An evaluation with a journal, 24 variables, and awk as the simulation\n  %.2f ms in all "
      "(target 5%s)\n",
      own / 0.2, own / 0.2 < 5 ? "" : ", MISSED");

  const double alone = seconds({galbe}, {"--budget", "128"}, slow);
  bench::compare("128 simulations of 0.2 s, --jobs 8", "s",
                 seconds({galbe}, {"--budget", "128", "--jobs", "8"}, slow),
                 {{"one worker", alone}}, 6.5);
#ifdef GALBE_HAVE_MPI
  if (!is_installed("mpirun")) return;
  bench::compare("The same, 8 MPI ranks, with their start-up", "s",
                 seconds(testing::under_mpirun(8, galbe, folder.path()), {"--budget", "128"}, slow),
                 {{"one worker", alone}}, 6.5);
#endif
}

std::vector<linalg::point> section_named(const std::string& name) {
  if (name == "naca2412") return naca_section("2412");
  return io::read_airfoil(bench::data_file("airfoils/selig/" + name + ".dat")).points;
}

double best_within(const search_result& result, std::size_t runs) {
  double best = HUGE_VAL;
  for (std::size_t i = 0; i < std::min(runs, result.samples.size()); ++i) {
    best = std::fmin(best, result.samples[i].result.objective);
  }
  return best;
}

/// The mean drag by a new, more patient XFOIL run on the file as written.
double confirmed_drag(const airfoil_problem& airfoil, const design& x,
                      const std::vector<operating_point>& points) {
  const scratch_folder folder;
  const std::string path = folder.path() + "/best.dat";
  write_section(path, "Best", airfoil.points(x), airfoil.curve(x));
  double sum = 0;
  for (const operating_point& point : points)
    sum += run_xfoil(io::read_bytes(path), point, {"xfoil", 9, 200}).cd;
  return sum / length(points);
}

void measure_naca() {
  const airfoil_problem airfoil(naca_section("2412"), {{{0.7, 1e6}}});
  const search_result result = minimize(airfoil.task(), {1000});
  std::printf(
      "NACA 2412, Re 1e6, CL 0.7: CD by XFOIL runs (targets 0.0051 at 200, 0.0047 at 1000)\n");
  for (const int runs : {1, 50, 100, 200, 500, 1000})
    std::printf("  %4d %.6f\n", runs, best_within(result, runs));
  std::printf("  confirmed %.6f; %zu runs, %d failed\n",
              confirmed_drag(airfoil, result.best.x, {{0.7, 1e6}}), result.samples.size(),
              result.failed_evaluations);
}

void measure_sections() {
  const std::vector<operating_point> points{{0.4, 1e6}, {0.6, 1e6}, {0.8, 1e6}};
  std::printf(
      "Mean CD at CL 0.4, 0.6 and 0.8, Re 1e6, 60 evaluations: before, after, confirmed, failed\n");
  for (const char* name : {"ag09", "clarky", "df102", "e228", "e387", "fx61147", "goe796", "hq3015",
                           "rae2822", "sd7062"}) {
    const airfoil_problem airfoil(section_named(name), {points});
    const search_result result = minimize(airfoil.task(), {60});
    std::printf("  %-8s %.6f %.6f %.6f %d\n", name, result.samples[0].result.objective,
                result.best.result.objective, confirmed_drag(airfoil, result.best.x, points),
                result.failed_evaluations);
  }
}

void measure_methods() {
  std::printf("CD after 50 and 150 runs, mean of 3 seeds: fixed, multilevel, adaptive\n");
  const std::vector<std::pair<const char*, operating_point>> cases{
      {"naca2412", {0.7, 1e6}}, {"e387", {0.8, 3e5}}, {"clarky", {0.4, 2e6}}};
  for (const auto& [name, point] : cases) {
    const problem task = airfoil_problem(section_named(name), {{point}}).task();
    std::printf("  %-8s", name);
    for (const auto method :
         {parameterization::fixed, parameterization::multilevel, parameterization::adaptive}) {
      double early = 0;
      double late = 0;
      for (unsigned seed = 1; seed <= 3; ++seed) {
        const search_result result = minimize(task, {150, 1, seed, method});
        early += best_within(result, 50) / 3;
        late += best_within(result, 150) / 3;
      }
      std::printf("   %.6f %.6f", early, late);
    }
    std::printf("\n");
  }
}

}  // namespace

int main(int argc, char** argv) try {
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  if (argc == 1) {
    measure_lattice();
    measure_workers();
  }
  for (const std::string& part : words(argv + 1, argv + argc)) {
    if (!is_installed("xfoil")) break;
    if (part == "naca") {
      measure_naca();
    } else if (part != "sections" && part != "methods") {
      fail("unknown part ", part);
    } else if (bench::data_file("").empty()) {
      std::printf("skipped: %s needs GALBE_TEST_DATA\n", part.c_str());
    } else {
      part == "sections" ? measure_sections() : measure_methods();
    }
  }
} catch (const std::exception& cause) {
  std::fprintf(stderr, "%s\n", cause.what());
  return 1;
}
