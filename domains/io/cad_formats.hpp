#pragma once

#include <galbe/domains/io/document.hpp>
#include <string_view>

// IGES, STEP and DXF, in memory. See doc/exchange.md.
namespace galbe::io {

// `content` is the file's bytes, undecoded, and messages call it `name`.
GALBE_API document parse_iges(std::string_view content, const std::string& name);
GALBE_API document parse_step(std::string_view content, const std::string& name);
GALBE_API document parse_dxf(std::string_view content, const std::string& name);
/// `parse_g2`, with the means to rewrite the file.
GALBE_API document parse_g2_document(std::string_view content, const std::string& name);

struct formatted {
  std::string bytes;
  /// What the format could not hold.
  std::vector<std::string> warnings = {};
};

// A new file. For splines without a unit, IGES and STEP declare the millimetre.
GALBE_API formatted format_iges(const model& splines);
GALBE_API formatted format_step(const model& splines);
GALBE_API formatted format_dxf(const model& splines);

}  // namespace galbe::io
