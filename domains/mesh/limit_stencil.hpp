#pragma once

#include <galbe/domains/mesh/stencils.hpp>
#include <memory>

namespace galbe::mesh {

/// A place on the limit surface, with u and v from 0 to 1. On a quad, (0, 0) is its first vertex,
/// (1, 0) its second and (0, 1) its last. Any other face is made of one quad per `corner`: (0, 0)
/// is that corner's vertex, (1, 0) the middle of the edge that leaves it, and (1, 1) the face's
/// centre.
struct place {
  id face = 0;
  double u = 0;
  double v = 0;
  /// 0 on a quad.
  int corner = 0;
};

/// The limit at one place, as weights on the distinct control `vertices`. `du` and `dv` are the
/// partial derivatives. At an extraordinary vertex, where those vanish or diverge, they are two
/// tangents of about an edge's length.
struct limit_stencil {
  std::vector<id> vertices;
  std::vector<double> position;
  std::vector<double> du;
  std::vector<double> dv;
};

struct limit_point {
  point3 position;
  point3 du;
  point3 dv;
  /// The unit vector along du x dv; zero where the surface is degenerate.
  point3 normal;
};

/// The Catmull-Clark limit surfaces of all the meshes that share faces and tags; the control
/// `points` come with each question. Results are exact up to rounding, for any polygons, boundaries
/// and creases. Copies are cheap, and threads may share one.
class GALBE_API limit_surface {
 public:
  limit_surface(const face_list& faces, index_t vertex_count, const sharp_features& sharp = {});
  template <class Point>
  explicit limit_surface(const polygon_mesh<Point>& m)
      : limit_surface(m.faces_, length(m.points_), m.sharp_) {}

  /// The first call near an extraordinary vertex or a fading crease prepares the later ones.
  limit_stencil stencil(const place& at) const;
  limit_point evaluate(const std::vector<point3>& points, const place& at) const;

  /// Where a control vertex ends up, in one of its faces.
  place place_of(id vertex) const;

  /// The place (du, dv) away, on another face if need be. It stops at boundaries and defects.
  place moved(const place& from, double du, double dv) const;

  /// The place nearest to `target`, and the one furthest along `direction`, over the whole surface.
  /// Convex hulls rule the rest out, so no local optimum can hide one that is better by a millionth
  /// of the scene's size, unless thousands of places nearly tie. The distance, or the height, then
  /// converges to rounding error.
  place nearest(const std::vector<point3>& points, const point3& target) const;
  place extreme(const std::vector<point3>& points, const point3& direction) const;

  struct atlas;

 private:
  std::shared_ptr<const atlas> atlas_;
};

}  // namespace galbe::mesh
