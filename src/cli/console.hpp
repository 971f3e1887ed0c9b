#pragma once

#include <galbe/domains/io/text.hpp>
#include <string>
#include <vector>

namespace galbe::cli {

/// Writes to standard output.
void print(std::string_view content);

/// Writes a "key: value" line of the command's report.
template <class Value>
void report(std::string_view key, const Value& value) {
  print(text(key, ": ", value, '\n'));
}

inline void report(std::string_view key, const std::vector<double>& values) {
  std::string list;
  io::append_numbers(list, values);
  report(key, list);
}

/// Writes to standard error.
void warn(std::string_view message);
void warn(const std::vector<std::string>& messages);

/// A bar on standard error, if that is a terminal; erased at the end of its life.
class progress_bar {
 public:
  progress_bar();
  progress_bar(const progress_bar&) = delete;
  progress_bar& operator=(const progress_bar&) = delete;
  ~progress_bar();

  /// `done` runs from 0 to 1.
  void show(double done, std::string_view note) const;

 private:
  bool on_terminal_;
};

}  // namespace galbe::cli
