#pragma once

#include <Eigen/Core>
#include <galbe/containers.hpp>

// Eigen's matrices, maps and blocks, read in place as sequences of points. Its vectors need no
// adapter: they are points, and sequences of knots, as they are.
namespace galbe::eigen {

/// One point a row.
template <class Matrix>
linalg::points_window<const typename Matrix::Scalar> rows_of(const Eigen::DenseBase<Matrix>& m) {
  const Matrix& cells = m.derived();
  return {cells.data(), cells.rows(), cells.cols(), cells.rowStride(), cells.colStride()};
}

/// One point a column.
template <class Matrix>
linalg::points_window<const typename Matrix::Scalar> columns_of(const Eigen::DenseBase<Matrix>& m) {
  const Matrix& cells = m.derived();
  return {cells.data(), cells.cols(), cells.rows(), cells.colStride(), cells.rowStride()};
}

}  // namespace galbe::eigen
