#pragma once

#include <galbe/domains/simulation/process.hpp>

// XFOIL as a child process. It needs no display. Debian's build dies wherever it would draw, so
// each run takes one operating point, and success is judged from what it prints.
namespace galbe::simulation {

struct operating_point {
  double cl = 0;
  double reynolds = 1e6;
  double mach = 0;
  double weight = 1;  ///< its share of the mean drag
};

struct xfoil_options {
  std::string program = "xfoil";
  double ncrit = 9;  ///< the amplification at which the boundary layer turns turbulent
  int iterations = 50;

  process_limits limits = {30};
};

struct polar_point {
  double alpha = NAN;  ///< in degrees
  double cl = NAN;
  double cd = NAN;
  double cm = NAN;
  /// Why there is no result, then the last lines that XFOIL printed. Empty on success.
  std::string failure = {};
};

/// The converged point at the end of XFOIL's output.
GALBE_API polar_point parse_xfoil_output(std::string_view output);

/// Analyses `section`, the text of a finely sampled coordinate file. Throws a `simulation_error`
/// only if XFOIL cannot be started.
GALBE_API polar_point run_xfoil(std::string_view section, const operating_point& point,
                                const xfoil_options& options = {},
                                const std::function<bool()>& interrupted = {});

}  // namespace galbe::simulation
