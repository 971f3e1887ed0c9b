#pragma once

#include <array>
#include <string>
#include <vector>

// What OpenCASCADE makes of an IGES or a STEP file. Its headers stay in one unit.
namespace occt_files {

using position = std::array<double, 3>;

/// A B-spline entity, in its own frame and the file's unit.
struct spline {
  int degree;
  /// At evenly spaced parameters.
  std::vector<position> samples;
};

struct reading {
  /// The entities that it fails to load.
  int failures = 0;
  int faces = 0;
  int solids = 0;
  int edges = 0;
  /// In millimetres, as the next.
  double area = 0;
  /// For each placed face on a B-spline, the surface's point in the middle of its parameters.
  std::vector<position> face_centres;
  /// In the file's order.
  std::vector<spline> splines;
};

reading read(const std::string& path);

}  // namespace occt_files
