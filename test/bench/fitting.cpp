#include <filesystem>
#include <galbe/fitting.hpp>

#include "bench/bench.hpp"

namespace {

using namespace galbe;

/// The two numbers that the SciPy script prints; none if it cannot run. `words` is for the shell.
std::optional<std::array<double, 2>> ask_scipy(const std::string& words) {
  const std::string command =
      R"("${PEER_PYTHON:-python3}" "$GALBE_SOURCE/test/bench/fitting_peer.py" )" + words +
      " 2>/dev/null";
  std::FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) return std::nullopt;
  std::array<double, 2> answer{};
  const int found = std::fscanf(pipe, "%lf %lf", &answer[0], &answer[1]);
  if (pclose(pipe) == 0 && found == 2) return answer;
  std::puts("(SciPy skipped: $PEER_PYTHON does not have it)");
  return std::nullopt;
}

/// Returns whether the peer agrees.
bool least_squares_row(index_t count, bool with_peer) {
  const std::vector<double> u = BSPLINE::evenly_spaced(0.0, 1.0, count);
  std::vector<double> xyz;
  for (const double t : u) xyz.insert(xyz.end(), {std::cos(20 * t), std::sin(31 * t), t * t});
  std::vector<double> breaks = BSPLINE::evenly_spaced(0.0, 1.0, count / 10'000 - 2);
  for (double& knot : breaks) knot = std::pow(knot, 1.5);
  const std::vector<double> knots = BSPLINE::clamped_knots(3, breaks);
  bspline::fit_conditions<double> conditions;
  conditions.fixed_ends = false;
  bspline::dynamic_curve c;
  const double seconds = bench::seconds([&] {
    c = bspline::least_squares({u.data(), xyz.data(), count, 3}, 3, knots, conditions);
  });
  const auto scipy = with_peer ? ask_scipy("least-squares") : std::nullopt;
  std::vector<bench::figure> peers;
  if (scipy) peers.push_back({"SciPy make_lsq_spline", (*scipy)[0] * 1e9 / double(count)});
  bench::compare(
      text("least squares, cubic, 3D, ", count, " points, ", c.points_.size(), " control points"),
      "ns a point", seconds * 1e9 / double(count), peers, 3);
  return !scipy || std::abs((*scipy)[1] - c.points_[50][0]) < 1e-10;
}

/// Returns whether every fit is within the tolerance.
bool airfoil_rows(const std::string& folder) {
  double files = 0, control_points = 0, total = 0, slowest = 0, worst = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    bspline::fit_result fitted;
    const double seconds = bench::seconds(
        [&] { fitted = bspline::fit_to_tolerance(io::read_points(entry.path()).points, 2e-4); }, 0);
    files += 1;
    control_points += double(fitted.curve.points_.size());
    total += seconds;
    slowest = std::max(slowest, seconds);
    worst = std::max(worst, fitted.max_error);
  }
  std::vector<bench::figure> counts, times;
  if (const auto scipy = ask_scipy(R"(airfoils "$GALBE_TEST_DATA"/airfoils/selig/*)")) {
    counts.push_back({"SciPy splprep", (*scipy)[0]});
    times.push_back({"SciPy splprep at 30 bounds", (*scipy)[1]});
  }
  bench::compare(text("fit --tol 2e-4, cubic, ", files, " airfoils (target 14.5 or fewer)"),
                 "control points on average", control_points / files, counts);
  bench::compare("the same, on average", "s a file", total / files, times);
  bench::compare("the same, the slowest file (target under 0.2)", "s", slowest);
  return worst <= 2e-4;
}

}  // namespace

int main() try {
  bool right = least_squares_row(1'000'000, true) && least_squares_row(10'000'000, false);
  const std::string folder = bench::data_file("airfoils/selig");
  if (folder.empty()) std::puts("(airfoils skipped: GALBE_TEST_DATA is not set)");
  right = right && (folder.empty() || airfoil_rows(folder));
  if (!right) std::puts("a fit is wrong");
  return right ? 0 : 1;
} catch (const std::exception& failure) {
  std::puts(failure.what());
  return 1;
}
