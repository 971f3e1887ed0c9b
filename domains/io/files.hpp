#pragma once

#include <galbe/modules/core/error.hpp>
#include <string>
#include <string_view>

namespace galbe::io {

/// The largest file that is read.
inline constexpr std::size_t max_file_size = std::size_t(1) << 30;

/// The bytes of a file; "-" is standard input.
GALBE_API std::string read_bytes(const std::string& path);

/// Replaces the file at once, so that a failure leaves an existing one whole. A link is followed
/// and the permissions are kept.
GALBE_API void write_file(const std::string& path, std::string_view bytes);

/// Throws now if `write_file` would be refused, so that no long computation is lost.
GALBE_API void check_writable(const std::string& path);

/// The extension in lower case, with its dot; empty if there is none.
GALBE_API std::string extension(const std::string& path);

/// How messages call the file.
GALBE_API std::string display_name(const std::string& path);

}  // namespace galbe::io
