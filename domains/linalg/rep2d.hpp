#pragma once

#include <galbe/modules/core/sequence.hpp>
#include <vector>

namespace galbe::linalg {

/// A dense table, stored row by row. `(i, j)` reaches a cell; `[]` runs through all of them.
template <class T>
class rep2d {
 public:
  using value_type = T;

  rep2d() = default;
  rep2d(index_t rows, index_t cols, const T& fill = T())
      : rows_(rows), cols_(cols), cells_(rows * cols, fill) {}

  index_t rows() const { return rows_; }
  index_t cols() const { return cols_; }
  std::size_t size() const { return cells_.size(); }

  /// Discards the content.
  void resize(index_t rows, index_t cols) { *this = rep2d(rows, cols); }

  T& operator()(index_t i, index_t j) { return cells_[i * cols_ + j]; }
  const T& operator()(index_t i, index_t j) const { return cells_[i * cols_ + j]; }
  T& operator[](index_t cell) { return cells_[cell]; }
  const T& operator[](index_t cell) const { return cells_[cell]; }

  auto begin() { return cells_.begin(); }
  auto end() { return cells_.end(); }
  auto begin() const { return cells_.begin(); }
  auto end() const { return cells_.end(); }

  friend bool operator==(const rep2d& a, const rep2d& b) {
    return a.rows_ == b.rows_ && a.cols_ == b.cols_ && a.cells_ == b.cells_;
  }

 private:
  index_t rows_ = 0;
  index_t cols_ = 0;
  std::vector<T> cells_;
};

}  // namespace galbe::linalg
