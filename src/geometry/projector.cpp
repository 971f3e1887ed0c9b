#include <galbe/domains/bspline/projector.hpp>
#include <galbe/modules/geometry/nearest_on_curve.hpp>
#include <galbe/modules/geometry/nearest_on_surface.hpp>
#include <variant>

#include "pieces.hpp"

namespace galbe::bspline {

class projector::state {
 public:
  explicit state(const nurbs_curve& c)
      : dimension(bspline::dimension(c)), search_(detail::with_pieces(c, [](const auto& pieces) {
          return any_search(GEOMETRY::curve_search(pieces, 1));
        })) {}

  /// Hands the foot of `query` to `take`.
  template <class Take>
  void find(const double* query, index_t size, Take take) const {
    detail::check_query(query, size, dimension, "the point to project");
    std::visit([&](const auto& search) { take(foot(search, query)); }, search_);
  }

  index_t dimension;

 private:
  using any_search =
      std::variant<GEOMETRY::curve_search<detail::point4>, GEOMETRY::curve_search<linalg::point>>;

  template <class H>
  GEOMETRY::curve_foot<H> foot(const GEOMETRY::curve_search<H>& search, const double* query) const {
    return search.nearest(detail::lift<H>(query, dimension, 1));
  }

  any_search search_;
};

projector::projector(const any_curve& c) {
  detail::measure(c);
  state_ = std::make_shared<state>(c);
}

index_t projector::dimension() const { return state_->dimension; }

curve_projection projector::nearest(const linalg::point& query) const {
  curve_projection result{};
  state_->find(query.data(), query.size(), [&](const auto& foot) {
    result = {foot.u, std::sqrt(foot.squared_distance), detail::drop(foot.position, dimension())};
  });
  return result;
}

void projector::nearest(const double* points, std::size_t count, double* u,
                        double* distances) const {
  for (std::size_t i = 0; i < count; ++i) {
    state_->find(points + i * dimension(), dimension(), [&](const auto& foot) {
      u[i] = foot.u;
      distances[i] = std::sqrt(foot.squared_distance);
    });
  }
}

class surface_projector::state {
 public:
  surface_projection find(const double* query, index_t size) const {
    detail::check_query(query, size, dimension, "the point to project");
    const auto place = detail::lift<detail::point4>(query, size, 1);
    const auto foot = search.nearest(place);
    return {foot.parameters[0], foot.parameters[1], foot.distance,
            detail::drop(GEOMETRY::along(place, 1, foot.offset), size)};
  }

  index_t dimension;
  GEOMETRY::surface_search<detail::point4> search;
};

surface_projector::surface_projector(const any_surface& s, double tolerance) {
  const double allowed = detail::measure(s).or_default(tolerance);
  detail::check_spatial(bspline::dimension(s), "the nearest point on a surface");
  state_ = std::make_shared<state>(state{bspline::dimension(s), {detail::patches_of(s), allowed}});
}

index_t surface_projector::dimension() const { return state_->dimension; }

surface_projection surface_projector::nearest(const linalg::point& query) const {
  return state_->find(query.data(), query.size());
}

void surface_projector::nearest(const double* points, std::size_t count, double* u, double* v,
                                double* distances) const {
  for (std::size_t i = 0; i < count; ++i) {
    const surface_projection foot = state_->find(points + i * dimension(), dimension());
    u[i] = foot.u;
    v[i] = foot.v;
    distances[i] = foot.distance;
  }
}

}  // namespace galbe::bspline
