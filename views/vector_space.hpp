#pragma once

#include <boost/operators.hpp>
#include <galbe/modules/core/error.hpp>

// A view calls each algorithm unqualified, after a using-declaration of the default. An overload in
// the namespace of the container, or of one of its template arguments, then takes over.
namespace galbe {

/// Completes the operators of a `View` that has +=, -=, ==, and *= and /= by a `Scalar`.
template <class View, class Scalar>
struct vector_space
    : boost::additive<View, boost::multiplicative<View, Scalar, boost::equality_comparable<View>>> {
  friend View operator-(View view) {
    view *= Scalar(-1);
    return view;
  }

 protected:
  static const Scalar& nonzero(const Scalar& divisor) {
    if (divisor == Scalar(0)) fail("division by zero");
    return divisor;
  }
};

}  // namespace galbe
