#include "patch_table.hpp"

#include "batch.hpp"

namespace galbe::kernels {
namespace {

basis_samples sample_basis(const piece_table& basis, const double* u, index_t count) {
  basis_samples samples;
  each_chunk(0, count,
             [&](index_t start, int size) { samples.assign(start, basis, u + start, size); });
  return samples;
}

}  // namespace

void basis_samples::assign(index_t start, const piece_table& basis, const double* u, int count) {
  order = int(basis.dimension());
  first.resize(start + count);
  values.resize((start + count) * order);
  basis.first_points(u, count, &first[start]);
  basis.evaluate(u, count, &values[start * order]);
}

patch_table::patch_table(const bspline::dynamic_surface& s, bool rational)
    : groups_(dimension(s), rational),
      rows_(s.points_.rows()),
      cols_(s.points_.cols()),
      basis1_(s.degree1_, s.nodes1_),
      basis2_(s.degree2_, s.nodes2_) {
  net_.reserve(groups_.size() * rows_ * cols_);
  for (index_t group = 0; group < groups_.size(); ++group) {
    for (const linalg::point& point : s.points_) net_.push_back(groups_.pack(point, group));
  }
}

void patch_table::evaluate(const double* u, const double* v, int count, basis_samples& along_u,
                           basis_samples& along_v, double* out) const {
  along_u.assign(0, basis1_, u, count);
  along_v.assign(0, basis2_, v, count);
  for (index_t group = 0; group < groups_.size(); ++group) {
    chosen().blend_patches(&net_[group * rows_ * cols_], cols_, along_u.rows(), along_v.rows(),
                           count, groups_.into(out, group));
  }
}

void patch_table::evaluate_grid(const double* u, index_t count1, const double* v, index_t count2,
                                double* out) const {
  if (count2 == 0) return;
  const basis_samples along_u = sample_basis(basis1_, u, count1);
  basis_samples along_v = sample_basis(basis2_, v, count2);
  // Only the columns that bear on some v are blended.
  const std::int32_t leftmost = *std::min_element(along_v.first.begin(), along_v.first.end());
  for (std::int32_t& first : along_v.first) first -= leftmost;
  std::vector<quad> row(*std::max_element(along_v.first.begin(), along_v.first.end()) +
                        along_v.order);
  for (index_t i = 0; i < count1; ++i, out += count2 * groups_.dimension()) {
    for (index_t group = 0; group < groups_.size(); ++group) {
      chosen().blend_rows(&net_[(group * rows_ + along_u.first[i]) * cols_ + leftmost], cols_,
                          &along_u.values[i * along_u.order], along_u.order, length(row),
                          row.data());
      chosen().blend_along(row.data(), along_v.rows(), count2, groups_.into(out, group));
    }
  }
}

}  // namespace galbe::kernels
