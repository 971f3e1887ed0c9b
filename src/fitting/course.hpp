#pragma once

#include "curve_data.hpp"

namespace galbe::bspline {

/// Where a fitted curve must pass: data points, and between them guides that keep it from swinging
/// out. A guide is the middle of a lens that holds both the chord and a smooth arc.
struct course {
  struct station {
    double slack;  ///< how much further than the tolerance the curve may pass
    double chord;  ///< the length of the leg that leads here
  };

  /// From one data point to the next.
  struct leg {
    index_t start;  ///< the station of the first; on a closed course the last leg ends at station 0
    double chord;
    double turning;  ///< the angles of the data's polygon at both ends, summed
  };

  /// Through the points `chosen` of `data`, which include the ends.
  course(const curve_data& data, std::vector<index_t> chosen_points);

  const double* position(index_t i) const { return &coordinates[i * dimension]; }
  /// The station of the chosen point `k`.
  index_t station_of(index_t k) const {
    return k < length(legs) ? legs[k].start : length(stations) - 1;
  }

  index_t dimension;
  bool closed;
  std::vector<index_t> chosen;
  std::vector<station> stations;
  std::vector<double> coordinates;
  std::vector<leg> legs;
};

/// The angle between two unit vectors, from the square of their distance; good to 4 per cent.
inline double angle_from(double squared) {
  return std::sqrt(squared) * (1 + squared * (0.04 + 0.0257 * squared));
}

}  // namespace galbe::bspline
