#pragma once

#include <galbe/domains/io/formats.hpp>

// Splines written as a mesh of triangles.
namespace galbe::io {

/// The tolerance of `options`, or its default for these splines.
double mesh_tolerance(const model& splines, const output_options& options);

/// Returns the warnings.
std::vector<std::string> write_tessellation(const std::string& path, const model& splines,
                                            const output_options& options);

}  // namespace galbe::io
