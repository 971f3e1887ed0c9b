#include "trial.hpp"

#include <galbe/modules/bspline/bezier_knots.hpp>

#include "gauge.hpp"

namespace galbe::bspline::reducing {
namespace {

/// Asks for the spans under each unsound weight to be halved. Returns whether there is none.
bool mark_unsound_weights(const bundle& source, trial& fitted) {
  if (!source.keeps_weights()) return true;
  const int degree = fitted.space.degree;
  const std::vector<index_t> spans = BSPLINE::nonempty_spans(degree, fitted.space.knots);
  bool sound = true;
  for (index_t s = 0; s < length(spans); ++s) {
    for (index_t i = spans[s] - degree; i <= spans[s]; ++i) {
      if (source.has_sound_weights(fitted.points[i])) continue;
      fitted.crowding[s] = std::max(fitted.crowding[s], 2.0);
      sound = false;
    }
  }
  return sound;
}

}  // namespace

nurbs_curve as_nurbs(const trial& fitted, bool rational) {
  return {{fitted.space.degree, as_points(fitted.points), fitted.space.knots}, rational};
}

trial try_layout(const bundle& source, const goal& aim, layout space, bool precise) {
  check_length(aim, double(space.size()));
  // The normal equations lose about a bit for each degree.
  precise =
      precise || aim.watched_order() > 0 || aim.position < std::ldexp(aim.noise(), aim.degree + 6);
  const projection map(space, source, aim.watched_order());
  const table values = source.values(map.nodes());
  trial fitted{std::move(space), {}};
  try {
    fitted.points = map.fit(values, source.derivatives(map.sites()), precise ? precise_passes : 1);
  } catch (const numeric_error&) {
    give_up(aim, "it takes knots closer together than doubles can tell apart");
  }
  fitted.crowding = map.errors(source, values, fitted.points);
  for (double& span : fitted.crowding) {
    fitted.error = std::max(fitted.error, span);
    span = crowding_of(span, aim.position, aim.degree + 1);
  }
  if (mark_unsound_weights(source, fitted) && aim.gauge != nullptr && std::isfinite(fitted.error)) {
    const std::vector<double> bent = aim.gauge->crowding(as_nurbs(fitted, source.keeps_weights()));
    for (index_t s = 0; s < length(bent); ++s) {
      fitted.crowding[s] = std::max(fitted.crowding[s], bent[s]);
    }
  }
  return fitted;
}

}  // namespace galbe::bspline::reducing
