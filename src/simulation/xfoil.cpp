#include <galbe/domains/io/text.hpp>
#include <galbe/domains/simulation/xfoil.hpp>

namespace galbe::simulation {
namespace {

constexpr double converged_residual = 1e-4;  // XFOIL's own test
constexpr std::string_view gave_up = "VISCAL:  Convergence failed";

std::string xfoil_script(const operating_point& point, const xfoil_options& options) {
  return text("PLOP\nG F\n\nLOAD section.dat\nPANE\nOPER\nVISC ", point.reynolds, "\nMACH ",
              point.mach, "\nVPAR\nN ", options.ncrit, "\n\nITER ", options.iterations, "\nCL ",
              point.cl, "\n\nQUIT\n");
}

/// The number that follows `label` on a complete line, or NaN.
double number_after(std::string_view block, std::string_view label) {
  const std::size_t start = block.find(label);
  const std::size_t end = block.find('\n', start);
  if (end == std::string_view::npos) return NAN;
  const auto words = io::split_words(block.substr(0, end).substr(start + label.size()), " \r");
  return words.empty() ? NAN : io::parse_number(words[0]).value_or(NAN);
}

/// Version 6.99 ends a converged point with a line that gives the drag to one more digit.
double finer_drag(std::string_view block, double cd) {
  for (const std::string_view line : io::split_lines(block)) {
    const auto words = io::split_words(line, " \r");
    if (words.size() < 4 || words.back() != "#") continue;
    const double finer = io::parse_number(words[2]).value_or(NAN);
    if (std::abs(finer - cd) < 1e-5) return finer;
  }
  return cd;
}

/// Whether XFOIL has printed all that is needed. Not waiting for its crash saves a third of a run.
bool has_verdict(std::string_view out) {
  const std::string_view end = out.substr(out.size() - std::min<std::size_t>(out.size(), 200));
  return end.find("  #\n") != std::string_view::npos || end.find(gave_up) != std::string_view::npos;
}

polar_point no_point(std::string why) { return {NAN, NAN, NAN, NAN, std::move(why)}; }

}  // namespace

polar_point parse_xfoil_output(std::string_view output) {
  const std::size_t last_iteration = output.rfind("rms:");
  if (last_iteration == std::string_view::npos) return no_point("printed no result");
  const std::string_view block = output.substr(last_iteration);
  if (block.find(gave_up) != std::string_view::npos ||
      !(number_after(block, "rms:") <= converged_residual)) {
    return no_point("did not converge");
  }
  const polar_point found{number_after(block, " a ="), number_after(block, "CL ="),
                          finer_drag(block, number_after(block, "CD =")),
                          number_after(block, "Cm =")};
  return std::isfinite(found.alpha + found.cl + found.cd + found.cm)
             ? found
             : no_point("printed no result");
}

polar_point run_xfoil(std::string_view section, const operating_point& point,
                      const xfoil_options& options, const std::function<bool()>& interrupted) {
  const scratch_folder folder;
  folder.write("section.dat", section);
  const process_outcome outcome = run(
      {{options.program},
       options.limits,
       folder.write("commands", xfoil_script(point, options)),
       {"GFORTRAN_UNBUFFERED_PRECONNECTED=y"},
       [&](std::string_view out) { return has_verdict(out) || (interrupted && interrupted()); }},
      folder);
  polar_point found = parse_xfoil_output(outcome.out);
  const double laminar_plate = 2 * 1.328 / std::sqrt(point.reynolds);  // Blasius, both sides
  if (found.failure.empty()) {
    if (std::abs(found.cl - point.cl) > 2e-3) {
      found.failure = text("converged on a lift of ", found.cl);
    } else if (found.cd < 0.8 * laminar_plate) {
      found.failure = text("gave a drag of ", found.cd, ", well below a laminar plate's");
    } else {
      return found;
    }
  } else if (outcome.how != process_outcome::ending::stopped) {
    found.failure += " and " + describe(outcome, options.limits);
  }
  return no_point(
      text("at CL ", point.cl, ", XFOIL ", found.failure, '\n', last_lines(outcome.out, 4)));
}

}  // namespace galbe::simulation
