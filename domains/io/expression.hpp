#pragma once

#include <galbe/modules/core/error.hpp>
#include <galbe/modules/core/sequence.hpp>
#include <vector>

namespace galbe::io {

/// How deep parentheses, calls and powers may nest, and how long a formula may be.
inline constexpr int max_expression_depth = 64;
inline constexpr std::size_t max_expression_length = 10000;

struct GALBE_API expression_error : argument_error {
  expression_error(const std::string& message, std::size_t at)
      : argument_error(message), offset(at) {}
  std::size_t offset;  ///< of the fault in the formula, in bytes
};

/// An arithmetic formula, in any letter case: numbers, `variables`, pi and e; + - * / and ^ (or
/// **); sin cos tan asin acos atan sinh cosh tanh exp log ln sqrt abs; atan2 min max pow. "a = b"
/// stands for a - b. It is parsed into a list of these operations, and can do nothing else.
class GALBE_API expression {
 public:
  /// The names of the variables are in lower case.
  expression(std::string_view formula, const std::vector<std::string>& variables);

  /// `values` holds one number for each variable.
  double operator()(const double* values) const;

  /// One step of a stack machine: it applies a function, or else pushes a variable or a number.
  struct operation {
    double (*unary)(double) = nullptr;
    double (*binary)(double, double) = nullptr;
    index_t variable = -1;
    double number = 0;
  };

 private:
  std::vector<operation> program_;
};

}  // namespace galbe::io
