#include "figures.hpp"

#include <galbe/domains/simulation/section.hpp>

namespace galbe::simulation {
namespace {

using style = io::series::style;

/// Both sides from the leading edge on; the nose's curvature would flatten all the rest.
std::array<strokes, 2> side_curvatures(const std::vector<linalg::point>& points) {
  const std::vector<double> curvature = section_curvature(points);
  std::array<strokes, 2> sides{strokes(1), strokes(1)};
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    sides[2 * i < points.size() ? 0 : 1][0].push_back({points[i][0], std::asinh(curvature[i])});
  }
  return sides;
}

}  // namespace

io::panel shape_panel(strokes before, strokes after) {
  return {"Shape",
          io::panel::scale::equal,
          {{"before", style::dashed, std::move(before)}, {"after", style::line, std::move(after)}}};
}

io::panel curvature_panel(const std::vector<linalg::point>& before,
                          const std::vector<linalg::point>& after) {
  const auto [old_upper, old_lower] = side_curvatures(before);
  const auto [upper, lower] = side_curvatures(after);
  return {"Curvature",
          io::panel::scale::free,
          {{"upper, before", style::dashed, old_upper},
           {"upper, after", style::line, upper},
           {"lower, before", style::dashed, old_lower},
           {"lower, after", style::line, lower}},
          "x",
          "asinh of the curvature"};
}

io::panel convergence_panel(const search_result& result, const std::string& objective_name) {
  std::vector<linalg::point> tried;
  std::vector<linalg::point> leading;
  evaluation best = failed_evaluation("none yet");
  double highest = -HUGE_VAL;
  for (std::size_t i = 0; i < result.samples.size(); ++i) {
    const evaluation& each = result.samples[i].result;
    if (each.failed()) continue;
    if (is_better(each, best)) best = each;
    tried.push_back({i + 1.0, each.objective});
    leading.push_back({i + 1.0, best.objective});
    highest = std::max(highest, best.objective);
  }
  const double ceiling = highest + (highest - best.objective) / 2;  // wild tries are left out
  const auto wild = [&](const linalg::point& point) { return point[1] > ceiling; };
  tried.erase(std::remove_if(tried.begin(), tried.end(), wild), tried.end());
  return {"Convergence",
          io::panel::scale::free,
          {{"candidates", style::dots, {tried}}, {"best so far", style::line, {leading}}},
          "evaluations",
          objective_name};
}

}  // namespace galbe::simulation
