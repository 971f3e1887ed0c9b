#include "console.hpp"

#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace galbe::cli {

constexpr std::string_view erase_line = "\r\033[K";

void print(std::string_view content) { std::cout << content; }

void warn(std::string_view message) {
  std::cerr << text(::isatty(STDERR_FILENO) != 0 ? erase_line : "", "galbe: warning: ", message,
                    '\n');
}

void warn(const std::vector<std::string>& messages) {
  for (const std::string& message : messages) warn(message);
}

progress_bar::progress_bar() : on_terminal_(::isatty(STDERR_FILENO) != 0) {}

progress_bar::~progress_bar() {
  if (on_terminal_) std::cerr << erase_line;
}

void progress_bar::show(double done, std::string_view note) const {
  if (!on_terminal_) return;
  constexpr std::size_t width = 30;
  const auto filled = static_cast<std::size_t>(std::clamp(done, 0.0, 1.0) * width);
  std::cerr << text(erase_line, '[', std::string(filled, '#'), std::string(width - filled, '.'),
                    "] ", note);
}

}  // namespace galbe::cli
