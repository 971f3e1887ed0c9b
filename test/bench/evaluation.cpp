// Evaluation, refinement and degree elevation against OpenCASCADE, SISL and Eigen.
#include "bench.hpp"
#include "evaluation_peers.hpp"
#include "support/random_splines.hpp"

namespace {

using namespace galbe;
using bench::figure;
using compact_curve = bspline::vector_curve<double, std::array<double, 3>>;

constexpr int count = 1'000'000;
constexpr bspline::batch_options one_thread{bspline::outside::error, 1};

/// Times the writing of `count` points, and holds each peer to the points that Galbe wrote.
class race {
 public:
  double* out() { return out_.data(); }

  template <class Work>
  double ours(Work work) {
    const double time = nanoseconds(work);
    reference_ = out_;
    return time;
  }

  template <class Work>
  void peer(const char* name, Work work) {
    std::fill(out_.begin(), out_.end(), 0);
    peers.push_back({name, nanoseconds(work)});
    for (std::size_t i = 0; i < out_.size(); ++i) {
      if (!(std::abs(out_[i] - reference_[i]) < 1e-9)) fail(name, " disagrees at point ", i / 3);
    }
  }

  /// `point(i, xyz)` writes one point.
  template <class Point>
  auto each(Point point) {
    return [this, point] {
      for (int i = 0; i < count; ++i) point(i, &out_[3 * i]);
    };
  }

  std::vector<figure> peers;

 private:
  template <class Work>
  static double nanoseconds(Work work) {
    return bench::seconds(work, 0.6) * 1e9 / count;
  }

  std::vector<double> out_ = std::vector<double>(3 * count);
  std::vector<double> reference_;
};

void curve_batch(const std::string& title, const bspline::nurbs_curve& c,
                 const std::vector<double>& u, double target) {
  race run;
  const auto batch = [&](bspline::batch_options options) {
    return run.ours([&] { bspline::evaluator(c, options).evaluate(u.data(), count, run.out()); });
  };
  const double threaded = batch({});
  const double ours = batch(one_thread);
#ifdef HAVE_OCCT
  const GeomAdaptor_Curve adaptor(peers::occt(c));
  run.peer("OpenCASCADE", run.each([&](int i, double* xyz) {
    adaptor.Value(u[i]).Coord(xyz[0], xyz[1], xyz[2]);
  }));
#endif
#ifdef HAVE_SISL
  const auto sisl = peers::sisl(c);
  int span = 0;
  int status = 0;
  run.peer("SISL",
           run.each([&](int i, double* xyz) { s1221(sisl.get(), 0, u[i], &span, xyz, &status); }));
#endif
#ifdef HAVE_EIGEN
  const auto eigen = peers::eigen(c);
  if (!c.rational_) {
    run.peer("Eigen",
             run.each([&](int i, double* xyz) { Eigen::Array3d::Map(xyz) = eigen(u[i]); }));
  }
#endif
  bench::compare(title, "ns a point", ours, run.peers, target);
  std::printf("  with all threads: %.3g\n", threaded);
  if (c.rational_) return;

  const auto compact = bspline::curve_cast<compact_curve>(c.spline_);
  const double single = run.ours(run.each([&](int i, double* xyz) {
    const auto point = evaluate(compact, u[i]);
    for (int k = 0; k < 3; ++k) xyz[k] = point[k];
  }));
  std::vector<figure> inlined;
  if (!run.peers.empty() && run.peers.back().name == "Eigen") inlined.push_back(run.peers.back());
  bench::compare(title + ", one at a time by evaluate", "ns a point", single, inlined, 1);
}

void surface_batch(const bspline::nurbs_surface& s, const std::vector<double>& u,
                   const std::vector<double>& v) {
  const int side = int(u.size());
  const bool grid = side < count;
  race run;
  const auto batch = [&](bspline::batch_options options) {
    return run.ours([&] {
      const bspline::surface_evaluator fast(s, options);
      grid ? fast.evaluate_grid(u.data(), side, v.data(), side, run.out())
           : fast.evaluate(u.data(), v.data(), count, run.out());
    });
  };
  const double threaded = batch({});
  const double ours = batch(one_thread);
#ifdef HAVE_OCCT
  const auto surface = peers::occt(s.spline_);
  const GeomAdaptor_Surface adaptor(surface);  // its cache helps on a grid, and hurts elsewhere
  run.peer("OpenCASCADE", run.each([&](int i, double* xyz) {
    (grid ? adaptor.Value(u[i / side], v[i % side]) : surface->Value(u[i], v[i]))
        .Coord(xyz[0], xyz[1], xyz[2]);
  }));
#endif
#ifdef HAVE_SISL
  const auto sisl = peers::sisl(s.spline_);
  const auto swapped = peers::sisl(transposed(s.spline_));  // s1506 runs u fastest
  std::vector<double> first = v;
  std::vector<double> second = u;
  std::array<int, 2> spans{};
  int status = 0;
  if (grid) {
    run.peer("SISL", [&] {
      s1506(swapped.get(), 0, side, first.data(), side, second.data(), run.out(), nullptr, &status);
    });
  } else {
    run.peer("SISL", run.each([&](int i, double* xyz) {
      std::array<double, 2> at{u[i], v[i]};
      s1424(sisl.get(), 0, 0, at.data(), &spans[0], &spans[1], xyz, &status);
    }));
  }
#endif
  bench::compare(
      grid ? "bicubic 100x100 net, 1000x1000 grid" : "the same, 1e6 scattered parameters",
      "ns a point", ours, run.peers, 5);
  std::printf("  with all threads: %.3g\n", threaded);
}

template <class Work>
double microseconds(Work work) {
  return bench::seconds([&] { bench::keep(work()); }, 0.05) * 1e6;
}

void refinement_and_elevation(const bspline::nurbs_curve& c) {
  const auto compact = bspline::curve_cast<compact_curve>(c.spline_);
  const auto breaks = BSPLINE::breakpoints(3, compact.nodes_);
  std::vector<double> middles;
  for (std::size_t i = 1; i < breaks.size(); ++i)
    middles.push_back((breaks[i - 1] + breaks[i]) / 2);
  std::vector<figure> refining;
  std::vector<figure> elevating;
#ifdef HAVE_OCCT
  // OpenCASCADE works in place: the time of its copy is taken off.
  const auto occt = peers::occt(c);
  const peers::occt_knots added(middles);
  const auto on_copy = [&](auto change) {
    return microseconds([&] {
      const auto copy = Handle(Geom_BSplineCurve)::DownCast(occt->Copy());
      change(*copy);
      return copy->NbPoles();
    });
  };
  const double copying = on_copy([](auto&) {});
  refining.push_back({"OpenCASCADE", on_copy([&](auto& copy) {
                                       copy.InsertKnots(added.values, added.multiplicities);
                                     }) - copying});
  elevating.push_back(
      {"OpenCASCADE", on_copy([](auto& copy) { copy.IncreaseDegree(4); }) - copying});
#endif
#ifdef HAVE_SISL
  const auto sisl = peers::sisl(c);
  const auto into_new = [&](auto change) {
    return microseconds([&] {
      SISLCurve* result = nullptr;
      int status = 0;
      change(&result, &status);
      freeCurve(result);
      return status;
    });
  };
  refining.push_back({"SISL", into_new([&](auto... out) {
                        s1018(sisl.get(), middles.data(), int(middles.size()), out...);
                      })});
  elevating.push_back({"SISL", into_new([&](auto... out) { s1750(sisl.get(), 5, out...); })});
#endif
  const std::string size = text(", cubic of ", compact.points_.size(), " control points");
  bench::compare("a knot in every span" + size, "us",
                 microseconds([&] { return refine(compact, middles); }), refining, 1);
  bench::compare("degree elevation" + size, "us",
                 microseconds([&] { return elevate_degree(compact); }), elevating, 1);
}

std::vector<double> parameters(testing::random_splines& random, const std::vector<double>& knots,
                               int size, bool sorted) {
  std::vector<double> u(size);
  for (double& each : u) each = random.between(knots.front(), knots.back());
  if (sorted) std::sort(u.begin(), u.end());
  return u;
}

}  // namespace

int main() try {
  std::printf("Evaluation (%s kernels; preparing the evaluator is included)\n",
              bspline::instruction_set());
  testing::random_splines random(1);
  for (const bool rational : {false, true}) {
    const auto c = random.curve(3, 100, 3, rational);
    for (const bool sorted : {true, false}) {
      curve_batch(text(rational ? "rational " : "", "cubic of 100 control points, 1e6 ",
                       sorted ? "sorted" : "random", " parameters"),
                  c, parameters(random, c.spline_.nodes_, count, sorted),
                  rational ? 5
                  : sorted ? 6
                           : 10);
    }
  }
  const auto s = random.surface(3, 3, 100, 100, 3, false);
  for (const int size : {1000, count}) {
    const auto u = parameters(random, s.spline_.nodes1_, size, size < count);
    surface_batch(s, u, parameters(random, s.spline_.nodes2_, size, size < count));
  }
  for (const int size : {100, 1000, 10'000})
    refinement_and_elevation(random.curve(3, size, 3, false));
} catch (const std::exception& cause) {
  std::fprintf(stderr, "%s\n", cause.what());
  return 1;
}
