#pragma once

#include <galbe/modules/core/error.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace galbe::cli {

/// The command line is wrong: exit status 2.
struct usage_error : error {
  using error::error;
};

struct option {
  std::string name;   ///< without the dashes; "output,o" adds a short form
  std::string value;  ///< "N"; empty for a switch; "U..." for several values
  std::string help;
};

/// A parsed command line. Options are named without their dashes. An accessor gives nothing for an
/// absent option, and throws a `usage_error` for a value that is not of its kind.
class arguments {
 public:
  arguments(const std::vector<std::string>& words, const std::vector<option>& options);

  /// The words that belong to no option; those after "--" come last, untouched.
  const std::vector<std::string>& operands() const { return operands_; }

  bool has(const std::string& name) const { return values_.count(name) > 0; }
  std::vector<std::string> words(const std::string& name) const;
  std::optional<std::string> word(const std::string& name) const;
  std::optional<double> number(const std::string& name) const;
  std::optional<double> positive(const std::string& name) const;
  std::optional<int> integer(const std::string& name, int low, int high) const;
  /// A list such as "0.4,0.7".
  std::vector<double> numbers(const std::string& name) const;

  /// The value that goes with the option's word.
  template <class Value>
  std::optional<Value> choice(const std::string& name,
                              const std::vector<std::pair<std::string, Value>>& choices) const {
    const auto chosen = word(name);
    if (!chosen) return std::nullopt;
    std::string known;
    for (const auto& [spelling, value] : choices) {
      if (spelling == *chosen) return value;
      known += (known.empty() ? "" : ", ") + spelling;
    }
    fail<usage_error>("--", name, " takes one of ", known, "; not \"", *chosen, '"');
  }

  void require(const std::string& name) const;
  /// Returns which of the options is given; exactly one must be.
  std::string one_of(const std::vector<std::string>& names) const;

 private:
  std::vector<std::string> operands_;
  std::map<std::string, std::vector<std::string>> values_;
};

/// The comma-separated numbers of `list`, a value of the option `name`.
std::vector<double> parse_list(const std::string& name, const std::string& list);

/// The table of options for --help.
std::string describe(const std::vector<option>& options);

}  // namespace galbe::cli
