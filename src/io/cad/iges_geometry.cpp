#include <cmath>

#include "iges_structure.hpp"

namespace galbe::io::cad {
namespace {

/// A curve that is swept into a surface, in the frame of that surface.
struct generatrix {
  trim_support support;
  std::vector<linalg::point> hull = {};
  double range = 1;
};

/// Bounds the speed of the surfaces that carry trimming curves.
struct iges_supports {
  const iges_file& file_;
  const std::map<std::size_t, std::size_t>& spline_of_;
  const document& splines_;

  int type(std::size_t entity) const { return file_.entities[entity].type; }

  std::optional<generatrix> read_generatrix(std::optional<std::size_t> curve) const {
    if (!curve) return std::nullopt;
    generatrix found;
    iges_fields fields(file_, *curve);
    if (type(*curve) == iges_type::spline_curve) {
      const auto& c = std::get<nurbs_curve>(splines_.splines[spline_of_.at(*curve)].geometry);
      found = {{spline_of_.at(*curve)}, control_points(c)};
      found.range = domain(c.spline_).last - domain(c.spline_).first;
    } else if (type(*curve) == iges_type::line) {
      found.hull = {fields.point("a coordinate"), fields.point("a coordinate")};
      found.support.speed = reach(found.hull, found.hull[0]);
    } else if (type(*curve) == iges_type::arc) {
      const std::vector<double> arc = fields.numbers(5, "a coordinate");  // z, centre, start
      const double radius = std::hypot(arc[3] - arc[1], arc[4] - arc[2]);
      found = {{{}, radius}, {}, 2 * M_PI};
      for (const double x : {arc[1] - radius, arc[1] + radius}) {
        for (const double y : {arc[2] - radius, arc[2] + radius})
          found.hull.push_back({x, y, arc[0]});
      }
    } else {
      return std::nullopt;
    }
    const placement map = read_iges_transform(file_, file_.entities[*curve].transform, *curve);
    for (linalg::point& p : found.hull) p = placed(map, p);
    found.support.speed *= stretch(map);
    found.support.carrier_factor = stretch(map);
    return found;
  }

  std::optional<trim_support> swept_support(std::size_t surface, iges_fields& fields) const {
    const bool revolved = type(surface) == iges_type::revolution;
    const auto axis = revolved ? read_generatrix(fields.pointer()) : std::nullopt;
    const auto swept = read_generatrix(fields.pointer());
    if (!swept || (revolved && !axis)) return std::nullopt;
    // An extrusion runs through its curve as u goes from 0 to 1.
    const double pace = revolved ? 1 : std::max(swept->range, 1.0);
    const double across = reach(swept->hull, axis ? axis->hull[0] : fields.point("a coordinate"));
    return trim_support{swept->support.carrier, std::hypot(pace * swept->support.speed, across), 0,
                        pace * swept->support.carrier_factor};
  }

  std::optional<trim_support> bounded_support(std::size_t surface) const {
    if (type(surface) == iges_type::spline_surface) return trim_support{spline_of_.at(surface)};
    iges_fields fields(file_, surface);
    const auto radius_after = [&](std::size_t skipped) {
      fields.skip(skipped);
      return std::abs(fields.number("a radius"));
    };
    switch (type(surface)) {
      case iges_type::revolution:
      case iges_type::extrusion:
        return swept_support(surface, fields);
      case iges_type::plane:
      case iges_type::plane_surface:
        return trim_support{{}, 1};
      case iges_type::cylinder:
        return cone_support(radius_after(2), 0);
      case iges_type::sphere:
        return trim_support{{}, radius_after(1)};
      case iges_type::cone: {
        const double radius = radius_after(2);
        return cone_support(radius, fields.number("an angle") * M_PI / 180);
      }
      case iges_type::torus: {
        const double major = radius_after(2);
        return trim_support{{}, major + radius_after(0)};
      }
      default:
        return std::nullopt;
    }
  }
};

}  // namespace

placement read_iges_transform(const iges_file& file, long long pointer, std::size_t from) {
  placement chain;
  for (int depth = 0; pointer != 0; ++depth) {
    const std::size_t entity = file.target(pointer, from);
    if (file.entities[entity].type != iges_type::transform) {
      fail<file_error>(file.describe(from), ": its transform, entity ", pointer, ", is of type ",
                       file.entities[entity].type, ", not 124");
    }
    if (depth == max_nesting) {
      fail<file_error>(file.describe(from), ": its transforms loop, or pass the limit of ",
                       max_nesting);
    }
    iges_fields fields(file, entity);
    placement map;
    for (auto& row : map.rows) {
      for (double& cell : row) cell = fields.number("a coefficient of the matrix");
    }
    chain = map * chain;
    pointer = file.entities[entity].transform;
  }
  return chain;
}

trim_support read_iges_support(const iges_file& file, std::size_t surface,
                               const std::map<std::size_t, std::size_t>& spline_of,
                               const document& splines) {
  const auto bounded = iges_supports{file, spline_of, splines}.bounded_support(surface);
  if (bounded) return *bounded;
  return {{}, 0, 0, 1, 1, text("a surface of type ", file.entities[surface].type)};
}

}  // namespace galbe::io::cad
