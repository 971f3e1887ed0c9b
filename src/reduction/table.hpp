#pragma once

#include <galbe/domains/bspline/nurbs.hpp>

/// The inside of `reduce_degree` and of the proved bounds.
namespace galbe::bspline::reducing {

/// Consecutive numbers, read as a point.
struct row {
  using owning_type = linalg::point;

  double* first;
  index_t count;

  index_t size() const { return count; }
  double& operator[](index_t i) const { return first[i]; }
};

/// `count` points of `width` numbers each, stored end to end.
inline auto rows_at(double* first, index_t count, index_t width) {
  return lazy_sequence(count, [=](index_t i) { return row{first + i * width, width}; });
}

/// Rows of equal width. Growing or shrinking keeps the memory.
struct table {
  index_t count = 0;
  index_t width = 0;
  std::vector<double> numbers;

  table() = default;
  table(index_t rows, index_t columns) { reset(rows, columns); }

  /// All numbers become zero.
  void reset(index_t rows, index_t columns) {
    count = rows;
    width = columns;
    numbers.assign(rows * columns, 0.0);
  }

  index_t size() const { return count; }
  double* operator[](index_t i) { return numbers.data() + i * width; }
  const double* operator[](index_t i) const { return numbers.data() + i * width; }
  auto rows() { return rows_at(numbers.data(), count, width); }
};

/// The table whose rows are the columns of `source`; an entry is `size` numbers long.
inline table transposed(const table& source, index_t size) {
  table result(source.width / size, source.count * size);
  for (index_t i = 0; i < source.count; ++i) {
    for (index_t j = 0; j < result.count; ++j) {
      std::copy_n(source[i] + j * size, size, result[j] + i * size);
    }
  }
  return result;
}

}  // namespace galbe::bspline::reducing
