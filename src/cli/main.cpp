#include <galbe.h>

#include <algorithm>
#include <galbe/domains/io/text.hpp>
#include <iostream>
#include <new>

#include "command.hpp"

namespace galbe::cli {
namespace {

std::map<std::string, command>& commands() {
  static std::map<std::string, command> by_name;
  return by_name;
}

std::string overview() {
  std::string out = "Usage: galbe COMMAND [OPTION...]\n\nCommands:\n";
  for (const auto& [name, each] : commands()) {
    out += text("  ", name, std::string(19 - name.size(), ' '), each.summary, '\n');
  }
  return out + "\n\"galbe COMMAND --help\" gives the options and an example.\n";
}

std::string help(const command& chosen) {
  return text("Usage: galbe ", chosen.name, ' ', chosen.synopsis, "\n\n", chosen.summary, ".\n\n",
              describe(chosen.options), "\nExample:\n  ", chosen.example, '\n');
}

/// Takes the command's name off the front of `words`.
const command& take_command(std::vector<std::string>& words) {
  std::string name = words[0] == "optimise" ? "optimize" : words[0];
  words.erase(words.begin());
  if (name == "optimize") {
    const bool has_problem = !words.empty() && words[0].rfind('-', 0) != 0;
    name += ' ' + (has_problem ? words[0] : "arc");
    if (has_problem) words.erase(words.begin());
  }
  const auto found = commands().find(name);
  if (found == commands().end()) fail<usage_error>("unknown command ", io::quote(name));
  return found->second;
}

void check_operands(const command& chosen, const std::vector<std::string>& given) {
  for (std::size_t i = 0; i < chosen.operands.size(); ++i) {
    const std::string& name = chosen.operands[i];
    if (name.find("...") != std::string::npos) return;
    if (i >= given.size() && name[0] != '[') fail<usage_error>(name, " is missing");
  }
  if (given.size() > chosen.operands.size()) {
    fail<usage_error>("unexpected argument ", io::quote(given[chosen.operands.size()]));
  }
}

/// `called` receives how the command is called, for the hint after a usage error.
status dispatch(std::vector<std::string> words, std::string& called) {
  if (words.empty()) {
    std::cerr << overview();
    return status::usage;
  }
  if (words[0] == "help" && words.size() > 1) {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help" || words[0] == "--version") {
    std::cout << (words[0] == "--version" ? text("galbe ", galbe_version(), '\n') : overview());
    return status::done;
  }
  const command& chosen = take_command(words);
  called += ' ' + chosen.name;
  const arguments given(words, chosen.options);
  if (given.has("help")) {
    std::cout << help(chosen);
    return status::done;
  }
  check_operands(chosen, given.operands());
  return chosen.run(given);
}

status run_program(const std::vector<std::string>& words) {
  std::string called = "galbe";
  try {
    const status result = dispatch(words, called);
    if (!std::cout.flush()) fail<file_error>("cannot write to standard output");
    return result;
  } catch (const usage_error& cause) {
    std::cerr << "galbe: " << cause.what() << "\nTry \"" << called << " --help\".\n";
    return status::usage;
  } catch (const std::bad_alloc&) {
    std::cerr << "galbe: out of memory\n";
  } catch (const std::exception& cause) {
    std::cerr << "galbe: " << cause.what() << '\n';
  }
  return status::failure;
}

}  // namespace

registration::registration(command added) {
  added.options.push_back({"help,h", "", "show this help"});
  const std::string name = added.name;
  commands().emplace(name, std::move(added));
}

}  // namespace galbe::cli

int main(int argc, char** argv) {
  return static_cast<int>(galbe::cli::run_program({argv + 1, argv + argc}));
}
