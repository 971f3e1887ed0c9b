#pragma once

#include <galbe/domains/io/cad_formats.hpp>
#include <galbe/domains/io/formats.hpp>

// Splines written as points and as meshes.
namespace galbe::io {

bool is_sample_file(const std::string& path);

/// In the format of the extension of `path`.
formatted format_samples(const std::string& path, const model& splines,
                         const output_options& options);

}  // namespace galbe::io
