#include "arrays.hpp"

namespace galbe::capi {
namespace {

struct points_owner : ownership {
  std::vector<double> coordinates;
};

}  // namespace

std::vector<linalg::point> points_of(const galbe_points* points, index_t rows) {
  const galbe_points& given = *required(points, "points");
  required(given.coordinates, given.count, "the array of coordinates");
  if (rows < 0 || (rows > 0 && given.count % rows != 0)) {
    fail(given.count, " points do not make a grid of ", rows, " rows");
  }
  const auto source =
      cells(net_over(given.coordinates, rows > 0 ? rows : given.count,
                     rows > 0 ? given.count / rows : 1, given.dimension, given.order));
  std::vector<linalg::point> result(given.count);
  for (index_t i = 0; i < given.count; ++i) result[i] = POINT::convert<linalg::point>(source[i]);
  return result;
}

galbe_points hand_over(const std::vector<linalg::point>& points, int order) {
  auto owner = std::make_unique<points_owner>();
  galbe_points result = describe_points(points, order, owner->coordinates);
  result.owner = owner.release();
  return result;
}

}  // namespace galbe::capi

galbe_points galbe_point_array(int count, int dimension, int order, const double* coordinates) {
  return {count, dimension, order, coordinates, nullptr};
}

void galbe_free_points(galbe_points* points) {
  galbe::capi::release<galbe::capi::points_owner>(points);
}
