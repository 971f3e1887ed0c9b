#pragma once

#include <galbe/domains/linalg/point.hpp>
#include <galbe/modules/core/error.hpp>
#include <vector>

// Windows on someone else's array: nothing is copied or owned. `T` may be const. Strides count
// elements, and may be negative or zero. Assignment rebinds a window, so a temporary refuses it.
namespace galbe::linalg {

inline index_t checked_size(index_t size) {
  if (size < 0) fail("a size cannot be negative: ", size);
  return size;
}

/// The numbers `data[0]`, `data[stride]`, ...: knots, or the coordinates of one point.
template <class T>
class window {
 public:
  using value_type = std::remove_const_t<T>;
  using owning_type =
      std::conditional_t<std::is_same_v<value_type, double>, point, std::vector<value_type>>;

  window() = default;
  window(T* data, index_t size, index_t stride = 1)
      : data_(data), size_(checked_size(size)), stride_(stride) {
    if (data == nullptr && size > 0) fail("an array of ", size, " numbers is a null pointer");
  }
  window(const window&) = default;
  window& operator=(const window&) & = default;

  index_t size() const { return size_; }
  T& operator[](index_t i) const { return data_[i * stride_]; }

  /// The like window that starts `offset` elements further.
  window shifted(index_t offset) const {
    window moved = *this;
    moved.data_ += offset;
    return moved;
  }

 private:
  T* data_ = nullptr;
  index_t size_ = 0;
  index_t stride_ = 1;
};

/// A sequence of points: coordinate k of point i is `data[i * stride + k * axis_stride]`.
template <class T>
class points_window {
 public:
  points_window() = default;
  /// Packed points: x0 y0 z0 x1 ...
  points_window(T* data, index_t count, index_t dimension)
      : points_window(data, count, dimension, dimension) {}
  points_window(T* data, index_t count, index_t dimension, index_t stride, index_t axis_stride = 1)
      : first_(data, count == 0 ? 0 : dimension, axis_stride),
        count_(checked_size(count)),
        stride_(stride) {}

  index_t size() const { return count_; }
  window<T> operator[](index_t i) const { return first_.shifted(i * stride_); }

 private:
  window<T> first_;
  index_t count_ = 0;
  index_t stride_ = 0;
};

/// A surface's net: coordinate k of point (i, j) is
/// `data[i * row_stride + j * col_stride + k * axis_stride]`.
template <class T>
class net_window {
 public:
  net_window() = default;
  /// Packed points, row by row.
  net_window(T* data, index_t rows, index_t cols, index_t dimension)
      : net_window(data, rows, cols, dimension, cols * dimension, dimension) {}
  net_window(T* data, index_t rows, index_t cols, index_t dimension, index_t row_stride,
             index_t col_stride, index_t axis_stride = 1)
      : first_(data, rows == 0 || cols == 0 ? 0 : dimension, axis_stride),
        rows_(checked_size(rows)),
        cols_(checked_size(cols)),
        row_stride_(row_stride),
        col_stride_(col_stride) {}

  index_t rows() const { return rows_; }
  index_t cols() const { return cols_; }
  window<T> operator()(index_t i, index_t j) const {
    return first_.shifted(i * row_stride_ + j * col_stride_);
  }

 private:
  window<T> first_;
  index_t rows_ = 0;
  index_t cols_ = 0;
  index_t row_stride_ = 0;
  index_t col_stride_ = 0;
};

}  // namespace galbe::linalg
