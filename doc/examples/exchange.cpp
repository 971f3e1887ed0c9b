// Lowers the degree of the splines in a STEP file, and writes them as DXF too.
#include <cmath>
#include <galbe/exchange.hpp>
#include <iostream>

int main() try {
  using namespace galbe;
  const bspline::nurbs_curve quartic{
      {4, {{0, 0}, {10, 30}, {20, -20}, {30, 20}, {40, 0}}, {0, 0, 0, 0, 0, 1, 1, 1, 1, 1}}};
  const std::string bytes = io::format_step({{quartic}}).bytes;

  const io::document part = io::parse_document(bytes, "part.stp");
  bspline::reduction_options cubic;
  cubic.degree = 3;
  cubic.tolerance = 1e-4;
  const io::conversion done = io::lower_degree(part, cubic);
  const std::string lowered = part.rewrite(done.changes);  // all else is kept

  const io::model shown = io::placed_model(io::parse_document(lowered, "cubic.stp"));
  const io::formatted drawing = io::format_dxf(shown);

  const io::document read_back = io::parse_dxf(drawing.bytes, "cubic.dxf");
  const auto& result = std::get<bspline::nurbs_curve>(read_back.splines.at(0).geometry);
  const double moved = std::abs(evaluate(result, 0.3)[1] - evaluate(quartic, 0.3)[1]);
  std::cout << done.control_points << " control points, within " << done.error_bound << '\n';
  return result.spline_.degree_ == 3 && moved <= done.error_bound ? 0 : 1;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n';
  return 1;
}
