#pragma once

#include <optional>
#include <string_view>
#include <vector>

// One line of a table of numbers, as people and spreadsheets write it.
namespace galbe::io {

/// The fields between semicolons, bars, commas or blanks, whichever the line uses, without their
/// quotes and brackets. A comment after # and empty fields at the end are left out.
void split_fields(std::string_view line, std::vector<std::string_view>& fields);

struct field_number {
  double value;
  char decimal_mark;  ///< '.', ',' or, if there is none, 0
};

/// With a decimal point or comma; if the field has both, the first groups the thousands.
std::optional<field_number> parse_field(std::string_view field);

/// Whether the field is how programs write a missing or an infinite number.
bool is_missing(std::string_view field);

/// Whether the field is a run of dots or dashes, which printed tables put where no value applies.
bool is_filler(std::string_view field);

}  // namespace galbe::io
