#pragma once

#include <galbe/domains/io/model.hpp>
#include <string_view>

namespace galbe::io {

/// Reads GoTools curves (class 100) and surfaces (class 200) from decoded text. Messages call the
/// text `name`.
GALBE_API model parse_g2(std::string_view content, const std::string& name);

/// The numbers read back exactly.
GALBE_API std::string format_g2(const model& splines);

}  // namespace galbe::io
