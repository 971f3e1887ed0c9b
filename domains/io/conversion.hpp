#pragma once

#include <galbe/domains/bspline/reduce_degree.hpp>
#include <galbe/domains/io/formats.hpp>

// Whole files, to a lower degree or to another format. See doc/exchange.md.
namespace galbe::io {

struct conversion {
  /// For each stored spline, its successor if it is converted, and how far that moves the model.
  replacements changes = {};
  std::vector<double> bounds = {};
  index_t converted = 0;
  index_t unchanged = 0;
  /// Those of all the splines, converted or not.
  index_t control_points = 0;
  /// The greatest of `bounds`. Never above the tolerance.
  double error_bound = 0;
  std::vector<std::string> warnings = {};
};

/// Receives the share of the work that is done, from 0 to 1.
using conversion_progress = std::function<void(double)>;

/// Converts the splines that `options` asks for. The tolerances hold in the model: for every placed
/// copy, and for a trimming curve as its converted surface maps it. Throws a `numeric_error` that
/// names the spline if one cannot be met.
GALBE_API conversion lower_degree(const document& file, const bspline::reduction_options& options,
                                  const conversion_progress& progress = {});

struct convert_options {
  /// Without it, the splines stay as they are.
  std::optional<bspline::reduction_options> reduction = {};
  /// The unit is the file's own.
  output_options output = {};
  conversion_progress on_progress = {};
};

struct converted_file : conversion {
  /// What `changes` refers to: the file itself, or for another format its `placed_model`.
  document source = {};
};

/// Writes `file` to `path`. In its own format, all but the converted splines is kept. After an
/// error, nothing is written. For a mesh, `error_bound` includes the tolerance of its triangles.
GALBE_API converted_file convert(document file, const std::string& path,
                                 const convert_options& options = {});

}  // namespace galbe::io
