#include <boost/spirit/home/x3/auxiliary/eoi.hpp>
#include <boost/spirit/home/x3/auxiliary/eps.hpp>
#include <boost/spirit/home/x3/char.hpp>
#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive.hpp>
#include <boost/spirit/home/x3/nonterminal.hpp>
#include <boost/spirit/home/x3/operator.hpp>
#include <boost/spirit/home/x3/string.hpp>
#include <cmath>
#include <galbe/domains/io/expression.hpp>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {
namespace {
namespace formula {

namespace x3 = boost::spirit::x3;
using operation = expression::operation;

double raised(double base, double exponent) {
  return exponent == 2 ? base * base : std::pow(base, exponent);
}

struct named_operation {
  std::string_view name;
  operation action;
};

constexpr std::array<named_operation, 20> vocabulary{{
    {"pi", {nullptr, nullptr, -1, M_PI}},
    {"e", {nullptr, nullptr, -1, M_E}},
    {"sin", {[](double x) { return std::sin(x); }}},
    {"cos", {[](double x) { return std::cos(x); }}},
    {"tan", {[](double x) { return std::tan(x); }}},
    {"asin", {[](double x) { return std::asin(x); }}},
    {"acos", {[](double x) { return std::acos(x); }}},
    {"atan", {[](double x) { return std::atan(x); }}},
    {"sinh", {[](double x) { return std::sinh(x); }}},
    {"cosh", {[](double x) { return std::cosh(x); }}},
    {"tanh", {[](double x) { return std::tanh(x); }}},
    {"exp", {[](double x) { return std::exp(x); }}},
    {"log", {[](double x) { return std::log(x); }}},
    {"ln", {[](double x) { return std::log(x); }}},
    {"sqrt", {[](double x) { return std::sqrt(x); }}},
    {"abs", {[](double x) { return std::abs(x); }}},
    {"atan2", {nullptr, [](double y, double x) { return std::atan2(y, x); }}},
    {"min", {nullptr, [](double a, double b) { return std::min(a, b); }}},
    {"max", {nullptr, [](double a, double b) { return std::max(a, b); }}},
    {"pow", {nullptr, raised}},
}};

/// Receives what the grammar recognises. The grammar never backs out of an action.
struct builder {
  const char* start;
  const std::vector<std::string>& variables;
  std::vector<operation> program = {};
  std::vector<operation> named = {};  ///< the names whose arguments are being read
  int depth = 0;

  [[noreturn]] void refuse(const char* at, const std::string& message) const {
    throw expression_error(message, at - start);
  }

  operation meaning(std::string_view word) const {
    std::string known;
    for (index_t i = 0; i < length(variables); ++i) {
      if (variables[i] == word) return {nullptr, nullptr, i};
      known += variables[i] + ", ";
    }
    for (const named_operation& each : vocabulary) {
      if (each.name == word) return each.action;
    }
    refuse(word.data(),
           text("expected ", known, "pi or a function such as sin, not ", quote(word)));
  }
};

struct state;

template <class Context>
builder& built(const Context& context) {
  return x3::get<state>(context).get();
}

template <class Context>
std::string_view matched(const Context& context) {
  return {x3::_attr(context).begin(), x3::_attr(context).size()};
}

constexpr auto emit(operation step) {
  return [step](auto& context) { built(context).program.push_back(step); };
}

constexpr auto emit(double (*binary)(double, double)) { return emit({nullptr, binary}); }

constexpr auto push_number = [](auto& context) {
  const auto value = parse_number(matched(context));
  if (!value) built(context).refuse(matched(context).data(), "expected a number within range");
  built(context).program.push_back({nullptr, nullptr, -1, value.value_or(0)});
};
constexpr auto open_name = [](auto& context) {
  built(context).named.push_back(built(context).meaning(matched(context)));
};
constexpr auto close_name = [](auto& context) {
  built(context).program.push_back(built(context).named.back());
  built(context).named.pop_back();
};
constexpr auto takes_one = [](auto& context) {
  x3::_pass(context) = built(context).named.back().unary != nullptr;
};
constexpr auto takes_two = [](auto& context) {
  x3::_pass(context) = built(context).named.back().binary != nullptr;
};
constexpr auto go_deeper = [](auto& context) {
  if (built(context).depth++ <= max_expression_depth) return;
  built(context).refuse(x3::_where(context).begin(),
                        text("the formula nests more than ", max_expression_depth, " deep"));
};
constexpr auto come_back = [](auto& context) { --built(context).depth; };

constexpr const char* operand = "a number, a name or \"(\"";
const x3::rule<class sum_rule> sum{operand};
const x3::rule<class product_rule> product{operand};
const x3::rule<class factor_rule> factor{operand};

template <class Parser>
auto called(const char* name, Parser parser) {
  return x3::rule<Parser>{name} = parser;
}

const auto digit = x3::char_('0', '9');
const auto letter = x3::char_('a', 'z') | x3::char_('_');
const auto number = x3::raw[x3::lexeme[(+digit >> -('.' >> *digit) | '.' >> +digit) >>
                                       -('e' >> -(x3::lit('+') | '-') >> +digit)]];
const auto name = x3::raw[x3::lexeme[letter >> *(letter | digit)]];
const auto opening = called("\"(\"", x3::lit('('));
const auto closing = called("an operator or \")\"", x3::lit(')'));
const auto comma = called("\",\" and a second argument", x3::lit(','));
const auto arguments = (x3::eps[takes_one] > opening > sum > closing) |
                       (x3::eps[takes_two] > opening > sum > comma > sum > closing);
const auto primary =
    number[push_number] | (name[open_name] >> -arguments)[close_name] | ('(' > sum > closing);

const auto plus = emit([](double a, double b) { return a + b; });
const auto minus = emit([](double a, double b) { return a - b; });
const auto times = emit([](double a, double b) { return a * b; });
const auto over = emit([](double a, double b) { return a / b; });
const auto negate = emit(operation{[](double a) { return -a; }});

const auto factor_def = x3::eps[go_deeper] >>
                        (('-' > factor)[negate] | ('+' > factor) |
                         (primary >> -((x3::lit('^') | "**") > factor)[emit(raised)])) >>
                        x3::eps[come_back];
const auto product_def = factor >> *(('*' > factor)[times] | ('/' > factor)[over]);
const auto sum_def = product >> *(('+' > product)[plus] | ('-' > product)[minus]);
BOOST_SPIRIT_DEFINE(sum, product, factor)

const auto whole = x3::eps > sum > -('=' > sum)[minus] >
                   called("an operator, such as *, or the end", x3::eoi);

}  // namespace formula
}  // namespace

expression::expression(std::string_view formula, const std::vector<std::string>& variables) {
  namespace x3 = boost::spirit::x3;
  if (formula.size() > max_expression_length) {
    throw expression_error(text("a formula has at most ", max_expression_length, " characters"), 0);
  }
  const std::string lower = lower_case(formula);
  const char* next = lower.data();
  const char* const end = next + lower.size();
  formula::builder built{next, variables};
  try {
    x3::phrase_parse(next, end, x3::with<formula::state>(std::ref(built))[formula::whole],
                     x3::lit(' ') | '\t');
  } catch (const x3::expectation_failure<const char*>& fault) {
    const std::string_view rest = trim({fault.where(), std::size_t(end - fault.where())});
    built.refuse(rest.empty() ? end : rest.data(),
                 text("expected ", fault.which(), ", not ",
                      rest.empty() ? "the end of the formula" : quote(rest)));
  }
  program_ = std::move(built.program);
}

double expression::operator()(const double* values) const {
  // Each level of nesting leaves at most an argument, a sum, a product and a base waiting.
  std::array<double, 4 * (max_expression_depth + 2)> stack;
  double* below = stack.data();
  double top = 0;
  for (const operation& step : program_) {
    if (step.binary != nullptr) {
      top = step.binary(*--below, top);
    } else if (step.unary != nullptr) {
      top = step.unary(top);
    } else {
      *below++ = top;
      top = step.variable < 0 ? step.number : values[step.variable];
    }
  }
  return top;
}

}  // namespace galbe::io
