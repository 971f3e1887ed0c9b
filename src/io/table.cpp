#include "table.hpp"

#include <algorithm>
#include <galbe/domains/io/model.hpp>
#include <galbe/domains/io/text.hpp>
#include <utility>

#include "fields.hpp"

namespace galbe::io {
namespace {

constexpr std::size_t max_warnings = 20;

/// Whether a header's field names `axis`: "x", "X [mm]", "x/c".
bool names_axis(std::string_view field, char axis) {
  const std::string word = lower_case(field);
  return !word.empty() && word[0] == axis &&
         (word.size() == 1 || std::string_view(" ([/_").find(word[1]) != std::string_view::npos);
}

class table_parser {
 public:
  table_parser(const std::string& name, bool by_name) : name_(name), by_name_(by_name) {}

  void read(std::string_view line) {
    ++line_;
    split_fields(line, fields_);
    const std::string_view bare = trim(line);
    if (fields_.empty() || bare[0] == '%' || bare[0] == '!' || bare.substr(0, 2) == "//") {
      after_blank_ = after_blank_ || bare.empty() || (fields_.empty() && bare[0] != '#');
      return;
    }
    if (bare == header_) return;
    if (read_numbers()) {
      check_brackets(bare);
    } else {
      read_text(bare);
    }
  }

  table finish() {
    if (result_.rows.empty()) fail<file_error>(name_, ": there is no row of numbers");
    if (notes_line_ > 0) warn(notes_line_, "ignored the text after the points: ", quote(notes_));
    return std::move(result_);
  }

 private:
  template <class... Parts>
  void warn(std::size_t line, const Parts&... parts) {
    std::vector<std::string>& warnings = result_.warnings;
    if (warnings.size() < max_warnings)
      warnings.push_back(text(name_, ", line ", line, ": ", parts...));
    if (warnings.size() == max_warnings)
      warnings.push_back(name_ + ": further warnings are left out");
  }

  /// The fields that hold coordinates: those that the header names, or else all.
  const std::vector<std::string_view>& coordinate_fields() {
    chosen_.clear();
    projected_ = !columns_.empty() && fields_.size() == header_width_;
    for (std::size_t i = 0; projected_ && i < columns_.size(); ++i) {
      chosen_.push_back(fields_[columns_[i]]);
    }
    if (projected_) return chosen_;
    const auto start = std::find_if(fields_.begin(), fields_.end(),
                                    [](std::string_view field) { return !field.empty(); });
    const std::size_t margin = start - fields_.begin();  // a table need not start in column A
    if (result_.rows.empty()) margin_ = margin;
    chosen_.assign(fields_.begin() + std::min(margin, margin_), fields_.end());
    return chosen_;
  }

  bool read_numbers() {
    const std::vector<std::string_view>& fields = coordinate_fields();
    linalg::point numbers(length(fields));
    std::array<std::string_view, 2> marked;  // with a point, with a comma
    for (index_t i = 0; i < length(fields); ++i) {
      const auto number = parse_field(fields[i]);
      if (!number) return false;
      numbers[i] = number->value;
      if (number->decimal_mark != 0) marked[number->decimal_mark == ',' ? 1 : 0] = fields[i];
    }
    if (length(fields) > max_dimension) {
      fail_at_line(name_, line_, length(fields), " numbers are more than the ", max_dimension,
                   " coordinates that a point may have");
    }
    check_marks(marked);
    add({std::move(numbers), line_, std::exchange(after_blank_, false)});
    return true;
  }

  /// Printed tables bracket an estimate, and accountants a negative number.
  void check_brackets(std::string_view line) {
    for (const std::string_view field : chosen_) {
      const std::size_t start = field.data() - line.data();
      if (start > 0 && line[start - 1] == '(' && line.substr(start + field.size(), 1) == ")" &&
          field[0] != '-') {
        warn(line_, "read (", field, ") as a positive number");
      }
    }
  }

  void check_marks(const std::array<std::string_view, 2>& marked) {
    for (const int kind : {0, 1}) {
      if (!marked[kind].empty()) marks_[kind] = marked[kind];
    }
    if (!marks_[0].empty() && !marks_[1].empty()) {
      fail_at_line(name_, line_, "the file has both ", quote(marks_[0]), " and ", quote(marks_[1]),
                   "; write one kind of decimal mark, and no thousands separator");
    }
  }

  void add(table::row added) {
    std::vector<table::row>& rows = result_.rows;
    if (notes_line_ > 0) fail_at_line(name_, notes_line_, "expected numbers, not ", quote(notes_));
    if (rows.size() > 1) check_width(rows.back(), added, name_);
    if (rows.empty() && projected_ && columns_.size() < header_width_) {
      warn(header_line_, "read only the columns named ", columns_.size() == 2 ? "x, y" : "x, y, z");
    }
    if (rows.empty() && doubtful_width_ == length(added.numbers)) {
      warn(header_line_, "took ", quote(header_), " for a title");
    }
    rows.push_back(std::move(added));
  }

  void read_text(std::string_view line) {
    index_t numbers = 0;
    index_t fillers = 0;
    index_t missing = 0;
    std::string_view culprit;
    for (const std::string_view field : chosen_) {
      const bool number = parse_field(field).has_value();
      numbers += index_t(number);
      fillers += index_t(is_filler(field));
      missing += index_t(field.empty() || is_missing(field));
      if (!number) culprit = field;
    }
    const index_t width = length(chosen_);
    if (numbers + fillers == width) {
      if (numbers > 0) warn(line_, "skipped a row with ", quote(culprit), " for a value");
      return;
    }
    const bool starts_as_row = parse_field(chosen_[0].substr(0, chosen_[0].find(' '))).has_value();
    const bool among_rows = !result_.rows.empty() && result_.rows.back().numbers.size() > 1;
    if (numbers + missing == width || (among_rows && notes_line_ == 0 && starts_as_row &&
                                       width == result_.rows.back().numbers.size())) {
      if (culprit.empty()) fail_at_line(name_, line_, "a coordinate is missing in ", quote(line));
      fail_at_line(name_, line_, quote(culprit), " is not a finite number");
    }
    if (!among_rows && result_.rows.size() < 2) {
      // "NACA 2412" is a title; with a separator, or under a header, such a line may be a row.
      const bool tabular = !header_.empty() || line.find_first_of(",;\t") != std::string_view::npos;
      doubtful_width_ = starts_as_row || (numbers > 0 && tabular) ? width : 0;
      read_header(line);
    } else if (notes_line_ == 0) {
      notes_ = line;
      notes_line_ = line_;
    }
  }

  void read_header(std::string_view line) {
    header_ = line;
    header_line_ = line_;
    std::vector<std::size_t> named;
    for (const char axis : {'x', 'y', 'z'}) {
      const auto is_axis = [&](std::string_view field) { return names_axis(field, axis); };
      if (std::count_if(fields_.begin(), fields_.end(), is_axis) != 1) break;
      named.push_back(std::find_if(fields_.begin(), fields_.end(), is_axis) - fields_.begin());
    }
    if (named.size() > 1) {
      if (by_name_) columns_ = named;
      header_width_ = fields_.size();
    } else if (result_.title.empty() && line.substr(0, 4) != "sep=") {
      result_.title = line;
    }
  }

  const std::string& name_;
  bool by_name_;
  table result_;
  std::size_t line_ = 0;
  bool after_blank_ = false;
  std::vector<std::string_view> fields_;
  std::vector<std::string_view> chosen_;
  std::array<std::string_view, 2> marks_;
  std::size_t margin_ = 0;

  std::string_view header_;  ///< the last line of text above the rows; it may come again
  std::size_t header_line_ = 0;
  std::size_t header_width_ = 0;
  index_t doubtful_width_ = 0;  ///< that of a header which could be a damaged row
  std::vector<std::size_t> columns_;
  bool projected_ = false;

  std::string_view notes_;  ///< the first line of text below the rows
  std::size_t notes_line_ = 0;
};

}  // namespace

void check_width(const table::row& earlier, const table::row& later, const std::string& name) {
  const index_t width = later.numbers.size();
  if (width == earlier.numbers.size()) return;
  fail_at_line(name, later.line, width, width == 1 ? " number" : " numbers", ", but line ",
               earlier.line, " has ", earlier.numbers.size());
}

table parse_table(std::string_view content, const std::string& name, bool by_name) {
  table_parser parser(name, by_name);
  for (const std::string_view line : split_lines(content)) parser.read(line);
  return parser.finish();
}

}  // namespace galbe::io
