// The algebra of the views: against the peers that have it, and as the splines grow tenfold.
#include <galbe/nurbs.hpp>

#include "bench/bench.hpp"
#include "support/random_splines.hpp"
#ifdef HAVE_OCCT
#include <BSplCLib.hxx>
#include <BSplCLib_EvaluatorFunction.hxx>
#endif
#ifdef HAVE_SISL
#include <sisl.h>
#endif

namespace {

using function = galbe::SplineFunction<double>;

/// A cubic on [0, 1] whose coefficients are in [-1/2, 1/2].
function wavy(int count, unsigned seed) {
  const galbe::Curve c(testing::random_splines(seed).curve(3, count, 1, false).spline_);
  return component(c, 0).with_domain(0, 1) - 0.5;
}

void require(bool holds, const char* what) {
  if (!holds) galbe::fail("the benchmark's results disagree: ", what);
}

#ifdef HAVE_OCCT
/// OpenCASCADE interpolates the product on knots that the caller supplies.
double occt_product_seconds(function f, const function& g, function expected) {
  struct factor : BSplCLib_EvaluatorFunction {
    explicit factor(const function& values) : values_(values) {}
    void Evaluate(int, const double*, double u, double& result, int& error) const override {
      result = values_(u, galbe::outside::clamp);
      error = 0;
    }
    const function& values_;
  };
  const auto array = [](const std::vector<double>& v) {
    return TColStd_Array1OfReal(v[0], 1, int(v.size()));
  };
  function result = expected * 0;
  int status = 0;
  const double seconds = bench::seconds([&] {
    BSplCLib::FunctionMultiply(factor(g), f.degree(), array(f.rep().nodes_), 1, f.rep().points_[0],
                               array(result.rep().nodes_), result.degree(), result.rep().points_[0],
                               status);
  });
  require(status == 0 && (expected -= result).bound() < 1e-3, "the product");
  return seconds;
}
#endif

#ifdef HAVE_SISL
double sisl_roots_seconds(function f, int& found) {
  auto& spline = f.rep();
  SISLCurve* c = newCurve(int(spline.points_.size()), spline.degree_ + 1, spline.nodes_.data(),
                          spline.points_.data(), 1, 1, 1);
  const double seconds = bench::seconds([&] {
    double level = 0;
    double* roots = nullptr;
    SISLIntcurve** stretches = nullptr;
    int stretch_count = 0;
    int status = 0;
    s1871(c, &level, 1, 1e-12, &found, &roots, &stretch_count, &stretches, &status);
    std::free(roots);
    if (stretches != nullptr) freeIntcrvlist(stretches, stretch_count);
  });
  freeCurve(c);
  return seconds;
}
#endif

void against_peers() {
  const function f = wavy(1000, 1);
  const function g = wavy(1000, 2);
  std::vector<bench::figure> peers;
#ifdef HAVE_OCCT
  peers.push_back({"OpenCASCADE", 1e3 * occt_product_seconds(f, g, f * g)});
#endif
  bench::compare("product of two cubic functions of 1000 coefficients, on unlike knots", "ms",
                 1e3 * bench::seconds([&] { bench::keep(f * g); }), peers);
  peers.clear();
#ifdef HAVE_SISL
  int found = 0;
  const double seconds = sisl_roots_seconds(f, found);
  peers.push_back({galbe::text("SISL (", found, " found)"), 1e3 * seconds});
#endif
  bench::compare(galbe::text("the ", f.roots().size(), " roots of one of them"), "ms",
                 1e3 * bench::seconds([&] { bench::keep(f.roots()); }), peers);
}

template <class Work>
void growth(const char* name, const Work& work) {
  const auto seconds = [&](int count) {
    const function f = wavy(count, 1);
    const function g = wavy(count, 2);
    return bench::seconds([&] { bench::keep(work(f, g)); });
  };
  const double small = seconds(2000);
  std::printf("%s\n  %.3g ms for 2000 coefficients, %.3g times that for 20000\n", name, 1e3 * small,
              seconds(20000) / small);
}

}  // namespace

int main() try {
  against_peers();
  growth("sum on unlike knots", [](const function& f, const function& g) { return f + g; });
  growth("product", [](const function& f, const function& g) { return f * g; });
  growth("roots", [](const function& f, const function&) { return f.roots(); });
  return 0;
} catch (const std::exception& cause) {
  std::fprintf(stderr, "%s\n", cause.what());
  return 1;
}
