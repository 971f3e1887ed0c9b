#pragma once

#include <galbe/domains/io/model.hpp>

// Spline files of any format, told by the extension in any letter case.
namespace galbe::io {

/// "-" is standard input.
GALBE_API model read_model(const std::string& path);

/// Replaces the file at once, and returns warnings on what its format could not hold.
GALBE_API std::vector<std::string> write_model(const std::string& path, const model& splines);

/// Throws now if `write_model` would refuse the path or its extension.
GALBE_API void check_model_output(const std::string& path);

}  // namespace galbe::io
