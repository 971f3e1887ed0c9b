#pragma once

#include <galbe/domains/mesh/appearance.hpp>
#include <galbe/domains/mesh/subdivision_options.hpp>
#include <galbe/domains/mesh/vertex_limits.hpp>

namespace galbe::mesh {
namespace detail {

/// The steps of either scheme: `level` is a `topology` or `paired_faces`.
template <class S, class Appearance, class Level, class Point, class Execution>
polygon_mesh<Point> run_steps(const polygon_mesh<Point>& m, Level level,
                              const subdivision_options& options, const Execution& run) {
  Appearance appearance(m);
  polygon_mesh<Point> result{m.points_, {}};
  for (int step = 1; step <= options.steps; ++step) {
    Level child;
    run.both([&] { result.points_ = refined_points<S>(level, result.points_, run); },
             [&] { child = refined(level, step == options.steps && !options.limit, run); });
    appearance.follow(level, child);
    level = std::move(child);
  }
  if (options.limit) move_to_limit<S>(level, result);
  if constexpr (std::is_same_v<Level, topology>) {
    result.sharp_ = given_tags(level, m.sharp_.boundary);
  }
  result.faces_ = std::move(level.faces);
  result.material_libraries_ = m.material_libraries_;
  std::move(appearance).give_to(result);
  return result;
}

/// `subdivide`, with weights of type `S`.
template <class S, class Point, class Execution>
polygon_mesh<Point> subdivide_with(const polygon_mesh<Point>& m, const subdivision_options& options,
                                   const Execution& run) {
  validate(m);
  if (m.faces_.empty()) fail("the mesh has no face");
  if (options.steps == 0 && !options.limit) return m;
  if (options.rule == scheme::catmull_clark) {
    index_t corners = length(m.faces_.vertices_);
    check_request(options.steps, options.max_faces,
                  [&] { return std::exchange(corners, 4 * corners); });
    return run_steps<S, catmull_clark_appearance>(
        m, make_topology(m.faces_, length(m.points_), m.sharp_), options, run);
  }
  paired_faces level = pair_faces(m.faces_, length(m.points_));
  doo_sabin_counts counts(level);
  check_request(options.steps, options.max_faces, [&] { return (counts = counts.child()).faces; });
  return run_steps<S, doo_sabin_appearance>(m, std::move(level), options, run);
}

}  // namespace detail

/// The mesh after `options.steps` steps, with its parts and texture coordinates. Catmull-Clark
/// keeps the numbers of the old vertices, and its result holds the tags that further steps need.
/// Doo-Sabin ignores tags.
template <class Point>
polygon_mesh<Point> subdivide(const polygon_mesh<Point>& m,
                              const subdivision_options& options = {}) {
  require_point<coordinate_t<Point>, Point>();
  return detail::subdivide_with<coordinate_t<Point>>(m, options, plain_execution());
}

/// The same, compiled. `subdivide<point3>` needs no library.
GALBE_API polygon_mesh<> subdivide(const polygon_mesh<>& m,
                                   const subdivision_options& options = {});

}  // namespace galbe::mesh
