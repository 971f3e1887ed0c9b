#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/modules/bspline/knots.hpp>

#include "command.hpp"
#include "common.hpp"
#include "console.hpp"

namespace galbe::cli {
namespace {

constexpr int max_curve_samples = 10'000'000;
constexpr int max_surface_samples = 3000;

void print_rows(const std::vector<double>& coordinates, index_t dimension) {
  std::string rows;
  for (index_t i = 0; i < length(coordinates); ++i) {
    append_text(rows, coordinates[i]);
    rows += (i + 1) % dimension == 0 ? '\n' : ' ';
    if (rows.size() > 65536) print(std::exchange(rows, {}));
  }
  print(rows);
}

/// One list per parameter of the spline.
std::vector<std::vector<double>> listed_parameters(const arguments& given, std::size_t arity) {
  std::vector<std::vector<double>> lists(arity);
  for (const std::string& word : given.words("at")) {
    const std::vector<double> values = parse_list("at", word);
    if (values.size() != arity) {
      fail<usage_error>("--at takes ", arity == 1 ? "U for a curve" : "U,V for a surface", ", not ",
                        io::quote(word));
    }
    for (std::size_t i = 0; i < arity; ++i) lists[i].push_back(values[i]);
  }
  return lists;
}

std::vector<double> samples_of(const bspline::interval<double>& range, int count) {
  return BSPLINE::evenly_spaced(range.first, range.last, count);
}

bspline::batch_options batch_options(const arguments& given) {
  using bspline::outside;
  return {given
              .choice<outside>("outside", {{"error", outside::error},
                                           {"clamp", outside::clamp},
                                           {"wrap", outside::wrap},
                                           {"extrapolate", outside::extrapolate}})
              .value_or(outside::error)};
}

void print_values(const arguments& given, const bspline::nurbs_curve& c) {
  const int order = given.integer("derivative", 0, io::max_degree).value_or(0);
  const auto samples = given.integer("samples", 1, max_curve_samples);
  const auto u = samples ? samples_of(domain(c.spline_), *samples) : listed_parameters(given, 1)[0];
  std::vector<double> values(u.size() * dimension(c));
  bspline::evaluator(c, batch_options(given)).derivative(order, u.data(), u.size(), values.data());
  print_rows(values, dimension(c));
}

/// "K,L" in u and v; "K" alone is in u.
std::array<int, 2> surface_orders(const arguments& given) {
  const std::vector<double> listed = given.numbers("derivative");
  std::array<int, 2> orders{};
  for (std::size_t i = 0; i < listed.size(); ++i) {
    if (i > 1 || listed[i] < 0 || listed[i] > io::max_degree || listed[i] != int(listed[i])) {
      fail<usage_error>("--derivative takes K or K,L: whole numbers from 0 to ", io::max_degree);
    }
    orders[i] = int(listed[i]);
  }
  return orders;
}

void print_values(const arguments& given, const bspline::nurbs_surface& s) {
  const auto [order1, order2] = surface_orders(given);
  const bspline::surface_evaluator fast(s, batch_options(given));
  std::vector<double> values;
  if (const auto samples = given.integer("samples", 1, max_surface_samples)) {
    const auto u = samples_of(domain(s.spline_, bspline::direction::u), *samples);
    const auto v = samples_of(domain(s.spline_, bspline::direction::v), *samples);
    values.resize(u.size() * v.size() * dimension(s));
    fast.derivative_grid(order1, order2, u.data(), u.size(), v.data(), v.size(), values.data());
  } else {
    const auto at = listed_parameters(given, 2);
    values.resize(at[0].size() * dimension(s));
    fast.derivative(order1, order2, at[0].data(), at[1].data(), at[0].size(), values.data());
  }
  print_rows(values, dimension(s));
}

status run_eval(const arguments& given) {
  given.one_of({"at", "samples"});
  const io::model splines = load_model(given.operands()[0]);
  std::visit([&](const auto& spline) { print_values(given, spline); },
             splines.shapes[chosen_index(given, splines)]);
  return status::done;
}

const registration eval_command(
    {"eval",
     "Print points or derivatives of a curve or a surface",
     "FILE (--at U[,V] ... | --samples N) [OPTION...]",
     "galbe eval wing.g2 --at 0 0.25 0.5 --derivative 1",
     {"FILE"},
     {{"at", "U[,V]...", "the parameters"},
      {"samples", "N", "N evenly spaced parameters; on a surface N by N, v running fastest"},
      {"derivative", "K[,L]", "the order of the derivative; on a surface, K in u and L in v"},
      {"outside", "RULE", "outside the domain: error (default), clamp, wrap or extrapolate"},
      index_option()},
     run_eval});

}  // namespace
}  // namespace galbe::cli
