#pragma once

#include <gsl/gsl_matrix_double.h>
#include <gsl/gsl_vector_double.h>

#include <galbe/containers.hpp>

// GSL's vectors and matrices, and their views, read in place. Nothing here calls GSL.
namespace galbe::gsl {

inline linalg::window<const double> window_on(const gsl_vector& v) {
  return {v.data, index_t(v.size), index_t(v.stride)};
}

/// One point a row.
inline linalg::points_window<const double> rows_of(const gsl_matrix& m) {
  return {m.data, index_t(m.size1), index_t(m.size2), index_t(m.tda)};
}

/// One point a column.
inline linalg::points_window<const double> columns_of(const gsl_matrix& m) {
  return {m.data, index_t(m.size2), index_t(m.size1), 1, index_t(m.tda)};
}

/// A net whose row i is the matrix's row i, cut into points of `dimension` coordinates.
inline linalg::net_window<const double> net_of(const gsl_matrix& m, index_t dimension) {
  const auto numbers = index_t(m.size2);
  if (dimension < 1 || numbers % dimension != 0) {
    fail("a row of ", numbers, " numbers cannot be cut into points of ", dimension);
  }
  return {m.data, index_t(m.size1), numbers / dimension, dimension, index_t(m.tda), dimension};
}

}  // namespace galbe::gsl
