#pragma once

#include <algorithm>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {

/// One line of a problem file, read word by word. Every error gives the line and the column.
class statement {
 public:
  /// A quoted word keeps its quotes; `#` outside quotes ends the line.
  statement(std::string_view line, std::size_t number, std::string_view file)
      : line_(line), number_(number), file_(file) {
    constexpr std::string_view blanks = " \t\r\f\v";
    for (std::size_t at = line.find_first_not_of(blanks); at < line.size() && line[at] != '#';) {
      const bool quoted = line[at] == '"';
      const std::size_t end =
          quoted ? line.find('"', at + 1) : line.find_first_of(" \t\r\f\v#\"", at);
      if (quoted && end == std::string_view::npos) {
        refuse_at(line.data() + at, "expected a second \" to close this one");
      }
      words_.push_back(line.substr(at, std::min(end, line.size()) - at + (quoted ? 1 : 0)));
      at = line.find_first_not_of(blanks, at + words_.back().size());
    }
  }

  std::size_t line_number() const { return number_; }
  bool done() const { return next_ == words_.size(); }
  /// At the end, an empty word just past the last.
  std::string_view peek() const {
    if (!done()) return words_[next_];
    return words_.empty() ? line_.substr(0, 0) : words_.back().substr(words_.back().size());
  }
  bool at_number() const { return parse_number(peek()).has_value(); }
  bool at_quote() const { return !done() && peek()[0] == '"'; }

  std::string_view take() {
    const std::string_view word = peek();
    if (!done()) ++next_;
    return word;
  }

  /// Takes `keyword`, in any letter case, if it comes next.
  bool accept(std::string_view keyword) {
    if (peek().size() != keyword.size() || lower_case(peek()) != keyword) return false;
    take();
    return true;
  }

  double number(std::string_view meaning) {
    const auto value = parse_number(peek());
    if (!value) expected(meaning);
    take();
    return *value;
  }

  int integer(std::string_view meaning, long long low, long long high) {
    const auto value = parse_integer(peek());
    if (!value || *value < low || *value > high)
      expected(text(meaning, ", from ", low, " to ", high));
    take();
    return static_cast<int>(*value);
  }

  /// The next word without its quotes, if it has any.
  std::string_view unquoted(std::string_view meaning) {
    if (done()) expected(meaning);
    const bool quoted = at_quote();
    const std::string_view word = take();
    return quoted ? word.substr(1, word.size() - 2) : word;
  }

  void finish(std::string_view or_else = "") const {
    if (!done()) expected(text(or_else, or_else.empty() ? "" : " or ", "the end of the line"));
  }

  [[noreturn]] void expected(std::string_view what) const {
    const std::string found = done() ? "the end of the line" : quote(peek());
    refuse_at(peek().data(), text("expected ", what, ", not ", found));
  }

  [[noreturn]] void refuse_at(const char* place, std::string_view message) const {
    const auto starts_letter = [](char byte) { return (byte & 0xC0) != 0x80; };
    fail<file_error>(file_, ", line ", number_, ", column ",
                     1 + std::count_if(line_.data(), place, starts_letter), ": ", message);
  }

  /// Runs `action`, and gives an error that it throws this line's place.
  template <class Action>
  void blame(Action action) const {
    try {
      action();
    } catch (const error& fault) {
      refuse_at(words_[0].data(), fault.what());
    }
  }

 private:
  std::string_view line_;
  std::size_t number_;
  std::string_view file_;
  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
};

}  // namespace galbe::io
