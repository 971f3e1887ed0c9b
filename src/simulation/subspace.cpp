#include "subspace.hpp"

#include <algorithm>

namespace galbe::simulation {
namespace {

constexpr double level_decay = 0.6;

rows single_moves(const problem& task) {
  rows moves;
  for (index_t i = 0; i < length(task.start) && length(moves) <= max_variables; ++i) {
    if (task.lower[i] < task.upper[i]) moves.emplace_back(task.start.size())[i] = 1;
  }
  return moves;
}

/// `direction` without the fixed variables, of length 1 or else 0.
design free_part(const problem& task, design direction) {
  if (direction.size() != task.start.size()) {
    fail("a direction has ", direction.size(), " entries for ", task.start.size(), " variables");
  }
  for (std::size_t i = 0; i < direction.size(); ++i) {
    if (task.lower[i] == task.upper[i]) direction[i] = 0;
  }
  const double size = norm(direction);
  return scaled(size > 0 ? 1 / size : 0, direction);
}

double largest_entry(const design& a) {
  double largest = 0;
  for (const double entry : a) largest = std::max(largest, std::abs(entry));
  return largest;
}

}  // namespace

subspace::subspace(const problem& task, const std::vector<int>& levels, const design* adapt_to)
    : task_(&task) {
  double reach = task.step;
  for (const int level : levels) {
    add_level(task.directions ? task.directions(level, adapt_to) : single_moves(task), reach);
    reach *= level_decay;
  }
}

/// Gram-Schmidt, taking the direction that adds most first, so that what the dependent ones leave
/// is only rounding.
void subspace::add_level(rows directions, double reach) {
  const auto remove_axis = [&](index_t k) {
    for (design& rest : directions) {
      const double part = inner(axes_[k], rest) / squared_lengths_[k];
      if (part != 0) add_scaled(rest, -part, axes_[k]);
    }
  };
  for (design& direction : directions) direction = free_part(*task_, std::move(direction));
  const index_t first = dimension();
  for (index_t k = 0; k < first; ++k) remove_axis(k);
  double peaks = 0;
  while (!directions.empty()) {
    design sizes;
    for (const design& rest : directions) sizes.push_back(inner(rest, rest));
    const index_t pivot = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    if (!(sizes[pivot] > 1e-12)) break;
    if (dimension() == max_variables) {
      fail("more than ", max_variables, " variables are free; fix some of them");
    }
    axes_.push_back(scaled(1 / std::sqrt(sizes[pivot]), std::move(directions[pivot])));
    directions.erase(directions.begin() + pivot);
    squared_lengths_.push_back(1);
    peaks += largest_entry(axes_.back());
    remove_axis(dimension() - 1);
  }
  for (index_t k = first; k < dimension(); ++k) {
    axes_[k] = scaled(reach * (dimension() - first) / peaks, axes_[k]);
    squared_lengths_[k] = inner(axes_[k], axes_[k]);
  }
}

design subspace::coordinates(const design& move) const {
  design along = product(axes_, move);
  for (index_t k = 0; k < dimension(); ++k) along[k] /= squared_lengths_[k];
  return along;
}

bool subspace::holds(const design& move) const {
  return inner(coordinates(move), product(axes_, move)) >= 0.999 * inner(move, move);
}

design subspace::moved(design x, const design& coordinates) const {
  for (index_t k = 0; k < dimension(); ++k) add_scaled(x, coordinates[k], axes_[k]);
  for (std::size_t i = 0; i < x.size(); ++i)
    x[i] = std::clamp(x[i], task_->lower[i], task_->upper[i]);
  return x;
}

}  // namespace galbe::simulation
