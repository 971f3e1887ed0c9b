// Degree reduction of rational Bézier curves of degree 8, against GeomConvert_ApproxCurve.
#include "bench/bench.hpp"
#include "support/reduction_samples.hpp"

#ifdef HAVE_OCCT
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#endif

namespace {

using namespace galbe;
using namespace galbe::bspline;

constexpr int curve_count = 100;

/// Means over the curves.
struct cost {
  double poles = 0;
  double microseconds = 0;
};

/// `convert(i)` returns the number of poles that curve i takes.
template <class Convert>
cost measure(Convert convert) {
  double poles = 0;
  const double seconds = bench::seconds([&] {
    poles = 0;
    for (int i = 0; i < curve_count; ++i) poles += double(convert(i));
  });
  return {poles / curve_count, 1e6 * seconds / curve_count};
}

cost galbe_cost(const std::vector<nurbs_curve>& curves, const reduction_options& options) {
  for (const nurbs_curve& c : curves) {
    const auto result = reduce_degree(c, options);
    const double error = samples::sampled_distance(c, result.shape);
    if (!(error <= result.error_bound && result.error_bound <= options.tolerance)) {
      fail<numeric_error>("an error of ", error, " has the bound ", result.error_bound);
    }
  }
  return measure(
      [&](int i) { return reduce_degree(curves[i], options).shape.spline_.points_.size(); });
}

#ifdef HAVE_OCCT
std::optional<cost> peer_cost(const std::vector<nurbs_curve>& curves, int degree,
                              double tolerance) {
  std::vector<Handle(Geom_Curve)> given;
  for (const nurbs_curve& c : curves) {
    const int count = c.spline_.degree_ + 1;
    TColgp_Array1OfPnt poles(1, count);
    TColStd_Array1OfReal weights(1, count);
    for (int i = 0; i < count; ++i) {
      const linalg::point p = projected(c.spline_.points_[i]);
      poles(i + 1) = gp_Pnt(p[0], p[1], p[2]);
      weights(i + 1) = c.spline_.points_[i][3];
    }
    given.emplace_back(new Geom_BezierCurve(poles, weights));
  }
  return measure([&](int i) {
    return GeomConvert_ApproxCurve(given[i], tolerance, GeomAbs_C1, 1000, degree)
        .Curve()
        ->NbPoles();
  });
}
#else
std::optional<cost> peer_cost(const std::vector<nurbs_curve>&, int, double) { return std::nullopt; }
#endif

void compare_methods(const std::vector<nurbs_curve>& curves, int degree, double tolerance) {
  const std::optional<cost> peer = peer_cost(curves, degree, tolerance);
  const auto report = [&](const char* method, const reduction_options& options, double pole_share,
                          double time_multiple) {
    const cost ours = galbe_cost(curves, options);
    const auto line = [&](const char* unit, double cost::*field, double most) {
      std::vector<bench::figure> peers;
      if (peer) peers.push_back({"OpenCASCADE", *peer.*field});
      bench::compare(text("degree 8 to ", degree, " within ", tolerance, ", ", method), unit,
                     ours.*field, peers, most > 0 ? 1 / most : 0);
    };
    line("poles", &cost::poles, pole_share);
    line("us", &cost::microseconds, time_multiple);
  };
  const double pole_share = degree == 3 ? 0.4 : 0.5;
  reduction_options options{degree, tolerance};
  report("smooth", options, pole_share, 10);
  options.polynomial = true;
  report("smooth and polynomial", options, pole_share, 10);
  options.polynomial = false;
  options.method = reduction_method::split;
  report("split", options, 0, 2);
}

}  // namespace

int main() try {
  std::mt19937 random(1);
  std::vector<nurbs_curve> curves(curve_count);
  for (nurbs_curve& c : curves) c = samples::random_bezier(random, 8);
#ifndef HAVE_OCCT
  std::puts("OpenCASCADE is missing: the comparisons are skipped");
#endif
  for (const int degree : {3, 5}) {
    for (const double tolerance : {1e-2, 1e-4}) compare_methods(curves, degree, tolerance);
  }
} catch (const std::exception& failure) {
  std::puts(failure.what());
  return 1;
} catch (...) {
  std::puts("OpenCASCADE failed");
  return 1;
}
