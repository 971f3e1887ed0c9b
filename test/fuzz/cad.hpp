#pragma once

#include <galbe/domains/io/cad_formats.hpp>

#include "target.hpp"

namespace fuzz {

/// Reads a spline file, places its splines, and rewrites each of them in the file.
inline int read_and_rewrite(const std::uint8_t* data, std::size_t size,
                            galbe::io::document (*parse)(std::string_view, const std::string&)) {
  return attempt(data, size, [&](std::string_view bytes) {
    const galbe::io::document file = parse(bytes, "input");
    placed_model(file);
    galbe::io::replacements same;
    for (const auto& spline : file.splines) same.emplace_back(spline.geometry);
    const std::string written = file.rewrite(same);
    must_read_back([&] { return parse(written, "output").splines.size() == same.size(); });
  });
}

}  // namespace fuzz
