#pragma once

#include <galbe/domains/io/document.hpp>

// Spline files of any format. See doc/exchange.md.
namespace galbe::io {

/// A .g2, IGES, STEP or DXF file, told by its content or else by its extension. "-" is standard
/// input.
GALBE_API document read_document(const std::string& path);

/// The same from the file's bytes; messages call them `name`.
GALBE_API document parse_document(std::string_view content, const std::string& name);

/// The `stored_model` of a file, which must hold a spline.
GALBE_API model read_model(const std::string& path);

/// The format that the extension names, in any letter case.
GALBE_API spline_format format_of(const std::string& path);

/// The most points that a file of sampled points may have.
inline constexpr std::size_t max_samples = 10'000'000;

struct output_options {
  /// How far a mesh or a sampled curve may stray. For a mesh, a thousandth of the size by default.
  std::optional<double> tolerance = {};
  /// Samples evenly spaced parameters instead: that many on a curve, and its square on a surface.
  std::optional<int> samples = {};
};

/// Writes the format of the extension: splines (.g2, .igs, .iges, .stp, .step, .dxf), a drawing
/// (.svg), sampled points (.csv, .dat, .txt, .xyz, .gnuplot) or a mesh (.obj, .off, .stl). Replaces
/// the file at once, and returns warnings on what its format could not hold.
GALBE_API std::vector<std::string> write_model(const std::string& path, const model& splines,
                                               const output_options& options = {});

/// Throws now if `write_model` would refuse the path or its extension.
GALBE_API void check_model_output(const std::string& path);

}  // namespace galbe::io
