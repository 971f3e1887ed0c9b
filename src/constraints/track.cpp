#include "track.hpp"

#include <galbe/modules/bspline/basis.hpp>
#include <galbe/modules/bspline/bezier_knots.hpp>
#include <galbe/modules/subdivision/local_refinement.hpp>

namespace galbe::constraints {

vec track::direction(double place, side from) const {
  vec along = velocity(place, from);
  for (double reach = 0x1p-30; dot(along, along) == 0 && reach < course_.last; reach *= 2) {
    along = velocity(course_.clamped(from == side::right ? place + reach : place - reach), from);
  }
  return unit(along);
}

vec track::heading(double place) const {
  if (!has_corners() || !course_.is_joint(place)) return direction(place, side::right);
  return unit(direction(place, side::left) + direction(place, side::right));
}

bool track::is_corner(double place) const {
  return has_corners() && course_.is_joint(place) &&
         norm(direction(place, side::left) - direction(place, side::right)) > 1e-9;
}

double track::nearest_from(double hint, const vec& target) const {
  constexpr double precision = 1e-14;
  const auto read = [&](double place, side from) {
    const vec offset = at(place) - target;
    return CONTACT::reading<double>{dot(offset, offset), dot(offset, direction(place, from))};
  };
  return descend(course_, read, hint, precision);
}

void track::survey() {
  samples_ = {};
  const auto strides = static_cast<index_t>(std::ceil(course_.last / course_.stride()));
  for (index_t i = 0; i <= strides; ++i) samples_.push_back(at(sample_place(i)));
}

double track::sample_place(index_t i) const { return std::min(i * course_.stride(), course_.last); }

double track::nearest(const vec& target) const {
  return nearest_from(sample_place(samples_.nearest(target)), target);
}

namespace {

using local_weights = std::array<double, max_degree + 1>;

bool has_doubled_vertex(const shape& curve) {
  return std::adjacent_find(curve.vertices.begin(), curve.vertices.end()) != curve.vertices.end() ||
         curve.vertices.front() == curve.vertices.back();
}

/// Reaches the curve by subdividing around each place, and in no other way.
class polygon_track : public track {
 public:
  polygon_track(const shape& curve, const subdivided& scheme, const vertex_window& vertices)
      : vertices_(vertices),
        vertex_spacing_(std::ldexp(1.0, -scheme.steps.value_or(0))),
        polygon_(mask_of(scheme), vertices.size(), scheme.closed,
                 scheme.degree == 1 ? scheme.steps.value_or(0) : scheme.steps) {
    course_ = {polygon_.last_place(), vertex_spacing_, scheme.closed};
    faceted_ = scheme.steps || scheme.degree == 1;
    cornered_ = has_doubled_vertex(curve);
  }

  vec at(double place) const override {
    local_weights weights;
    const index_t first = polygon_.point_weights(place, weights.data());
    vec sum{};
    for (index_t i = 0; i < polygon_.width(); ++i) sum = sum + weights[i] * vertices_[first + i];
    return sum;
  }

  vec velocity(double place, side from) const override {
    local_weights weights;
    const index_t first = polygon_.velocity_weights(place, from, weights.data());
    vec sum{};
    for (index_t i = 0; i + 1 < polygon_.width(); ++i) {
      sum = sum + weights[i] * (vertices_[first + i + 1] - vertices_[first + i]);
    }
    return sum;
  }

  void pull_point(double place, const vec& factor, row& out) const override {
    local_weights weights;
    const index_t first = polygon_.point_weights(place, weights.data());
    for (index_t i = 0; i < polygon_.width(); ++i) {
      out.terms.push_back({vertices_.number(first + i), weights[i] * factor});
    }
  }

  void pull_velocity(double place, side from, const vec& factor, row& out) const override {
    local_weights weights{};
    const index_t first = polygon_.velocity_weights(place, from, weights.data());
    for (index_t i = 0; i < polygon_.width(); ++i) {
      const double weight = (i > 0 ? weights[i - 1] : 0) - weights[i];
      out.terms.push_back({vertices_.number(first + i), weight * factor});
    }
  }

  double place_of(double at) const override { return at * vertex_spacing_; }

 private:
  static std::vector<double> mask_of(const subdivided& scheme) {
    const int degree = scheme.steps == 0 ? 1 : scheme.degree;
    std::vector<double> mask(degree + 2);
    SUBDIVISION::uniform_mask(degree, mask);
    return mask;
  }

  vertex_window vertices_;
  double vertex_spacing_;
  SUBDIVISION::refined_polygon<double> polygon_;
};

class spline_track : public track {
 public:
  spline_track(const shape& curve, const spline& form, const vertex_window& vertices)
      : vertices_(vertices), form_(form), spans_(BSPLINE::nonempty_spans(form.degree, form.knots)) {
    course_ = {static_cast<double>(spans_.size()), 1, ends_meet(curve)};
    faceted_ = form.degree == 1;
    cornered_ = has_doubled_vertex(curve);
    for (index_t k = 1; k < length(spans_); ++k) {
      cornered_ = cornered_ || spans_[k] - spans_[k - 1] >= form.degree;
    }
  }

  vec at(double place) const override { return combined(place, side::right, 0); }
  vec velocity(double place, side from) const override { return combined(place, from, 1); }

  void pull_point(double place, const vec& factor, row& out) const override {
    pull(place, side::right, 0, factor, out);
  }
  void pull_velocity(double place, side from, const vec& factor, row& out) const override {
    pull(place, from, 1, factor, out);
  }

  double place_of(double u) const override {
    const index_t span = BSPLINE::find_span(form_.degree, form_.knots, u);
    const index_t before = std::lower_bound(spans_.begin(), spans_.end(), span) - spans_.begin();
    return before + BSPLINE::ratio<double>(u, form_.knots[span], form_.knots[span + 1]);
  }

 private:
  /// The influence of the control points, from the one returned, on the point or the velocity.
  index_t weigh(double place, side from, int order, local_weights& weights) const {
    double whole = from == side::right ? std::floor(place) : std::ceil(place) - 1;
    if (!course_.closed) whole = std::clamp(whole, 0.0, course_.last - 1);
    const index_t count = length(spans_);
    const index_t span = spans_[(static_cast<index_t>(whole) % count + count) % count];
    const double low = form_.knots[span], high = form_.knots[span + 1];
    const double u = place - whole < 1 ? low + (place - whole) * (high - low) : high;
    const index_t first = span - form_.degree;
    const auto weighted_basis = [&](int derivative, local_weights& basis) {
      BSPLINE::basis_functions(form_.degree, form_.knots, span, u, basis, derivative);
      double total = 0;
      for (int i = 0; i <= form_.degree; ++i) {
        total += basis[i] *= form_.weights.empty() ? 1 : form_.weights[first + i];
      }
      return total;
    };
    const double total = weighted_basis(0, weights);
    for (int i = 0; i <= form_.degree; ++i) weights[i] /= total;
    if (order == 0) return first;
    local_weights rates;
    const double total_rate = weighted_basis(1, rates);
    for (int i = 0; i <= form_.degree; ++i) {
      weights[i] = (rates[i] - weights[i] * total_rate) * (high - low) / total;
    }
    return first;
  }

  /// Sums offsets from the weightiest control point, so that coincident ones cancel exactly.
  vec combined(double place, side from, int order) const {
    local_weights weights;
    const index_t first = weigh(place, from, order, weights);
    const auto largest = std::max_element(weights.begin(), weights.begin() + form_.degree + 1);
    const vec& origin = vertices_[first + (largest - weights.begin())];
    vec sum{};
    for (int i = 0; i <= form_.degree; ++i)
      sum = sum + weights[i] * (vertices_[first + i] - origin);
    return order == 0 ? origin + sum : sum;
  }

  void pull(double place, side from, int order, const vec& factor, row& out) const {
    local_weights weights;
    const index_t first = weigh(place, from, order, weights);
    for (int i = 0; i <= form_.degree; ++i) {
      out.terms.push_back({vertices_.number(first + i), weights[i] * factor});
    }
  }

  vertex_window vertices_;
  const spline& form_;
  std::vector<index_t> spans_;
};

class parametric_track : public track {
 public:
  explicit parametric_track(const tangent_parametric& target)
      : curve_(target.curve), first_(target.first), range_(target.last - target.first) {
    constexpr double max_spans = 4096;
    course_.last = 16;
    for (survey(); course_.last < max_spans && is_coarse(); survey()) course_.last *= 4;
    const vec miss = at(0) - at(course_.last);
    const double travelled = samples().length_between(0, samples().size() - 1);
    if (!(travelled > 0)) fail("the parametric curve is a single point");
    if (norm(miss) > 1e-3 * travelled) return;
    close_exactly();
    survey();
  }

  vec at(double place) const override {
    if (course_.closed) place -= course_.last * std::floor(place / course_.last);
    const double t = first_ + range_ * (place / course_.last);
    const vec found = to_vec(curve_(t));
    if (!std::isfinite(dot(found, found))) fail("the parametric curve has no point at t = ", t);
    return found;
  }

  vec velocity(double place, side) const override {
    constexpr double reach = 0x1p-14;
    const double low = course_.clamped(place - reach), high = course_.clamped(place + reach);
    return 1 / (high - low) * (at(high) - at(low));
  }

 private:
  /// Whether the samples turn sharply, or the curve strays between them.
  bool is_coarse() const {
    constexpr double off_grid = 0.382;
    for (index_t i = 1; i < samples().size(); ++i) {
      const vec between = at(sample_place(i - 1) + off_grid * course_.stride());
      if (norm(unit(between - samples()[i - 1]) - unit(samples()[i] - between)) > 0.1) return true;
    }
    return false;
  }

  /// People write 6.2832 for a period; this finds its other digits.
  void close_exactly() {
    const vec along = velocity(0, side::right);
    const bool smooth = norm(unit(along) - direction(course_.last, side::left)) < 0.05;
    for (int round = 0; smooth && dot(along, along) > 0 && round < 6; ++round) {
      const double shift = dot(at(0) - at(course_.last), along) / dot(along, along);
      if (!(std::abs(shift) < course_.last / 100)) break;
      const double range = range_ * (1 + shift / course_.last);
      if (!std::isfinite(norm(to_vec(curve_(first_ + range))))) break;
      range_ = range;
    }
    course_.closed = norm(at(0) - at(course_.last)) < 1e-9 * norm(along);
  }

  std::function<point(double)> curve_;
  double first_, range_;
};

}  // namespace

std::unique_ptr<track> make_track(const shape& curve, const vertex_window& vertices) {
  if (const auto* scheme = std::get_if<subdivided>(&curve.kind)) {
    return std::make_unique<polygon_track>(curve, *scheme, vertices);
  }
  return std::make_unique<spline_track>(curve, std::get<spline>(curve.kind), vertices);
}

std::unique_ptr<track> make_track(const tangent_parametric& target) {
  return std::make_unique<parametric_track>(target);
}

bool ends_meet(const shape& curve) {
  const bspline::nurbs_curve c = as_curve(curve);
  const auto [first, last] = domain(c.spline_);
  return POINT::distance(evaluate(c, first), evaluate(c, last)) <=
         1e-13 * POINT::extent(curve.vertices);
}

}  // namespace galbe::constraints
