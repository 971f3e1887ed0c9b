#pragma once

#include <galbe/domains/linalg/window.hpp>
#include <galbe/modules/point/arithmetic.hpp>

#include "boundary.hpp"

// Arrays of points in either storage order.
namespace galbe::capi {

/// `data` as a net of `rows` by `cols` points; a list of points is a net of one column.
template <class T>
linalg::net_window<T> net_over(T* data, index_t rows, index_t cols, index_t dimension, int order) {
  if (dimension < 1) fail("the dimension must be at least 1, not ", dimension);
  if (order == GALBE_ROW_MAJOR) return {data, rows, cols, dimension};
  if (order != GALBE_COLUMN_MAJOR) fail("the storage order is ", order, "; it must be 0 or 1");
  return {data, rows, cols, dimension, 1, rows, rows * cols};
}

/// The points of a net, row by row.
template <class Net>
auto cells(const Net& net) {
  return lazy_sequence(net.rows() * net.cols(),
                       [net](index_t k) { return net(k / net.cols(), k % net.cols()); });
}

/// The caller's points; with `rows` > 0 they are a grid, and come row by row.
std::vector<linalg::point> points_of(const galbe_points* points, index_t rows = 0);

/// A description of `points`, whose coordinates are stored in `storage`.
template <class Points>
galbe_points describe_points(const Points& points, int order, std::vector<double>& storage) {
  const index_t dimension = length(points) == 0 ? 1 : POINT::dimension(points[0]);
  storage.resize(length(points) * dimension);
  const auto target = net_over(storage.data(), length(points), 1, dimension, order);
  for (index_t i = 0; i < length(points); ++i) POINT::assign(target(i, 0), points[i]);
  return galbe_point_array(int(length(points)), int(dimension), order, storage.data());
}

/// A copy of `points` that the caller frees.
galbe_points hand_over(const std::vector<linalg::point>& points, int order);

}  // namespace galbe::capi
