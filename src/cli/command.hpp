#pragma once

#include <functional>
#include <string>
#include <vector>

#include "arguments.hpp"

namespace galbe::cli {

enum class status { done = 0, failure = 1, usage = 2, missed_target = 3 };

struct command {
  std::string name;      ///< one word, or two: "optimize arc"
  std::string summary;   ///< one line
  std::string synopsis;  ///< what follows the name
  std::string example;
  /// The names of the required operands. A last one that ends in "..." takes any number, or none;
  /// one in [brackets] may be left out.
  std::vector<std::string> operands;
  std::vector<option> options;
  std::function<status(const arguments&)> run;
};

/// A constant of this type, at namespace scope, adds its command to the program.
struct registration {
  explicit registration(command added);
};

}  // namespace galbe::cli
