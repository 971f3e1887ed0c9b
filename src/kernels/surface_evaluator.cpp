#include <galbe/domains/bspline/surface_operations.hpp>
#include <tuple>

#include "batch.hpp"
#include "patch_table.hpp"

namespace galbe::bspline {

class surface_evaluator::state {
 public:
  state(nurbs_surface s, batch_options options) : shape_(std::move(s)), options_(options) {
    validate(shape_);
  }

  index_t dimension() const { return bspline::dimension(shape_); }

  void scattered(int order1, int order2, const double* u, const double* v, index_t count,
                 double* out) const {
    check_order(std::min(order1, order2));
    kernels::share_out(count, 4 * count, options_.threads, [&](index_t first, index_t last) {
      kernels::admission admitted1(domain(shape_.spline_, direction::u), options_.rule);
      kernels::admission admitted2(domain(shape_.spline_, direction::v), options_.rule);
      kernels::basis_samples along_u;
      kernels::basis_samples along_v;
      kernels::each_chunk(first, last, [&](index_t start, int size) {
        const double* at1 = admitted1(u + start, size);
        const double* at2 = admitted2(v + start, size);
        from_tables(order1, order2, size, out + start * dimension(),
                    [&](const kernels::patch_table& patches, double* values) {
                      patches.evaluate(at1, at2, size, along_u, along_v, values);
                    });
      });
    });
  }

  void grid(int order1, int order2, const double* u, index_t count1, const double* v,
            index_t count2, double* out) const {
    check_order(std::min(order1, order2));
    const std::vector<double> at1 = admitted(direction::u, u, count1);
    const std::vector<double> at2 = admitted(direction::v, v, count2);
    kernels::share_out(count1, count1 * count2, options_.threads, [&](index_t first, index_t last) {
      from_tables(order1, order2, (last - first) * count2, out + first * count2 * dimension(),
                  [&](const kernels::patch_table& patches, double* values) {
                    patches.evaluate_grid(at1.data() + first, last - first, at2.data(), count2,
                                          values);
                  });
    });
  }

 private:
  std::vector<double> admitted(direction along, const double* u, index_t count) const {
    const interval<double> range = domain(shape_.spline_, along);
    std::vector<double> result(u, u + count);
    for (double& each : result) each = admit(each, range, options_.rule);
    return result;
  }

  /// Writes `count` derivatives, given how to `sample` a table at the parameters.
  template <class Sample>
  void from_tables(int order1, int order2, index_t count, double* out, Sample sample) const {
    if (!shape_.rational_ || (order1 == 0 && order2 == 0)) {
      return sample(table(order1, order2, shape_.rational_), out);
    }
    kernels::project_batch(
        order1, order2, dimension() + 1, count, out,
        [&](int i, int j, double* values) { sample(table(i, j, false), values); });
  }

  const kernels::patch_table& table(int order1, int order2, bool projected) const {
    order1 = std::min(order1, shape_.spline_.degree1_ + 1);
    order2 = std::min(order2, shape_.spline_.degree2_ + 1);
    return tables_.get({order1, order2, projected}, [&] {
      if (order1 == 0 && order2 == 0) return kernels::patch_table(shape_.spline_, projected);
      dynamic_surface s = shape_.spline_;
      for (int done = 0; done < order1; ++done) s = bspline::derivative(s, direction::u);
      for (int done = 0; done < order2; ++done) s = bspline::derivative(s, direction::v);
      return kernels::patch_table(s, false);
    });
  }

  nurbs_surface shape_;
  batch_options options_;
  kernels::table_cache<std::tuple<int, int, bool>, kernels::patch_table> tables_;
};

surface_evaluator::surface_evaluator(const nurbs_surface& s, batch_options options)
    : state_(std::make_shared<state>(s, options)) {}

index_t surface_evaluator::dimension() const { return state_->dimension(); }

void surface_evaluator::derivative(int order1, int order2, const double* u, const double* v,
                                   std::size_t count, double* out) const {
  state_->scattered(order1, order2, u, v, index_t(count), out);
}

void surface_evaluator::derivative_grid(int order1, int order2, const double* u, std::size_t count1,
                                        const double* v, std::size_t count2, double* out) const {
  state_->grid(order1, order2, u, index_t(count1), v, index_t(count2), out);
}

linalg::rep2d<linalg::point> surface_evaluator::grid(const std::vector<double>& u,
                                                     const std::vector<double>& v, int order1,
                                                     int order2) const {
  std::vector<double> coordinates(u.size() * v.size() * dimension());
  derivative_grid(order1, order2, u.data(), u.size(), v.data(), v.size(), coordinates.data());
  linalg::rep2d<linalg::point> net(length(u), length(v), linalg::point(dimension()));
  kernels::unpack(coordinates, net);
  return net;
}

}  // namespace galbe::bspline
