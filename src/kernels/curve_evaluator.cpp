#include <galbe/domains/bspline/curve_operations.hpp>

#include "batch.hpp"
#include "piece_table.hpp"

namespace galbe::bspline {

class evaluator::state {
 public:
  state(nurbs_curve c, batch_options options) : shape_(std::move(c)), options_(options) {
    validate(shape_);
  }

  index_t dimension() const { return bspline::dimension(shape_); }

  void derivative(int order, const double* u, index_t count, double* out) const {
    check_order(order);
    const bool needs_leibniz = shape_.rational_ && order > 0;
    const kernels::piece_table* direct = needs_leibniz ? nullptr : &table(order, shape_.rational_);
    kernels::share_out(count, count, options_.threads, [&](index_t first, index_t last) {
      kernels::admission admitted(domain(shape_.spline_), options_.rule);
      kernels::each_chunk(first, last, [&](index_t start, int size) {
        const double* at = admitted(u + start, size);
        double* target = out + start * dimension();
        if (direct != nullptr) return direct->evaluate(at, size, target);
        kernels::project_batch(
            order, 0, dimension() + 1, size, target,
            [&](int i, int, double* values) { table(i, false).evaluate(at, size, values); });
      });
    });
  }

 private:
  /// Differentiating the control points, not the pieces, keeps short pieces accurate.
  const kernels::piece_table& table(int order, bool projected) const {
    order = std::min(order, shape_.spline_.degree_ + 1);
    return tables_.get({order, projected}, [&] {
      if (order == 0) return kernels::piece_table(shape_.spline_, projected);
      dynamic_curve c = bspline::derivative(shape_.spline_);
      for (int done = 1; done < order; ++done) c = bspline::derivative(c);
      return kernels::piece_table(c, false);
    });
  }

  nurbs_curve shape_;
  batch_options options_;
  kernels::table_cache<std::pair<int, bool>, kernels::piece_table> tables_;
};

evaluator::evaluator(const nurbs_curve& c, batch_options options)
    : state_(std::make_shared<state>(c, options)) {}

index_t evaluator::dimension() const { return state_->dimension(); }

void evaluator::derivative(int order, const double* u, std::size_t count, double* out) const {
  state_->derivative(order, u, index_t(count), out);
}

std::vector<linalg::point> evaluator::points(const std::vector<double>& u, int order) const {
  std::vector<double> coordinates(u.size() * dimension());
  derivative(order, u.data(), u.size(), coordinates.data());
  std::vector<linalg::point> result(u.size(), linalg::point(dimension()));
  kernels::unpack(coordinates, result);
  return result;
}

}  // namespace galbe::bspline
