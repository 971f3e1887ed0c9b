#pragma once

#include <galbe/modules/core/error.hpp>
#include <galbe/modules/core/sequence.hpp>

namespace galbe::mesh {

enum class scheme { catmull_clark, doo_sabin };

/// The most faces that a result may have: unless the caller says otherwise, and in any case.
inline constexpr index_t default_max_faces = 20'000'000;
inline constexpr index_t highest_max_faces = 250'000'000;

struct subdivision_options {
  scheme rule = scheme::catmull_clark;
  int steps = 1;
  /// Moves the last vertices onto the limit surface. With Catmull-Clark, a mesh of `point3` also
  /// receives the surface's normals.
  bool limit = false;
  index_t max_faces = default_max_faces;
  /// With 2 or more, a mesh of `point3` has its faces and its points computed side by side.
  int threads = 1;
};

/// Throws unless the request can be met. Each call of `faces_after_next_step()` advances a count.
template <class Count>
void check_request(int steps, index_t max_faces, Count faces_after_next_step,
                   const char* unit = "faces") {
  if (steps < 0) fail("the number of steps cannot be negative: ", steps);
  if (max_faces > highest_max_faces) {
    fail("the limit on faces cannot pass ", highest_max_faces, "; it is ", max_faces);
  }
  for (int step = 1; step <= steps; ++step) {
    const index_t faces = faces_after_next_step();
    if (faces > max_faces) {
      fail("step ", step, " of ", steps, " would give ", faces, ' ', unit,
           ", more than the limit of ", max_faces);
    }
  }
}

}  // namespace galbe::mesh
