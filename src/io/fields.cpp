#include "fields.hpp"

#include <algorithm>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string_view without_wrapping(std::string_view field) {
  const auto wraps = [](char letter) {
    return !is_digit(letter) && std::string_view(" \t\f\v\"'()[]{}").find(letter) != nowhere;
  };
  while (!field.empty() && wraps(field.front())) field.remove_prefix(1);
  while (!field.empty() && wraps(field.back())) field.remove_suffix(1);
  return field;
}

/// A space stands for any run of blanks. Commas between digits are decimal if blanks part the line.
char separator_of(std::string_view line) {
  if (line.find(';') != nowhere) return ';';
  if (line.find('|') != nowhere) return '|';
  for (std::size_t at = line.find(','); at != nowhere; at = line.find(',', at + 1)) {
    if (at == 0 || at + 1 == line.size() || !is_digit(line[at - 1]) || !is_digit(line[at + 1])) {
      return ',';
    }
  }
  return without_wrapping(line).find_first_of(" \t") == nowhere ? ',' : ' ';
}

}  // namespace

void split_fields(std::string_view line, std::vector<std::string_view>& fields) {
  fields.clear();
  const std::size_t hash = line.find('#');
  if (hash != nowhere && !is_missing(line.substr(hash, 4))) line = line.substr(0, hash);
  line = trim(line);
  const char separator = separator_of(line);
  bool quoted = false;
  for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
    if (at < line.size()) {
      quoted = quoted != (line[at] == '"');
      if (quoted || (line[at] != separator && (separator != ' ' || line[at] != '\t'))) continue;
    }
    const std::string_view field = without_wrapping(line.substr(start, at - start));
    if (separator != ' ' || !field.empty()) fields.push_back(field);
    start = at + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

std::optional<field_number> parse_field(std::string_view field) {
  const std::size_t comma = field.rfind(',');
  const std::size_t dot = field.rfind('.');
  if (comma == nowhere) {
    const auto value = parse_number(field);
    if (!value) return std::nullopt;
    return field_number{*value, dot == nowhere ? '\0' : '.'};
  }
  const std::size_t mark = dot == nowhere ? comma : std::max(dot, comma);
  std::string plain;
  for (std::size_t at = 0; at < field.size(); ++at) {
    const bool groups = at < mark && (mark - at) % 4 == 0 && field[at] != field[mark] &&
                        (field[at] == '.' || field[at] == ',');
    if (!groups) plain += at == mark ? '.' : field[at];
  }
  const auto value = parse_number(plain);
  if (!value) return std::nullopt;
  return field_number{*value, field[mark]};
}

bool is_missing(std::string_view field) {
  if (field.size() > 1 && (field[0] == '-' || field[0] == '+')) field.remove_prefix(1);
  const std::string word = lower_case(field);
  for (const char* spelling : {"nan", "inf", "infinity", "na", "n/a", "null", "none", "#n/a",
                               "#div", "#val", "#num", "#ref"}) {
    if (word == spelling || (word[0] == '#' && word.rfind(spelling, 0) == 0)) return true;
  }
  return false;
}

bool is_filler(std::string_view field) {
  return field.size() > 2 && field.find_first_not_of(".-") == nowhere;
}

}  // namespace galbe::io
