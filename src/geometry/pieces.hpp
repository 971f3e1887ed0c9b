#pragma once

#include <galbe/domains/bspline/any_spline.hpp>
#include <galbe/modules/geometry/patch.hpp>

// From splines to the pieces and patches of the geometry module.
namespace galbe::bspline::detail {

/// A homogeneous point of dimension up to 3; the coordinates that it lacks are zero.
using point4 = std::array<double, 4>;

/// The lengths to which tolerances are compared.
struct measures {
  double size;        ///< the diagonal of the control points' box
  double resolution;  ///< what rounding can explain

  /// Throws if `tolerance` is not positive, or is below the resolution.
  void check(double tolerance) const;
  /// A checked `tolerance`; 0 stands for 1e-9 of the size.
  double or_default(double tolerance) const;
};

/// These validate the spline, and check the limits of the geometric queries.
measures measure(const nurbs_curve& c);
measures measure(const nurbs_surface& s);

/// Throws if `dimension` exceeds 3. `work` names what needs that.
void check_spatial(index_t dimension, const char* work);

/// Throws unless the coordinates are finite, within the limit, and `expected` in number.
void check_query(const double* coordinates, index_t dimension, index_t expected, const char* name);

/// `H` is `point4`, or `linalg::point` for any dimension.
template <class H>
H lift(const double* coordinates, index_t dimension, double weight) {
  H point = POINT::zero<H>(dimension + 1);
  for (index_t k = 0; k < dimension; ++k) point[k] = coordinates[k];
  NURBS::weight_of(point) = weight;
  return point;
}

template <class H>
linalg::point drop(const H& position, index_t dimension) {
  linalg::point point(dimension);
  POINT::assign(point, position);
  return point;
}

/// The greatest weight of each piece or patch is 1.
template <class H>
std::vector<GEOMETRY::piece<H>> pieces_of(const nurbs_curve& c);

/// Row by row, v running fastest.
std::vector<GEOMETRY::patch<point4>> patches_of(const nurbs_surface& s);

/// Returns `work(pieces)`, in the fastest type of point that holds the curve.
template <class Work>
auto with_pieces(const nurbs_curve& c, Work work) {
  return dimension(c) <= 3 ? work(pieces_of<point4>(c)) : work(pieces_of<linalg::point>(c));
}

}  // namespace galbe::bspline::detail
