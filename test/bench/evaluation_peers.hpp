#pragma once

// The same splines in the peers' own types.
#include <galbe/bspline.hpp>
#include <memory>

#ifdef HAVE_OCCT
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#endif
#ifdef HAVE_SISL
#include <sisl.h>
#endif
#ifdef HAVE_EIGEN
#include <unsupported/Eigen/Splines>
#endif

namespace peers {

using galbe::bspline::dynamic_surface;
using galbe::bspline::nurbs_curve;

#ifdef HAVE_OCCT
struct occt_knots {
  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger multiplicities;

  explicit occt_knots(const std::vector<double>& knots) {
    const auto distinct = galbe::BSPLINE::breakpoints(0, knots);
    values.Resize(1, int(distinct.size()), false);
    multiplicities.Resize(1, values.Size(), false);
    for (int i = 0; i < values.Size(); ++i) {
      values(i + 1) = distinct[i];
      multiplicities(i + 1) = int(galbe::BSPLINE::multiplicity(knots, distinct[i]));
    }
  }
};

inline Handle(Geom_BSplineCurve) occt(const nurbs_curve& c) {
  const auto points = control_points(c);
  TColgp_Array1OfPnt poles(1, int(points.size()));
  TColStd_Array1OfReal weights(1, poles.Size());
  for (int i = 0; i < poles.Size(); ++i) {
    poles(i + 1) = gp_Pnt(points[i][0], points[i][1], points[i][2]);
    weights(i + 1) = c.rational_ ? c.spline_.points_[i][3] : 1;
  }
  const occt_knots knots(c.spline_.nodes_);
  return new Geom_BSplineCurve(poles, weights, knots.values, knots.multiplicities,
                               c.spline_.degree_);
}

inline Handle(Geom_BSplineSurface) occt(const dynamic_surface& s) {
  TColgp_Array2OfPnt poles(1, int(s.points_.rows()), 1, int(s.points_.cols()));
  for (int i = 0; i < s.points_.rows(); ++i) {
    for (int j = 0; j < s.points_.cols(); ++j) {
      poles(i + 1, j + 1) = gp_Pnt(s.points_(i, j)[0], s.points_(i, j)[1], s.points_(i, j)[2]);
    }
  }
  const occt_knots u(s.nodes1_);
  const occt_knots v(s.nodes2_);
  return new Geom_BSplineSurface(poles, u.values, v.values, u.multiplicities, v.multiplicities,
                                 s.degree1_, s.degree2_);
}
#endif

#ifdef HAVE_SISL
inline std::shared_ptr<SISLCurve> sisl(nurbs_curve c) {
  std::vector<double> flat;
  for (const auto& point : c.spline_.points_) flat.insert(flat.end(), point.begin(), point.end());
  return {newCurve(int(c.spline_.points_.size()), c.spline_.degree_ + 1, c.spline_.nodes_.data(),
                   flat.data(), c.rational_ ? 2 : 1, 3, 1),
          freeCurve};
}

inline std::shared_ptr<SISLSurf> sisl(dynamic_surface s) {
  std::vector<double> flat;
  for (int j = 0; j < s.points_.cols(); ++j) {
    for (int i = 0; i < s.points_.rows(); ++i) {
      flat.insert(flat.end(), s.points_(i, j).begin(), s.points_(i, j).end());
    }
  }
  return {newSurf(int(s.points_.rows()), int(s.points_.cols()), s.degree1_ + 1, s.degree2_ + 1,
                  s.nodes1_.data(), s.nodes2_.data(), flat.data(), 1, 3, 1),
          freeSurf};
}
#endif

#ifdef HAVE_EIGEN
inline Eigen::Spline<double, 3, 3> eigen(const nurbs_curve& c) {
  const auto& points = c.spline_.points_;
  Eigen::Array3Xd poles(3, points.size());
  for (int i = 0; i < poles.cols(); ++i) poles.col(i) = Eigen::Array3d(points[i].data());
  const auto& knots = c.spline_.nodes_;
  return {
      Eigen::Map<const Eigen::Array<double, 1, Eigen::Dynamic>>(knots.data(), galbe::length(knots)),
      poles};
}
#endif

}  // namespace peers
