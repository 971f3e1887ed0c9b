#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <galbe/meshes.hpp>

#include "bench.hpp"
#include "support/mesh_peers.hpp"
#include "support/sample_meshes.hpp"

namespace {

using namespace galbe;

struct contender {
  std::string name;
  std::function<void()> work;
};

struct cost {
  double milliseconds = HUGE_VAL;
  double megabytes = 0;
};

/// One run in a new process, which starts with no memory to reuse.
cost cold_run(const std::function<void()>& work) {
  std::array<int, 2> ends{};
  cost found;
  if (::pipe(ends.data()) != 0) std::exit(1);
  if (::fork() == 0) {
    rusage before{}, after{};
    ::getrusage(RUSAGE_SELF, &before);
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double, std::milli> spent =
        std::chrono::steady_clock::now() - start;
    ::getrusage(RUSAGE_SELF, &after);
    found = {spent.count(), double(after.ru_maxrss - before.ru_maxrss) / 1024};
    ::_exit(::write(ends[1], &found, sizeof found) == sizeof found ? 0 : 1);
  }
  ::close(ends[1]);
  if (::read(ends[0], &found, sizeof found) != sizeof found) std::exit(1);
  ::close(ends[0]);
  ::wait(nullptr);
  return found;
}

/// Galbe comes first among the contenders.
struct race {
  std::string title;
  mesh::polygon_mesh<> control;
  mesh::subdivision_options options;

  std::vector<contender> contenders() const {
    [[maybe_unused]] const bool doo_sabin = options.rule == mesh::scheme::doo_sabin;
    std::vector<contender> all{{"Galbe", [this] { bench::keep(subdivide(control, options)); }}};
#ifdef HAVE_OPENSUBDIV
    if (!doo_sabin)
      all.push_back({"OpenSubdiv", peers::opensubdiv_subdivision(control, options.steps)});
#endif
#ifdef HAVE_CGAL
    all.push_back({"CGAL", peers::cgal_subdivision(control, options.steps, doo_sabin)});
#endif
    return all;
  }

  void print(const char* aspect, const char* unit, const std::vector<bench::figure>& figures,
             double target) const {
    bench::compare(title + aspect, unit, figures[0].value, {figures.begin() + 1, figures.end()},
                   target);
  }

  void run_cold() const {
    std::vector<bench::figure> times, peaks;
    for (const auto& [name, work] : contenders()) {
      const std::array<cost, 3> runs{cold_run(work), cold_run(work), cold_run(work)};
      times.push_back(
          {name, std::min({runs[0].milliseconds, runs[1].milliseconds, runs[2].milliseconds})});
      peaks.push_back({name, runs[0].megabytes});
    }
    print(", one thread, in a new process", "ms", times, 5);
    print(", peak memory", "MiB", peaks, 1);
  }

  void run_warm() const {
    std::vector<bench::figure> times;
    for (const auto& [name, work] : contenders())
      times.push_back({name, 1e3 * bench::seconds(work)});
    print(", one thread, repeated", "ms", times, 5);
    mesh::subdivision_options shared = options;
    shared.threads = 2;
    bench::compare(title + ", two threads, repeated", "ms",
                   1e3 * bench::seconds([&] { bench::keep(subdivide(control, shared)); }));
  }
};

void time_optimisation_loop(const std::string& name, const mesh::polygon_mesh<>& m) {
  constexpr int steps = 3;
  const mesh::stencil_table table = make_stencils(m, {mesh::scheme::catmull_clark, steps});
  std::vector<mesh::point3> out;
  std::vector<bench::figure> peers;
#ifdef HAVE_OPENSUBDIV
  peers.push_back({"OpenSubdiv", 1e6 * bench::seconds(peers::opensubdiv_stencil_update(m, steps))});
#endif
  bench::compare(text("Stencils of 3 steps applied again, ", name), "us",
                 1e6 * bench::seconds([&] { apply_stencils(table, m.points_, out); }), peers);

  const mesh::limit_surface surface(m);
  const auto per_face = [&](auto work) {
    return 1e6 / double(m.faces_.size()) * bench::seconds([&] {
             for (mesh::id f = 0; f < m.faces_.size(); ++f) bench::keep(work(f));
           });
  };
  bench::compare("Limit stencil at one place, " + name, "us", per_face([&](mesh::id f) {
                   return surface.stencil({f, 0.3, 0.2});
                 }));
  bench::compare("Nearest place, " + name, "us", per_face([&](mesh::id f) {
                   return surface.nearest(m.points_, m.points_[m.faces_[f][0]]);
                 }));
}

}  // namespace

int main() {
  std::vector<std::pair<std::string, mesh::polygon_mesh<>>> inputs{
      {"torus of 1,024 quads", samples::torus(32, 32)}};
  if (const std::string path = bench::data_file("meshes/spot_control_mesh.obj"); !path.empty()) {
    const mesh::polygon_mesh<> spot = io::read_mesh(path);
    inputs.push_back({"Spot", {spot.points_, spot.faces_}});  // the peers get no texture either
  }
  std::vector<race> races;
  for (const auto& [name, m] : inputs) {
    for (int steps = 5; double(m.faces_.size()) * std::pow(4, steps) < 2e6; ++steps) {
      const std::string work = text(", ", name, ", ", steps, " steps");
      races.push_back({"Catmull-Clark" + work, m, {mesh::scheme::catmull_clark, steps}});
      races.push_back({"Doo-Sabin" + work, m, {mesh::scheme::doo_sabin, steps}});
    }
  }
  for (const race& each : races) each.run_cold();
  for (const race& each : races) each.run_warm();
  time_optimisation_loop(inputs.back().first, inputs.back().second);
}
