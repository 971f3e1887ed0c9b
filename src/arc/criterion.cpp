#include <cmath>
#include <galbe/domains/arc/criterion.hpp>
#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/gsl/quadrature.hpp>
#include <galbe/modules/arc/measures.hpp>
#include <galbe/modules/bspline/knots.hpp>

namespace galbe::arc {
namespace {

/// A power of two: 128 over the curve at least, and more on each span as the degree rises.
int panels_per_span(int degree, int spans) {
  int panels = 8;
  while (panels * spans < 128 || panels < 2 * degree) panels *= 2;
  return panels;
}

/// A plane curve at the nodes of a rule.
class sampled_arc {
 public:
  explicit sampled_arc(const bspline::dynamic_curve& c)
      : fast_(c), breaks_(BSPLINE::breakpoints(c.degree_, c.nodes_)) {
    if (dimension(c) != 2) fail("an arc has 2 coordinates, not ", dimension(c));
  }

  int spans() const { return int(breaks_.size()) - 1; }

  template <class Unit>
  ARC::rule<double> repeat(const Unit& unit) const {
    return ARC::on_each_span(unit, breaks_,
                             [](double end) { return std::nextafter(end, -HUGE_VAL); });
  }

  /// x0 y0 x1 y1 ...
  std::vector<double> derivatives(const ARC::rule<double>& rule, int order) const {
    std::vector<double> values(2 * rule.nodes.size());
    fast_.derivative(order, rule.nodes.data(), rule.nodes.size(), values.data());
    return values;
  }

 private:
  bspline::evaluator fast_;
  std::vector<double> breaks_;
};

}  // namespace

double perimeter(const bspline::dynamic_curve& c, gradient* slopes) {
  const sampled_arc arc(c);
  const auto rule =
      arc.repeat(ARC::extrapolated_simpson<double>(panels_per_span(c.degree_, arc.spans())));
  std::vector<double> heading = arc.derivatives(rule, 1);
  long double sum = 0;  // a search for the last digits of J needs a sum that does not blur them
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    const double speed =
        std::sqrt(heading[2 * k] * heading[2 * k] + heading[2 * k + 1] * heading[2 * k + 1]);
    sum += rule.weights[k] * speed;
    if (slopes == nullptr || speed == 0) continue;
    heading[2 * k] /= speed;
    heading[2 * k + 1] /= speed;
  }
  if (slopes != nullptr) {
    slopes->assign(c.points_.size(), {0, 0});
    ARC::spread(c.degree_, c.nodes_, rule, 1, [&](index_t k, index_t i, double share) {
      for (const int axis : {0, 1}) (*slopes)[i][axis] += share * heading[2 * k + axis];
    });
  }
  return double(sum);
}

double area(const bspline::dynamic_curve& c, gradient* slopes) {
  const sampled_arc arc(c);
  const auto rule = arc.repeat(gsl::gauss_legendre(std::max(c.degree_, 1)));
  const std::vector<double> place = arc.derivatives(rule, 0);
  const std::vector<double> velocity = arc.derivatives(rule, 1);
  double sum = 0;
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    sum += rule.weights[k] * place[2 * k + 1] * velocity[2 * k];
  }
  if (slopes != nullptr) {
    slopes->assign(c.points_.size(), {0, 0});
    ARC::spread(c.degree_, c.nodes_, rule, 1, [&](index_t k, index_t i, double share) {
      (*slopes)[i][0] += share * place[2 * k + 1];
    });
    ARC::spread(c.degree_, c.nodes_, rule, 0, [&](index_t k, index_t i, double share) {
      (*slopes)[i][1] += share * velocity[2 * k];
    });
  }
  return sum;
}

criterion isoperimetric_ratio() {
  const auto value = [](const bspline::dynamic_curve& c) {
    const double enclosed = area(c);
    return enclosed > 0 ? std::pow(perimeter(c), 2) / enclosed : HUGE_VAL;
  };
  const auto slopes = [](const bspline::dynamic_curve& c) {
    gradient total;
    gradient of_area;
    const double ratio = perimeter(c, &total) / area(c, &of_area);
    for (std::size_t i = 0; i < total.size(); ++i) {
      POINT::scale(total[i], 2 * ratio, total[i]);
      POINT::add_scaled(total[i], -ratio * ratio, of_area[i]);
    }
    return total;
  };
  return {value, slopes};
}

}  // namespace galbe::arc
