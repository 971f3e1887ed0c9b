#include "sheet.hpp"

namespace galbe::constraints {
namespace {

using pair = std::array<double, 2>;

pair slopes_at(const sheet::height& function, const sheet::spot& here) {
  const vec gradient = function(here.position).second;
  return {dot(gradient, here.du), dot(gradient, here.dv)};
}

/// -1 or 1 on the first or last edge of a patch, and else 0.
int edge_at(double coordinate) { return coordinate <= 0 ? -1 : coordinate >= 1 ? 1 : 0; }

mesh::place shifted(mesh::place where, double du, double dv) {
  where.u = std::clamp(where.u + du, 0.0, 1.0);
  where.v = std::clamp(where.v + dv, 0.0, 1.0);
  return where;
}

}  // namespace

sheet::sheet(const shape& surface, const vertex_window& vertices)
    : faces_(std::get<catmull_clark>(surface.kind).control.faces_),
      vertices_(vertices),
      limit_(faces_, vertices.size(), std::get<catmull_clark>(surface.kind).control.sharp_) {}

void sheet::position(spot& here) const {
  here.position = here.du = here.dv = {};
  const vec& origin = vertices_[here.weights.vertices[0]];
  for (index_t k = 0; k < length(here.weights.vertices); ++k) {
    const vec offset = vertices_[here.weights.vertices[k]] - origin;
    here.position = here.position + here.weights.position[k] * offset;
    here.du = here.du + here.weights.du[k] * offset;
    here.dv = here.dv + here.weights.dv[k] * offset;
  }
  here.position = here.position + origin;
}

sheet::spot sheet::at(const mesh::place& where) const {
  spot here{where, limit_.stencil(where), {}, {}, {}};
  position(here);
  return here;
}

void sheet::pull(const spot& here, const std::vector<double>& weights, const vec& factor,
                 row& out) const {
  for (index_t k = 0; k < length(weights); ++k) {
    out.terms.push_back({vertices_.number(here.weights.vertices[k]), weights[k] * factor});
  }
}

/// Newton's step within the patch; where the function is not convex, a step down the slope.
pair sheet::downhill(const height& function, const spot& here) const {
  constexpr double longest = 0.5;
  const double u = here.where.u, v = here.where.v;
  const pair slopes = slopes_at(function, here);
  const bool u_free = edge_at(u) * slopes[0] >= 0, v_free = edge_at(v) * slopes[1] >= 0;
  const pair pushes{u_free ? -slopes[0] : 0, v_free ? -slopes[1] : 0};
  const double push = std::hypot(pushes[0], pushes[1]);
  if (!(push > 0)) return {};

  // The derivatives are singular at an extraordinary corner, so differences shrink near corners.
  const double reach = 1e-5 * std::max(std::min(u, 1 - u), std::min(v, 1 - v));
  if (reach > 1e-14) {
    const double du = u < 0.5 ? reach : -reach, dv = v < 0.5 ? reach : -reach;
    const pair along_u = slopes_at(function, at(shifted(here.where, du, 0)));
    const pair along_v = slopes_at(function, at(shifted(here.where, 0, dv)));
    const double uu = u_free ? (along_u[0] - slopes[0]) / du : 1;
    const double vv = v_free ? (along_v[1] - slopes[1]) / dv : 1;
    const double uv = u_free && v_free ? (along_u[1] - slopes[1]) / du : 0;
    if (const double determinant = uu * vv - uv * uv; uu > 0 && determinant > 0) {
      const pair step{vv * pushes[0] - uv * pushes[1], uu * pushes[1] - uv * pushes[0]};
      const double divisor = std::max(determinant, std::hypot(step[0], step[1]) / longest);
      const bool stays_in = edge_at(u) * step[0] <= 0 && edge_at(v) * step[1] <= 0;
      if (stays_in) return {step[0] / divisor, step[1] / divisor};
    }
  }
  return {longest * pushes[0] / push, longest * pushes[1] / push};
}

sheet::spot sheet::descend_in_patch(const height& function, spot here) const {
  for (int iteration = 0; iteration < 50; ++iteration) {
    const auto [value, gradient] = function(here.position);
    const pair step = downhill(function, here);
    const double promised = -dot(gradient, step[0] * here.du + step[1] * here.dv);
    const double noise = 1e-15 * norm(gradient) * (norm(here.position) + norm(here.du));
    for (double share = 1;; share /= 4) {
      if (!(share * promised > noise)) return here;
      spot next = at(shifted(here.where, share * step[0], share * step[1]));
      if (!(function(next.position).first < value)) continue;
      here = std::move(next);
      break;
    }
  }
  return here;
}

sheet::spot sheet::descend(const height& function, const mesh::place& from) const {
  constexpr double hop = 1e-7;
  spot here = descend_in_patch(function, at(from));
  for (int patches = 0; patches < 200; ++patches) {
    const int u_edge = edge_at(here.where.u), v_edge = edge_at(here.where.v);
    std::vector<pair> hops;
    if (u_edge != 0) hops.push_back({hop * u_edge, -hop * v_edge});
    if (v_edge != 0) hops.push_back({-hop * u_edge, hop * v_edge});
    if (hops.size() == 2) hops.push_back({hop * u_edge, hop * v_edge});
    const double value = function(here.position).first;
    const auto leads_lower = [&](const pair& over) {
      spot next = descend_in_patch(function, beside(here.where, over[0], over[1]));
      if (!(function(next.position).first < value)) return false;
      here = std::move(next);
      return true;
    };
    if (std::none_of(hops.begin(), hops.end(), leads_lower)) break;
  }
  return here;
}

void sheet::survey() {
  for (spot& sample : samples_) position(sample);
  if (!samples_.empty()) return;
  for (mesh::id f = 0; f < faces_.size(); ++f) {
    const index_t patches = faces_[f].size() == 4 ? 1 : faces_[f].size();
    for (int corner = 0; corner < patches; ++corner) samples_.push_back(at({f, 0.5, 0.5, corner}));
  }
}

std::vector<index_t> sheet::troughs(const std::vector<double>& values) const {
  std::vector<double> lowest_around(vertices_.size(), HUGE_VAL);
  for (index_t i = 0; i < length(samples_); ++i) {
    for (const mesh::id vertex : faces_[samples_[i].where.face]) {
      lowest_around[vertex] = std::min(lowest_around[vertex], values[i]);
    }
  }
  std::vector<index_t> found;
  for (index_t i = 0; i < length(samples_); ++i) {
    const mesh::face corners = faces_[samples_[i].where.face];
    const auto is_lowest = [&](mesh::id vertex) { return values[i] <= lowest_around[vertex]; };
    if (std::all_of(corners.begin(), corners.end(), is_lowest)) found.push_back(i);
  }
  return found;
}

}  // namespace galbe::constraints
