#include "knot_choice.hpp"

#include <galbe/modules/bspline/de_boor.hpp>

namespace galbe::bspline {

std::vector<double> finer_breaks(const draft& d) {
  const std::vector<double> breaks = BSPLINE::breakpoints(d.curve.degree_, d.curve.nodes_);
  const index_t spans = length(breaks) - 1;
  std::vector<double> worst(spans);
  std::vector<double> load(spans);
  for (index_t i = 0; i < length(d.parameters); ++i) {
    const index_t span = d.span_at(d.parameters[i]) - d.curve.degree_;
    worst[span] = std::max(worst[span], d.strain(i));
    load[span] += d.loss_at(i).value;
  }
  if (d.worst_strain() <= 1) {
    std::fill(load.begin(), load.end(), 0);
    for (const index_t span : d.unfair_spans(draft::fault::detour)) {
      worst[span - d.curve.degree_] = HUGE_VAL;
      load[span - d.curve.degree_] =
          breaks[span - d.curve.degree_ + 1] - breaks[span - d.curve.degree_];
    }
  }
  const index_t heaviest = std::max_element(load.begin(), load.end()) - load.begin();
  const index_t apart = spans < 16 ? spans : d.curve.degree_;
  std::vector<double> finer{breaks[0]};
  for (index_t span = 0; span < spans; ++span) {
    const auto first = load.begin() + std::max<index_t>(span - apart, 0);
    const auto end = load.begin() + std::min(span + apart + 1, spans);
    const bool peak = std::max_element(first, end) == load.begin() + span;
    const bool far_off = spans >= 16 && worst[span] > 8;
    const double middle = (breaks[span] + breaks[span + 1]) / 2;
    const bool has_room = middle - breaks[span] > 1e-11 * (breaks.back() - breaks[0]);
    if (has_room && (span == heaviest || far_off || (peak && worst[span] > 1)))
      finer.push_back(middle);
    finer.push_back(breaks[span + 1]);
  }
  return finer;
}

namespace {

/// The interior breakpoints, by their index, from the one that the shape needs least: the jump of
/// the highest derivative, over the spans beside it.
std::vector<index_t> breaks_by_need(const dynamic_curve& c) {
  const std::vector<double>& knots = c.nodes_;
  std::vector<std::pair<double, index_t>> needs;
  linalg::point before(dimension(c)), jump(dimension(c));
  for (index_t k = c.degree_ + 1; k < length(c.points_); ++k) {
    BSPLINE::de_boor(c.degree_, knots, c.points_, k - 1, knots[k], before, c.degree_);
    BSPLINE::de_boor(c.degree_, knots, c.points_, k, knots[k], jump, c.degree_);
    POINT::subtract(jump, jump, before);
    const index_t reach = (c.degree_ + 1) / 2;
    const double left = knots[k] - knots[k - reach], right = knots[k + reach] - knots[k];
    needs.emplace_back(POINT::norm(jump) * std::pow(left * right / (left + right), c.degree_),
                       k - c.degree_);
  }
  std::sort(needs.begin(), needs.end());
  std::vector<index_t> order(needs.size());
  std::transform(needs.begin(), needs.end(), order.begin(), [](auto need) { return need.second; });
  return order;
}

}  // namespace

std::vector<double> coarser_breaks(const dynamic_curve& c, index_t batch, index_t skipped) {
  const std::vector<double> breaks = BSPLINE::breakpoints(c.degree_, c.nodes_);
  const std::vector<index_t> order = breaks_by_need(c);
  std::vector<bool> dropped(breaks.size());
  for (index_t k = skipped; k < length(order) && batch > 0; ++k) {
    if (dropped[order[k] - 1] || dropped[order[k] + 1]) continue;
    dropped[order[k]] = true;
    --batch;
  }
  std::vector<double> kept;
  for (index_t k = 0; k < length(breaks); ++k) {
    if (!dropped[k]) kept.push_back(breaks[k]);
  }
  return kept;
}

}  // namespace galbe::bspline
