#pragma once

#include <galbe/solvers.hpp>

#include "arguments.hpp"

// The --solver option. `with_residuals` adds the solvers of equations.
namespace galbe::cli {

inline option solver_option(optim::solver fallback = optim::solver::automatic,
                            bool with_residuals = false) {
  std::string names;
  for (const optim::solver method : optim::solvers(with_residuals)) {
    names += text(names.empty() ? "" : ", ", name(method), method == fallback ? " (default)" : "");
  }
  return {"solver", "S", names};
}

inline optim::solver chosen_solver(const arguments& given,
                                   optim::solver fallback = optim::solver::automatic,
                                   bool with_residuals = false) {
  std::vector<std::pair<std::string, optim::solver>> choices;
  for (const optim::solver method : optim::solvers(with_residuals)) {
    choices.emplace_back(name(method), method);
  }
  return given.choice("solver", choices).value_or(fallback);
}

}  // namespace galbe::cli
