#pragma once

#include <galbe/modules/core/error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What every reader of text shares. Nothing here depends on the locale.
namespace galbe::io {

/// Text as people save it, made plain: UTF-8 with "\n" line ends. It takes UTF-8, UTF-16 and UTF-32
/// with a byte-order mark, UTF-16 without, Latin-1, CRLF and CR; it drops a DOS end-of-file byte,
/// and makes no-break spaces and typographic minus signs ASCII.
GALBE_API std::string decode_text(std::string_view bytes);

/// `decode_text` of a file; "-" is standard input.
GALBE_API std::string read_text(const std::string& path);

/// The lines, without their ends: line n is element n - 1.
GALBE_API std::vector<std::string_view> split_lines(std::string_view content);

/// The non-empty runs between `separators`.
GALBE_API std::vector<std::string_view> split_words(std::string_view line,
                                                    std::string_view separators = " \t");

GALBE_API std::string_view trim(std::string_view word);
GALBE_API std::string lower_case(std::string_view word);

/// `word` in quotes for a message: cut short, with control characters replaced.
GALBE_API std::string quote(std::string_view word);

/// The finite number that is the whole of `word`. A leading + and Fortran's D exponent are allowed.
GALBE_API std::optional<double> parse_number(std::string_view word);
GALBE_API std::optional<long long> parse_integer(std::string_view word);

/// Throws a `file_error` that reads "NAME, line N: ...".
template <class... Parts>
[[noreturn]] void fail_at_line(std::string_view name, std::size_t line, const Parts&... parts) {
  fail<file_error>(name, ", line ", line, ": ", parts...);
}

/// Appends `numbers`, with `separator` between them, so that they read back exactly.
template <class Numbers>
void append_numbers(std::string& out, const Numbers& numbers, char separator = ' ') {
  bool first = true;
  for (const auto& number : numbers) {
    if (!first) out += separator;
    append_text(out, number);
    first = false;
  }
}

}  // namespace galbe::io
