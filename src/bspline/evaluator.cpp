#include <galbe/domains/bspline/evaluator.hpp>

namespace galbe::bspline {

class evaluator::state {
 public:
  nurbs_curve shape;
  batch_options options;
};
class surface_evaluator::state {
 public:
  nurbs_surface shape;
  batch_options options;
};

evaluator::evaluator(const nurbs_curve& c, batch_options options)
    : state_(std::make_shared<state>(state{c, options})) {
  validate(c);
}
index_t evaluator::dimension() const { return bspline::dimension(state_->shape); }
void evaluator::derivative(int order, const double* u, std::size_t count, double* out) const {
  for (std::size_t i = 0; i < count; ++i) {
    const auto p = derivative_at(state_->shape, u[i], order, side::right, state_->options.rule);
    out = std::copy(p.begin(), p.end(), out);
  }
}
std::vector<linalg::point> evaluator::points(const std::vector<double>& u, int order) const {
  std::vector<linalg::point> result(u.size(), linalg::point(dimension()));
  for (std::size_t i = 0; i < u.size(); ++i) derivative(order, &u[i], 1, result[i].data());
  return result;
}

surface_evaluator::surface_evaluator(const nurbs_surface& s, batch_options options)
    : state_(std::make_shared<state>(state{s, options})) {
  validate(s);
}
index_t surface_evaluator::dimension() const { return bspline::dimension(state_->shape); }
void surface_evaluator::derivative(int order1, int order2, const double* u, const double* v,
                                   std::size_t count, double* out) const {
  for (std::size_t i = 0; i < count; ++i) {
    const auto p = derivative_at(state_->shape, u[i], v[i], order1, order2, side::right,
                                 side::right, state_->options.rule);
    out = std::copy(p.begin(), p.end(), out);
  }
}
void surface_evaluator::derivative_grid(int order1, int order2, const double* u, std::size_t count1,
                                        const double* v, std::size_t count2, double* out) const {
  for (std::size_t i = 0; i < count1 * count2; ++i) {
    derivative(order1, order2, u + i / count2, v + i % count2, 1, out + i * dimension());
  }
}
linalg::rep2d<linalg::point> surface_evaluator::grid(const std::vector<double>& u,
                                                     const std::vector<double>& v, int order1,
                                                     int order2) const {
  linalg::rep2d<linalg::point> net(length(u), length(v), linalg::point(dimension()));
  for (index_t i = 0; i < length(net); ++i) {
    derivative(order1, order2, &u[i / length(v)], &v[i % length(v)], 1, net[i].data());
  }
  return net;
}

}  // namespace galbe::bspline
