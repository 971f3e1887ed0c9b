// An arc that is best for a criterion of one's own.
#include <galbe/arc.hpp>
#include <iostream>

int main() {
  namespace arc = galbe::arc;

  // The shortest arc that encloses an area of about 0.5.
  const auto cost = [](const galbe::bspline::dynamic_curve& c) {
    return arc::perimeter(c) + 1000 * std::pow(arc::area(c) - 0.5, 2);
  };
  arc::options settings;
  settings.method = arc::method::multilevel;
  const arc::result best = arc::optimize(cost, settings);

  std::cout << "length " << arc::perimeter(best.curve) << ", area " << arc::area(best.curve)
            << '\n';
  return std::abs(arc::area(best.curve) - 0.5) < 0.01 && arc::perimeter(best.curve) < 1.8 ? 0 : 1;
}
