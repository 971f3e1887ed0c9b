#include "testing.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <galbe/modules/core/error.hpp>
#include <iterator>
#include <sstream>

namespace testing {
namespace {

std::string shell_word(const std::string& word) {
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "' ";
}

boost::unit_test::decorator::precondition needs(const std::function<bool()>& met,
                                                const std::string& what) {
  return boost::unit_test::precondition([=](boost::unit_test::test_unit_id) {
    boost::test_tools::assertion_result result(met());
    result.message() << "needs " << what;
    return result;
  });
}

}  // namespace

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const galbe::error& caught) {
    return caught.what();
  }
  return "(no error)";
}

boost::test_tools::assertion_result contains(const std::string& whole, const std::string& part) {
  boost::test_tools::assertion_result result(whole.find(part) != std::string::npos);
  if (!result) result.message() << '"' << part << "\" is not in \"" << whole << '"';
  return result;
}

boost::unit_test::decorator::precondition needs_data() {
  return needs([] { return data_file("") != "/"; }, "GALBE_TEST_DATA");
}

boost::unit_test::decorator::precondition needs_program(const std::string& name) {
  return needs([=] { return run({"sh", "-c", "command -v \"$0\"", name}).status == 0; }, name);
}

std::string data_file(const std::string& relative) {
  const char* root = std::getenv("GALBE_TEST_DATA");
  return std::string(root != nullptr ? root : "") + "/" + relative;
}

std::vector<std::string> data_files(const std::string& folder) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(data_file(folder))) {
    paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string read_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

scratch_folder::scratch_folder()
    : root_(std::filesystem::temp_directory_path() / "galbe-test-XXXXXX") {
  if (::mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot create " + root_);
}

scratch_folder::~scratch_folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string scratch_folder::path(const std::string& name) const { return root_ + "/" + name; }

std::string scratch_folder::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string outcome::value(const std::string& key) const {
  const std::size_t line = ("\n" + out).find("\n" + key + ": ");
  if (line == std::string::npos) throw std::runtime_error("no key " + key + " in: " + out + err);
  const std::size_t start = line + key.size() + 2;
  return out.substr(start, out.find('\n', start) - start);
}

double outcome::number(const std::string& key) const { return std::stod(value(key)); }

std::vector<std::vector<double>> outcome::rows() const {
  std::vector<std::vector<double>> table;
  std::istringstream lines(out);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    table.emplace_back(std::istream_iterator<double>(cells), std::istream_iterator<double>());
  }
  return table;
}

outcome run(const std::vector<std::string>& words, const std::string& input) {
  const scratch_folder streams;
  std::string line;
  for (const std::string& word : words) line += shell_word(word);
  line += "<" + shell_word(streams.write("in", input)) + ">" + shell_word(streams.path("out")) +
          "2>" + shell_word(streams.path("err")) + "; exit $?";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(streams.path("out")),
          read_file(streams.path("err"))};
}

std::string galbe_program() {
  const char* path = std::getenv("GALBE_PROGRAM");
  return std::filesystem::absolute(path != nullptr ? path : "galbe");
}

outcome run_galbe(std::vector<std::string> words, const std::string& input) {
  words.insert(words.begin(), galbe_program());
  return run(words, input);
}

}  // namespace testing
