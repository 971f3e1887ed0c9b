#pragma once

#include <galbe/domains/mesh/limit_stencil.hpp>

#include "gauge.hpp"

namespace galbe::constraints {

/// A limit surface as the measures see it.
class sheet {
 public:
  /// A point of the surface, its partial derivatives, and the weights that make them.
  struct spot {
    mesh::place where;
    mesh::limit_stencil weights;
    vec position, du, dv;
  };
  /// A function of a point in space, with its gradient.
  using height = std::function<std::pair<double, vec>(const vec&)>;

  /// `surface` outlives the sheet.
  sheet(const shape& surface, const vertex_window& vertices);

  spot at(const mesh::place& where) const;
  spot beside(const mesh::place& where, double du, double dv) const {
    return at(limit_.moved(where, du, dv));
  }
  /// Adds to `out` the gradient of `factor` . the combination `weights` of the vertices of `here`.
  void pull(const spot& here, const std::vector<double>& weights, const vec& factor,
            row& out) const;

  /// The local minimum of `function` below `from`.
  spot descend(const height& function, const mesh::place& from) const;

  /// Samples the middle of each patch as it is now, for the two that follow.
  void survey();
  const std::vector<spot>& samples() const { return samples_; }
  /// The samples whose value is no higher than that of any on a neighbouring face.
  std::vector<index_t> troughs(const std::vector<double>& values) const;

 private:
  void position(spot& here) const;
  spot descend_in_patch(const height& function, spot here) const;
  std::array<double, 2> downhill(const height& function, const spot& here) const;

  const mesh::face_list& faces_;
  vertex_window vertices_;
  mesh::limit_surface limit_;
  std::vector<spot> samples_;
};

std::unique_ptr<gauge> through_gauge(const sheet& surface, const vec& target,
                                     const std::optional<seat>& pin);
std::unique_ptr<gauge> tangent_gauge(const sheet& surface, std::unique_ptr<field> target,
                                     const std::optional<seat>& pin, const proportions& size);

}  // namespace galbe::constraints
