#include <galbe/domains/bspline/flatten.hpp>
#include <galbe/modules/geometry/flatten.hpp>

#include "pieces.hpp"

namespace galbe::bspline {
namespace {

void check_vertex_count(double count, double tolerance) {
  if (count > max_polyline_vertices) {
    fail("the tolerance ", tolerance, " needs more than ", max_polyline_vertices,
         " vertices, which is the limit");
  }
}

}  // namespace

polyline flatten(const any_curve& c, double tolerance) {
  const detail::measures scale = detail::measure(c);
  scale.check(tolerance);
  polyline line;
  const auto add = [&, size = dimension(c)](double u, const auto& position) {
    check_vertex_count(double(line.points.size() + 1), tolerance);
    line.parameters.push_back(u);
    line.points.push_back(detail::drop(position, size));
  };
  detail::with_pieces(c, [&](const auto& pieces) {
    // A bulge of height h takes about sqrt(h / tolerance) chords: far too many are refused at once.
    double foreseen = 0;
    for (const auto& arc : pieces) {
      const auto axis = GEOMETRY::nearest_on_segment(arc.start(), arc.end(), position(arc, 0.5));
      foreseen += std::sqrt(POINT::distance(axis, position(arc, 0.5)) / tolerance);
    }
    check_vertex_count(foreseen / 2, tolerance);
    for (index_t i = 0; i < length(pieces); ++i) {
      if (i == 0 || POINT::distance(pieces[i - 1].end(), pieces[i].start()) > scale.resolution) {
        add(pieces[i].span.first, pieces[i].start());
      }
      GEOMETRY::flatten(pieces[i], tolerance, add);
    }
  });
  return line;
}

}  // namespace galbe::bspline
