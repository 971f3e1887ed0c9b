#include "arguments.hpp"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <galbe/domains/io/text.hpp>

namespace galbe::cli {
namespace {

namespace po = boost::program_options;

bool takes_several(const option& each) { return each.value.find("...") != std::string::npos; }

po::options_description option_table(const std::vector<option>& options) {
  po::options_description table("Options", 100, 60);
  for (const option& each : options) {
    if (each.value.empty()) {
      table.add_options()(each.name.c_str(), each.help.c_str());
      continue;
    }
    auto* value = po::value<std::vector<std::string>>()->value_name(each.value);
    table.add_options()(each.name.c_str(), takes_several(each) ? value->multitoken() : value,
                        each.help.c_str());
  }
  return table;
}

/// Keeps "-0.5" from being read as an option.
std::vector<po::option> negative_number(std::vector<std::string>& words) {
  const std::string& word = words.front();
  if (word.size() < 2 || word[0] != '-' || word.find_first_of("0123456789.") != 1) return {};
  po::option operand;
  operand.value = operand.original_tokens = {word};
  words.erase(words.begin());
  return {operand};
}

}  // namespace

arguments::arguments(const std::vector<std::string>& words, const std::vector<option>& options) {
  const auto dashes = std::find(words.begin(), words.end(), "--");
  const po::options_description table = option_table(options);
  try {
    const auto parsed =
        po::command_line_parser(std::vector<std::string>(words.begin(), dashes))
            .options(table)
            .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
            .extra_style_parser(negative_number)
            .run();
    for (const po::option& found : parsed.options) {
      auto& values = found.string_key.empty() ? operands_ : values_[found.string_key];
      values.insert(values.end(), found.value.begin(), found.value.end());
    }
  } catch (const po::error& cause) {
    throw usage_error(cause.what());
  }
  if (dashes != words.end()) operands_.insert(operands_.end(), dashes + 1, words.end());
}

std::vector<std::string> arguments::words(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<std::string> arguments::word(const std::string& name) const {
  const std::vector<std::string> given = words(name);
  if (given.empty()) return std::nullopt;
  if (given.size() > 1) fail<usage_error>("--", name, " is given more than once");
  return given[0];
}

std::optional<double> arguments::number(const std::string& name) const {
  const auto given = word(name);
  if (!given) return std::nullopt;
  const auto value = io::parse_number(*given);
  if (!value) fail<usage_error>("--", name, " takes a number such as 0.5, not ", io::quote(*given));
  return value;
}

std::optional<double> arguments::positive(const std::string& name) const {
  const auto value = number(name);
  if (value && *value <= 0) fail<usage_error>("--", name, " must be positive, not ", *value);
  return value;
}

std::optional<int> arguments::integer(const std::string& name, int low, int high) const {
  const auto given = word(name);
  if (!given) return std::nullopt;
  const auto value = io::parse_number(*given);
  if (!value || *value < low || *value > high || *value != static_cast<int>(*value)) {
    fail<usage_error>("--", name, " takes a whole number from ", low, " to ", high, ", not ",
                      io::quote(*given));
  }
  return static_cast<int>(*value);
}

std::vector<double> arguments::numbers(const std::string& name) const {
  const auto given = word(name);
  return given ? parse_list(name, *given) : std::vector<double>();
}

void arguments::require(const std::string& name) const {
  if (!has(name)) fail<usage_error>(name == "output" ? "-o" : "--" + name, " is required");
}

std::string arguments::one_of(const std::vector<std::string>& names) const {
  const auto given = [this](const std::string& name) { return has(name); };
  if (std::count_if(names.begin(), names.end(), given) == 1) {
    return *std::find_if(names.begin(), names.end(), given);
  }
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "--" : ", --") + name;
  fail<usage_error>("give exactly one of ", list);
}

std::vector<double> parse_list(const std::string& name, const std::string& list) {
  std::vector<double> values;
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    const auto value =
        io::parse_number(io::trim(std::string_view(list).substr(start, end - start)));
    if (!value) {
      fail<usage_error>("--", name, " takes numbers, with commas between, not ", io::quote(list));
    }
    values.push_back(*value);
    start = end + 1;
  }
  return values;
}

std::string describe(const std::vector<option>& options) { return text(option_table(options)); }

}  // namespace galbe::cli
