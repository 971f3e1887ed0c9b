#include "bench/bench.hpp"
#include "bench/evaluation_peers.hpp"
#include "support/shapes.hpp"

#ifdef HAVE_OCCT
#include <GCPnts_AbscissaPoint.hxx>
#include <GCPnts_QuasiUniformDeflection.hxx>
#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#endif

namespace {

using namespace galbe;
using namespace shapes;

/// A cubic whose control points are a unit apart in x, with about one wave in nine of them.
nurbs_curve wavy_cubic(index_t count, double phase = 0, double depth = 2) {
  std::vector<point> points;
  for (index_t i = 0; i < count; ++i) {
    const auto x = double(i);
    points.push_back({x, 5 * std::sin(0.7 * x + phase), depth * std::cos(0.3 * x)});
  }
  return clamped_curve(3, points);
}

nurbs_surface wavy_bicubic(index_t rows, index_t columns) {
  nurbs_surface s{{3,
                   3,
                   {rows, columns},
                   BSPLINE::uniform_knots<double>(3, rows),
                   BSPLINE::uniform_knots<double>(3, columns)}};
  for (index_t k = 0; k < rows * columns; ++k) {
    const auto [i, j] = std::div(k, columns);
    const auto x = double(i);
    const auto y = double(j);
    s.spline_.points_[k] = {x, y, 2 * std::sin(0.7 * x) * std::cos(0.5 * y)};
  }
  return s;
}

std::vector<point> queries_in(const point& low, const point& high, int count) {
  random_source random(1);
  std::vector<point> queries(count, low);
  for (point& q : queries) {
    for (int k = 0; k < 3; ++k) q[k] = random.between(low[k], high[k]);
  }
  return queries;
}

/// Times ways to find distances, and counts their answers that are further than the nearest sample.
class contest {
 public:
  contest(std::vector<point> queries, const std::vector<point>& dense)
      : queries_(std::move(queries)) {
    std::vector<mesh::point3> plain;
    plain.reserve(dense.size());
    for (const point& p : dense) plain.push_back({p[0], p[1], p[2]});
    for (const point& q : queries_) {
      const mesh::point3 target{q[0], q[1], q[2]};
      double least = HUGE_VAL;
      for (const mesh::point3& p : plain)
        least = std::min(least, POINT::squared_distance(p, target));
      sampled_.push_back(std::sqrt(least));
    }
  }

  template <class Distance>
  void enter(const char* name, Distance distance) {
    std::vector<double> found(queries_.size());
    const double time = bench::seconds([&] {
      for (std::size_t i = 0; i < found.size(); ++i) found[i] = distance(queries_[i]);
    });
    int wrong = 0;
    for (std::size_t i = 0; i < found.size(); ++i) wrong += found[i] <= sampled_[i] + 1e-7 ? 0 : 1;
    entries_.push_back({{name, 1e6 * time / double(found.size())}, wrong});
  }

  /// Galbe came first, and the second sets the target. Returns whether Galbe was always right.
  bool report(const std::string& work, double target) const {
    std::vector<bench::figure> rival;
    if (entries_.size() > 1 && entries_[1].time.name == "OpenCASCADE") rival = {entries_[1].time};
    bench::compare(work, "us a query", entries_[0].time.value, rival, target);
    for (const entry& each : entries_) {
      std::printf("  %s: %.3g us, wrong for %d of %zu\n", each.time.name.c_str(), each.time.value,
                  each.wrong, queries_.size());
    }
    return entries_[0].wrong == 0;
  }

 private:
  struct entry {
    bench::figure time;
    int wrong;
  };

  std::vector<point> queries_;
  std::vector<double> sampled_;
  std::vector<entry> entries_;
};

// Every library prepares once, outside the clock. Galbe's distance is that of a real point of the
// spline, which the tests check.
bool nearest_on_curve() {
  const nurbs_curve c = wavy_cubic(100);
  contest race(queries_in({0, -8, -4}, {99, 8, 4}, 2000), sample_points(c, 100'000));
  const bspline::projector prepared(c);
  race.enter("Galbe", [&](const point& q) { return prepared.nearest(q).distance; });
#ifdef HAVE_OCCT
  const auto twin = peers::occt(c);
  GeomAPI_ProjectPointOnCurve tool;
  tool.Init(twin, 0, 1);
  race.enter("OpenCASCADE", [&](const point& q) {
    const gp_Pnt place(q[0], q[1], q[2]);
    tool.Perform(place);
    const double to_ends =
        std::min(place.Distance(twin->StartPoint()), place.Distance(twin->EndPoint()));
    return tool.NbPoints() > 0 ? std::min(tool.LowerDistance(), to_ends) : to_ends;
  });
#endif
#ifdef HAVE_SISL
  const auto other = peers::sisl(c);
  race.enter("SISL s1957", [&](point q) {
    double u = 0;
    double distance = 0;
    int status = 0;
    s1957(other.get(), q.data(), 3, 1e-15, 1e-9, &u, &distance, &status);
    return distance;
  });
#endif
  const bool right = race.report("Nearest point on a wavy cubic of 100 control points", 40);
  std::printf("  Galbe prepares in %.3g us\n",
              1e6 * bench::seconds([&] { bench::keep(bspline::projector(c)); }, 0.05));
  return right;
}

bool nearest_on_surface() {
  const nurbs_surface s = wavy_bicubic(30, 30);
  contest race(queries_in({3, 3, -4}, {26, 26, 4}, 300), sample_points(s, 600));
  const bspline::surface_projector prepared(s);
  race.enter("Galbe", [&](const point& q) { return prepared.nearest(q).distance; });
#ifdef HAVE_OCCT
  GeomAPI_ProjectPointOnSurf tool;
  tool.Init(peers::occt(s.spline_), 0, 1, 0, 1);
  race.enter("OpenCASCADE", [&](const point& q) {
    tool.Perform(gp_Pnt(q[0], q[1], q[2]));
    return tool.NbPoints() > 0 ? tool.LowerDistance() : HUGE_VAL;
  });
#endif
  return race.report("Nearest point on a wavy bicubic 30x30 net", 0);
}

void lengths_and_polylines() {
  const nurbs_curve c = wavy_cubic(100);
  const auto micros = [](auto work) {
    return 1e6 * bench::seconds([&] { bench::keep(work()); }, 0.1);
  };
  std::vector<bench::figure> lengths;
  std::vector<bench::figure> polylines;
#ifdef HAVE_OCCT
  const GeomAdaptor_Curve twin(peers::occt(c));
  lengths = {{"OpenCASCADE", micros([&] { return GCPnts_AbscissaPoint::Length(twin, 1e-12); })}};
  polylines = {{"OpenCASCADE",
                micros([&] { return GCPnts_QuasiUniformDeflection(twin, 1e-4).NbPoints(); })}};
#endif
  bench::compare("Arc length of that cubic", "us", micros([&] { return arc_length(c); }), lengths);
  bench::compare("Flattening it to 1e-4", "us", micros([&] { return flatten(c, 1e-4); }),
                 polylines);
}

template <class Spline, class Work>
void growth(const char* name, const std::array<Spline, 2>& inputs, Work work) {
  std::array<double, 2> times{};
  for (const int k : {0, 1}) {
    const int repeats = k == 0 ? 10 : 1;  // runs of equal length suffer alike from other programs
    const auto run = [&] {
      for (int i = 0; i < repeats; ++i) bench::keep(work(inputs[k]));
    };
    times[k] = bench::seconds(run, 0.2) / repeats;
  }
  std::printf("  %-26s %8.3g ms, then %8.3g ms: %.1fx\n", name, 1e3 * times[0], 1e3 * times[1],
              times[1] / times[0]);
}

void growth_with_size() {
  using curve = const nurbs_curve&;
  using surface = const nurbs_surface&;
  std::printf("From 1000 control points to 10000\n");
  const std::array curves{wavy_cubic(1000, 0, 0), wavy_cubic(10'000, 0, 0)};
  growth("Bezier pieces and joining", curves,
         [](curve c) { return join(bezier_pieces(c.spline_)); });
  growth("knot removal", curves, [](nurbs_curve c) { return remove_knots(c, 0.5); });
  growth("arc length", curves, [](curve c) { return arc_length(c); });
  growth("flattening", curves, [](curve c) { return flatten(c, 1e-2); });
  growth("offset", curves, [](curve c) { return offset(c, 0.2, 1e-2); });
  growth("preparing a projector", curves, [](curve c) { return bspline::projector(c); });
  growth("curve against plane", curves, [](curve c) {
    return intersect(c, bspline::hyperplane{{0, 1, 0}, {0, 1, 0}});
  });
  growth("curve against curve", curves,
         [](curve c) { return intersect(c, wavy_cubic(length(c.spline_.points_), 2, 0), 1e-6); });
  const std::array surfaces{wavy_bicubic(40, 25), wavy_bicubic(400, 25)};
  growth("tessellation", surfaces, [](surface s) { return tessellate(s, 0.02); });
  growth("a surface's projector", surfaces,
         [](surface s) { return bspline::surface_projector(s); });
}

}  // namespace

int main() try {
  const bool on_curve = nearest_on_curve();
  const bool on_surface = nearest_on_surface();
  lengths_and_polylines();
  growth_with_size();
  return on_curve && on_surface ? 0 : 1;
} catch (const std::exception& cause) {
  std::fprintf(stderr, "%s\n", cause.what());
  return 1;
} catch (...) {
  std::fprintf(stderr, "a peer failed\n");
  return 1;
}
