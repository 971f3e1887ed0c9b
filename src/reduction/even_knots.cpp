// The smooth method. The joints that the result must keep cut the domain into sections. Each round
// fits the spline, and gives each section the number of spans that its errors call for, placed so
// that every span takes the same share.
#include <galbe/modules/bspline/knots.hpp>
#include <numeric>

#include "trial.hpp"

namespace galbe::bspline::reducing {
namespace {

/// Until this round a section that passes may still lose spans.
constexpr int thinning_rounds = 8;
/// From this round on knots stay where they are, and the spans that fail are divided.
constexpr int moving_rounds = 16;
constexpr int max_rounds = 100;
/// An estimate from far too few spans is not trusted beyond this factor.
constexpr double max_growth = 8;
/// Derivatives converge only on knots whose spacing changes gradually.
constexpr double max_span_ratio = 3;

using knot_list = std::vector<double>;

/// The breakpoints of one section, ends included, and the crowding of its spans.
struct section {
  knot_list breaks;
  std::vector<double> crowding;
};

void keep_inside(knot_list& knots, double knot, const section& part) {
  if ((knots.empty() ? part.breaks.front() : knots.back()) < knot && knot < part.breaks.back()) {
    knots.push_back(knot);
  }
}

/// The inner knots of `count` spans that share the crowding equally.
knot_list equidistributed(section part, index_t count) {
  const double most = *std::max_element(part.crowding.begin(), part.crowding.end());
  for (double& span : part.crowding) span = most > 0 ? std::max(span / most, 1e-3) : 1;
  const double total = std::accumulate(part.crowding.begin(), part.crowding.end(), 0.0);
  knot_list knots;
  double passed = 0;
  for (index_t k = 1, s = 0; k < count; ++k) {
    const double level = total * double(k) / double(count);
    while (s + 1 < length(part.crowding) && passed + part.crowding[s] < level) {
      passed += part.crowding[s++];
    }
    const double share = (level - passed) / part.crowding[s];
    keep_inside(knots, part.breaks[s] + share * (part.breaks[s + 1] - part.breaks[s]), part);
  }
  return knots;
}

/// The inner knots once every span that fails is divided.
knot_list divided(const section& part) {
  knot_list knots;
  for (index_t s = 0; s < length(part.crowding); ++s) {
    const auto count = index_t(std::ceil(std::clamp(part.crowding[s], 1.0, max_growth)));
    for (const double u : BSPLINE::evenly_spaced(part.breaks[s], part.breaks[s + 1], count + 1)) {
      keep_inside(knots, u, part);
    }
  }
  return knots;
}

/// Halves spans until none is much longer than its neighbour, from left to right and back.
knot_list graded(knot_list breaks) {
  for (int sweep = 0; sweep < 2; ++sweep) {
    knot_list done{breaks[0], breaks[1]};
    for (index_t i = 2; i < length(breaks);) {
      const double previous = std::abs(done.back() - done[done.size() - 2]);
      double step = breaks[i] - done.back();
      if (std::abs(step) <= max_span_ratio * previous) {
        done.push_back(breaks[i++]);
        continue;
      }
      while (std::abs(step) > max_span_ratio * previous) step /= 2;
      done.push_back(done.back() + step);
    }
    breaks.assign(done.rbegin(), done.rend());
  }
  return breaks;
}

/// The knots of a result: joints, and free knots in the sections between them.
class knot_plan {
 public:
  /// Starts from the input's own knots. Joints at least as smooth as `smooth` are free to move.
  knot_plan(const goal& aim, const std::vector<joint>& joints, int smooth) : aim_(aim) {
    for (const joint& here : joints) {
      if (here.continuity < smooth) {
        joints_.push_back(here);
        free_.emplace_back();
      } else if (here.continuity < aim.degree) {
        free_.back().push_back(here.at);
      }
    }
    free_.pop_back();
    for (index_t i = 0; i < length(free_); ++i) {
      if (length(free_[i]) + 1 >= fewest_spans(i)) continue;
      free_[i] = equidistributed({{joints_[i].at, joints_[i + 1].at}, {1}}, fewest_spans(i));
      if (length(free_[i]) + 1 < fewest_spans(i)) give_up_near(aim, joints_[i].at);
    }
  }

  layout space() const { return make_layout(aim_.degree, aim_.continuity, joints_, free_); }

  /// Answers the crowding of a trial on `space()`. Returns whether any knot changed.
  bool improve(const std::vector<double>& crowding, int round) {
    bool changed = false;
    auto next = crowding.begin();
    for (index_t i = 0; i < length(free_); ++i) {
      section part{{joints_[i].at}, {next, next + length(free_[i]) + 1}};
      next += length(part.crowding);
      part.breaks.insert(part.breaks.end(), free_[i].begin(), free_[i].end());
      part.breaks.push_back(joints_[i + 1].at);
      knot_list knots = round < moving_rounds ? moved(i, part, round) : divided(part);
      if (knots == free_[i] || length(knots) + 1 < fewest_spans(i)) continue;
      free_[i] = std::move(knots);
      changed = true;
    }
    return changed;
  }

  /// Grades the knots between each corner and the next.
  void grade() {
    for (index_t first = 0, last = 0; first < length(free_); first = last) {
      knot_list breaks{joints_[first].at};
      do {
        breaks.insert(breaks.end(), free_[last].begin(), free_[last].end());
        breaks.push_back(joints_[++last].at);
      } while (joints_[last].pinned < 0);
      breaks = graded(std::move(breaks));
      for (index_t i = first; i < last; ++i) {
        free_[i].assign(breaks.begin() + BSPLINE::count_up_to(breaks, joints_[i].at),
                        breaks.begin() + BSPLINE::count_below(breaks, joints_[i + 1].at));
      }
    }
  }

 private:
  /// Enough that no control point is claimed by both ends of the section.
  index_t fewest_spans(index_t i) const {
    const joint& first = joints_[i];
    const joint& last = joints_[i + 1];
    if (std::max(first.pinned, last.pinned) <= 0) return 1;
    const int claimed =
        std::max(first.pinned, first.continuity) + std::max(last.pinned, last.continuity) + 2;
    const int per_knot = aim_.degree - aim_.continuity;
    return 1 + (std::max(claimed - aim_.degree - 1, 0) + per_knot - 1) / per_knot;
  }

  knot_list moved(index_t i, const section& part, int round) const {
    const auto spans = double(length(part.crowding));
    const double total = std::accumulate(part.crowding.begin(), part.crowding.end(), 0.0);
    if (spans > 4096) check_length(aim_, total / 2);
    // A near miss is worth a try at first. But the errors never come out quite even, so the margin
    // then widens until they all pass.
    const double late = std::max(round - 3, 0);
    const double wanted = std::ceil(total * (1.002 + 0.002 * late * late) - (round < 6 ? 0.15 : 0));
    const bool passes = *std::max_element(part.crowding.begin(), part.crowding.end()) <= 1;
    if (passes && (round >= thinning_rounds || wanted >= spans)) return free_[i];
    const double count =
        std::clamp(wanted, round < thinning_rounds ? 1 : spans, max_growth * spans);
    knot_list knots = equidistributed(part, std::max(index_t(count), fewest_spans(i)));
    return knots == free_[i] ? divided(part) : knots;
  }

  const goal& aim_;
  std::vector<joint> joints_;
  std::vector<knot_list> free_;
};

/// The input itself in the lower degree, if it has such a form. Knots are inserted where that form
/// has a weight that is not positive, as a half circle's has.
std::optional<trial> exact_form(const bundle& source, const goal& aim) {
  const double exact = std::min(1e-11 * aim.sizes.extent + 4 * aim.noise(), aim.position);
  std::vector<joint> joints = find_joints(source, aim, aim.degree, leeway::exact);
  knot_plan plan(aim, joints, aim.degree);
  for (int round = moving_rounds; round < moving_rounds + 8; ++round) {
    trial fitted = try_layout(source, aim, plan.space(), true);
    if (fitted.error > exact) break;
    if (fitted.passes()) return fitted;
    plan.improve(fitted.crowding, round);
  }
  return std::nullopt;
}

}  // namespace

trial fit_on_even_knots(const bundle& source, const goal& aim) {
  if (std::optional<trial> exact = exact_form(source, aim)) return std::move(*exact);
  // A jump in a derivative that has a tolerance must fall on a knot.
  const int smooth = std::min(std::max({aim.continuity, aim.watched_order(), 1}), aim.degree);
  std::vector<joint> joints = find_joints(source, aim, smooth, leeway::practical);
  pin_smooth_cuts(source, aim, joints);
  knot_plan plan(aim, joints, smooth);
  std::optional<trial> best;
  for (int round = 0;; ++round) {
    if (aim.watched_order() > 0) plan.grade();
    trial fitted = try_layout(source, aim, plan.space());
    const bool goes_on = round < max_rounds && plan.improve(fitted.crowding, round);
    if (fitted.passes() && (!best || fitted.space.size() < best->space.size())) {
      best = std::move(fitted);
    } else if (!goes_on && !best) {
      const auto worst = std::max_element(fitted.crowding.begin(), fitted.crowding.end());
      const knot_list breaks = BSPLINE::breakpoints(aim.degree, fitted.space.knots);
      give_up_near(aim, breaks[worst - fitted.crowding.begin()]);
    }
    const bool hopeless =
        best && round >= thinning_rounds && plan.space().size() >= best->space.size();
    if (!goes_on || hopeless) return std::move(*best);
  }
}

}  // namespace galbe::bspline::reducing
