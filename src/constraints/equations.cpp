#include "equations.hpp"

#include <numeric>

#include "sheet.hpp"

namespace galbe::constraints {
namespace {

/// For each vertex, the first of those that move with it.
std::vector<index_t> leaders(const shape& subject) {
  const auto& vertices = subject.vertices;
  const index_t count = length(vertices);
  std::vector<index_t> leader(count);
  std::iota(leader.begin(), leader.end(), 0);
  if (std::holds_alternative<catmull_clark>(subject.kind)) return leader;
  for (index_t i = 1; i < count; ++i) {
    if (vertices[i] == vertices[i - 1]) leader[i] = leader[i - 1];
  }
  const auto* form = std::get_if<spline>(&subject.kind);
  if (form ? !ends_meet(subject) : !std::get<subdivided>(subject.kind).closed) return leader;
  const double noise = form ? 1e-13 * POINT::extent(vertices) : 0;
  const auto same = [&](const point& a, const point& b) { return POINT::distance(a, b) <= noise; };
  index_t repeated = form ? form->degree : 1;
  while (!std::equal(vertices.end() - repeated, vertices.end(), vertices.begin(), same)) --repeated;
  for (index_t i = 0; i < repeated; ++i) {
    const index_t a = leader[i], b = leader[count - repeated + i];
    std::replace(leader.begin(), leader.end(), index_t(std::max(a, b)), index_t(std::min(a, b)));
  }
  return leader;
}

proportions proportions_of(const shape& subject) {
  const auto& vertices = subject.vertices;
  double total = 0;
  index_t edges = 0;
  const auto add_edge = [&](index_t a, index_t b) {
    total += POINT::distance(vertices[a], vertices[b]);
    ++edges;
  };
  if (const auto* surface = std::get_if<catmull_clark>(&subject.kind)) {
    for (index_t f = 0; f < surface->control.faces_.size(); ++f) {
      const mesh::face corners = surface->control.faces_[f];
      for (index_t k = 1; k < corners.size(); ++k) add_edge(corners[k - 1], corners[k]);
    }
  } else {
    for (index_t i = 1; i < length(vertices); ++i) add_edge(i - 1, i);
  }
  const double size = POINT::extent(vertices);
  const double edge = total > 0 ? total / edges : size;
  return {vertices[0].size(), edge, std::min(edge, 0.15 * size)};
}

}  // namespace

arrangement arrangement::within(const OPTIM::subsystem& part) const {
  arrangement local;
  for (const index_t i : part.unknowns) local.x.push_back(x[i]);
  for (const index_t c : part.equations) local.seats.push_back(seats[c]);
  return local;
}

void arrangement::assign(const OPTIM::subsystem& part, const arrangement& local) {
  for (index_t k = 0; k < length(local.x); ++k) x[part.unknowns[k]] = local.x[k];
  for (index_t k = 0; k < length(local.seats); ++k) seats[part.equations[k]] = local.seats[k];
}

equations::equations(const problem& task) : task_(task) {
  for (const shape& each : task.shapes) {
    for (const point& p : each.vertices) vertices_.push_back(to_vec(p));
  }
  starts_ = vertices_;
  freedoms_.resize(vertices_.size());
  index_t first = 0;
  for (const shape& each : task.shapes) {
    const vertex_window window{vertices_.data(), first, length(each.vertices)};
    const auto* surface = std::get_if<catmull_clark>(&each.kind);
    bodies_.push_back({window, proportions_of(each), surface ? nullptr : make_track(each, window),
                       surface ? std::make_unique<sheet>(each, window) : nullptr});
    add_unknowns(each, bodies_.back());
    first += window.size();
  }
  for (const constraint& each : task.constraints) {
    gauges_.push_back(make_gauge(each));
    const bool pinned_tangency = !each.at.empty() && !std::holds_alternative<through>(each.demand);
    lookouts_.push_back(pinned_tangency ? make_gauge({each.shape, each.demand}) : nullptr);
  }
  columns_.resize(steps_.size());
  widen();
}

equations::~equations() = default;

void equations::narrow(const OPTIM::subsystem& part) {
  for (const index_t i : focus_.unknowns) columns_[i] = -1;
  focus_ = part;
  moving_.clear();
  for (index_t k = 0; k < unknowns(); ++k) {
    const index_t i = part.unknowns[k];
    columns_[i] = k;
    moving_.insert(moving_.end(), moved_by_[i].begin(), moved_by_[i].end());
  }
  moving_.erase(std::unique(moving_.begin(), moving_.end()), moving_.end());
  parameters_.clear();
  for (const index_t i : moving_)
    parameters_.insert(parameters_.end(), starts_[i].begin(), starts_[i].end());
  measured_x_.clear();
}

void equations::widen() {
  OPTIM::subsystem all{std::vector<index_t>(gauges_.size()), std::vector<index_t>(steps_.size())};
  std::iota(all.equations.begin(), all.equations.end(), 0);
  std::iota(all.unknowns.begin(), all.unknowns.end(), 0);
  narrow(all);
}

void equations::add_unknowns(const shape& subject, const body& placed) {
  const std::vector<index_t> leader = leaders(subject);
  std::vector<index_t> members(leader.size(), 0);
  std::vector<unsigned> held(leader.size(), 0);
  for (index_t i = 0; i < length(leader); ++i) {
    ++members[leader[i]];
    if (i < length(subject.fixed)) held[leader[i]] |= subject.fixed[i];
  }
  for (index_t i = 0; i < length(leader); ++i) {
    auto& own = freedoms_[placed.vertices.number(i)];
    own = freedoms_[placed.vertices.number(leader[i])];
    for (index_t axis = 0; leader[i] == i && axis < placed.size.dimension; ++axis) {
      if ((held[i] >> axis & 1U) != 0) continue;
      own[axis] = {length(steps_), 1 / std::sqrt(members[i])};
      steps_.push_back(placed.size.edge / 10);
    }
    moved_by_.resize(steps_.size());
    for (const freedom& each : own) {
      if (each.unknown >= 0) moved_by_[each.unknown].push_back(placed.vertices.number(i));
    }
  }
}

std::unique_ptr<field> equations::make_field(const constraint& demand) {
  if (const auto* line = std::get_if<tangent_line>(&demand.demand)) {
    const vec half = 0.5 * (to_vec(line->b) - to_vec(line->a));
    return flat_field(to_vec(line->a) + half, left_of(half), norm(half));
  }
  if (const auto* plane = std::get_if<tangent_plane>(&demand.demand)) {
    return flat_field(to_vec(plane->origin), to_vec(plane->normal), 0);
  }
  if (const auto* neighbour = std::get_if<tangent_shape>(&demand.demand)) {
    return std::make_unique<curve_field>(*bodies_[neighbour->other].curve);
  }
  if (const auto* parametric = std::get_if<tangent_parametric>(&demand.demand)) {
    return std::make_unique<curve_field>(*targets_.emplace_back(make_track(*parametric)));
  }
  const proportions& size = bodies_[demand.shape].size;
  return implicit_field(std::get<tangent_implicit>(demand.demand), size.dimension, size.edge);
}

std::unique_ptr<gauge> equations::make_gauge(const constraint& demand) {
  const body& moved = bodies_[demand.shape];
  const auto* passage = std::get_if<through>(&demand.demand);
  const std::vector<double>& at = demand.at;
  if (moved.surface) {
    std::optional<seat> pin;
    if (!at.empty()) pin = {at[1], at[2], 1, mesh::id(at[0]), at.size() > 3 ? int(at[3]) : 0};
    return passage ? through_gauge(*moved.surface, to_vec(passage->target), pin)
                   : tangent_gauge(*moved.surface, make_field(demand), pin, moved.size);
  }
  std::optional<double> pin;
  if (!at.empty()) pin = moved.curve->place_of(at[0]);
  return passage ? through_gauge(*moved.curve, to_vec(passage->target), pin, moved.size.dimension)
                 : tangent_gauge(*moved.curve, make_field(demand), pin, moved.size);
}

equations::freedom equations::freedom_of(index_t vertex, index_t axis) const {
  const auto [unknown, share] = freedoms_[vertex][axis];
  return {unknown < 0 ? unknown : columns_[unknown], share};
}

void equations::place(const optim::vector& x, const optim::vector& u) {
  for (index_t k = 0; k < length(moving_); ++k) {
    for (index_t axis = 0; axis < 3; ++axis) {
      const auto [unknown, share] = freedom_of(moving_[k], axis);
      if (unknown >= 0) vertices_[moving_[k]][axis] = u[3 * k + axis] + share * x[unknown];
    }
  }
}

void equations::survey(const optim::vector& x) {
  place(x, parameters_);
  if (!is_whole()) return;
  for (body& each : bodies_) each.curve ? each.curve->survey() : each.surface->survey();
}

void equations::measure(const optim::vector& x, const optim::vector& u, const arrangement& state) {
  place(x, u);
  measured_x_ = x;
  first_rows_.assign(1, 0);
  for (index_t c = 0; c < constraints(); ++c) {
    first_rows_.push_back(first_rows_.back() + gauge_of(c).rows() + length(state.seats[c]) - 1);
  }
  rows_.resize(first_rows_.back());
  for (row& each : rows_) each.clear();
  contacts_.clear();
  for (index_t c = 0; c < constraints(); ++c) {
    const gauge& meter = gauge_of(c);
    contacts_.push_back(meter.measure(state.seats[c][0], &rows_[first_rows_[c]]));
    for (index_t dip = 1; dip < length(state.seats[c]); ++dip) {
      std::vector<row> own(lookout_of(c).rows());
      lookout_of(c).measure(state.seats[c][dip], own.data());
      if (own[0].value < 0) rows_[first_rows_[c] + meter.rows() + dip - 1] = std::move(own[0]);
    }
  }
}

optim::sparse_rows equations::jacobian() const {
  optim::sparse_rows slopes(rows_.size());
  for (index_t i = 0; i < length(rows_); ++i) {
    slopes[i].reserve(3 * rows_[i].terms.size());
    for (const auto& [vertex, gradient] : rows_[i].terms) {
      for (index_t axis = 0; axis < 3; ++axis) {
        const auto [unknown, share] = freedom_of(vertex, axis);
        if (unknown >= 0 && gradient[axis] != 0)
          slopes[i].push_back({unknown, share * gradient[axis]});
      }
    }
  }
  return slopes;
}

optim::problem equations::posed(const arrangement& state, bool with_derivatives) {
  optim::problem task;
  task.start = state.x;
  task.parameters = parameters_;
  for (index_t i = 0; i < unknowns(); ++i) task.steps.push_back(step(i));
  task.residuals = [this, &state](const optim::vector& x, const optim::vector& u) {
    measure(x, u, state);
    optim::vector values(rows_.size());
    for (index_t i = 0; i < length(rows_); ++i) values[i] = rows_[i].value;
    return values;
  };
  if (!with_derivatives) return task;
  task.jacobian = [this, &state](const optim::vector& x, const optim::vector& u) {
    if (x != measured_x_) measure(x, u, state);
    return jacobian();
  };
  return task;
}

std::vector<verdict> equations::judge(arrangement& state) {
  measure(state.x, parameters_, state);
  std::vector<verdict> verdicts;
  for (index_t c = 0; c < constraints(); ++c) {
    double sum = 0;
    for (index_t i = first_rows_[c]; i < first_rows_[c + 1]; ++i)
      sum += rows_[i].value * rows_[i].value;
    verdicts.push_back({std::isnan(sum) ? HUGE_VAL : std::sqrt(sum), contacts_[c]});
    if (std::isfinite(sum)) state.seats[c][0] = contacts_[c].found;
  }
  return verdicts;
}

std::vector<index_t> equations::unknowns_of(index_t constraint) const {
  std::vector<index_t> acting;
  for (index_t i = first_rows_[constraint]; i < first_rows_[constraint + 1]; ++i) {
    for (const row::term& term : rows_[i].terms) {
      for (index_t axis = 0; axis < 3; ++axis) {
        const index_t unknown = freedom_of(term.vertex, axis).unknown;
        if (unknown >= 0) acting.push_back(unknown);
      }
    }
  }
  return acting;
}

std::vector<OPTIM::subsystem> equations::around_unmet(const std::vector<verdict>& verdicts,
                                                      double tolerance) const {
  constexpr int rings = 2;
  std::vector<index_t> unmet;
  OPTIM::incidence acting;
  for (index_t c = 0; c < constraints(); ++c) {
    if (verdicts[c].residual > tolerance) unmet.push_back(c);
    acting.push_back(unknowns_of(c));
  }
  return OPTIM::neighbourhoods(acting, unknowns(), unmet, rings);
}

std::vector<shape> equations::shapes_at(const optim::vector& x) {
  place(x, parameters_);
  std::vector<shape> moved = task_.shapes;
  for (index_t s = 0; s < length(moved); ++s) {
    for (index_t i = 0; i < length(moved[s].vertices); ++i) {
      POINT::assign(moved[s].vertices[i], bodies_[s].vertices[i]);
    }
  }
  return moved;
}

}  // namespace galbe::constraints
