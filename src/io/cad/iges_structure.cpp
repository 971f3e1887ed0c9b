#include "iges_structure.hpp"

#include <cmath>
#include <set>

#include "placement.hpp"

namespace galbe::io::cad {
namespace {

std::string iges_kind(int type) {
  static const std::map<int, const char*> names{
      {100, "arc"},    {104, "conic"},        {106, "polyline"},       {108, "plane"},
      {110, "line"},   {112, "cubic spline"}, {114, "bicubic spline"}, {116, "point"},
      {118, "ruled"},  {120, "revolution"},   {122, "extrusion"},      {130, "offset curve"},
      {140, "offset"}, {190, "plane"},        {192, "cylinder"},       {194, "cone"},
      {196, "sphere"}, {198, "torus"},        {412, "array"},          {414, "circular array"}};
  const auto found = names.find(type);
  return found == names.end() ? "" : text(found->second, " (type ", type, ')');
}

class iges_structure {
 public:
  iges_structure(const iges_file& file, const std::map<std::size_t, std::size_t>& spline_of,
                 document& result)
      : file_(file),
        spline_of_(spline_of),
        result_(result),
        assembly_([&file](std::size_t entity) { return file.describe(entity); }) {}

  void read() {
    tally others;
    for (std::size_t entity = 0; entity < file_.entities.size(); ++entity) {
      if (file_.entities[entity].transform != 0) assembly_.move(entity, own_transform(entity));
      if (spline_of_.count(entity) == 0) link(entity);
      const std::string kind = iges_kind(type(entity));
      if (!kind.empty()) ++others[kind];
    }
    for (const auto& [entity, index] : spline_of_) assembly_.place(entity, result_.splines[index]);
    for (const auto& [curve, surface] : trims_) add_support(curve, surface);
    note_omissions(result_, others, faces_);
  }

 private:
  /// A curve that is swept into a surface, in the frame of that surface.
  struct generatrix {
    trim_support support;
    std::vector<linalg::point> hull = {};
    double range = 1;
  };

  int type(std::size_t entity) const { return file_.entities[entity].type; }

  /// The transform that `pointer`, a field of `from`, names; each may name another.
  placement transform(long long pointer, std::size_t from) const {
    placement chain;
    for (int depth = 0; pointer != 0; ++depth) {
      const std::size_t entity = file_.target(pointer, from);
      if (type(entity) != iges_type::transform) {
        fail<file_error>(file_.describe(from), ": its transform, entity ", pointer, ", is of type ",
                         type(entity), ", not 124");
      }
      if (depth == max_nesting) {
        fail<file_error>(file_.describe(from), ": its transforms loop, or pass the limit of ",
                         max_nesting);
      }
      iges_fields fields(file_, entity);
      placement map;
      for (auto& row : map.rows) {
        for (double& cell : row) cell = fields.number("a coefficient of the matrix");
      }
      chain = map * chain;
      pointer = file_.entities[entity].transform;
    }
    return chain;
  }

  placement own_transform(std::size_t entity) const {
    return transform(file_.entities[entity].transform, entity);
  }

  /// Takes `count` pointers to parts of `parent`, each followed by `gap` other fields.
  std::vector<std::size_t> hold(std::size_t parent, iges_fields& fields, std::size_t count = 1,
                                std::size_t gap = 0) {
    std::vector<std::size_t> parts;
    for (std::size_t i = 0; i < count; ++i) {
      if (const auto part = fields.pointer()) {
        assembly_.add(parent, *part);
        parts.push_back(*part);
      }
      fields.skip(gap);
    }
    return parts;
  }

  void hold_list(std::size_t parent, iges_fields& fields, std::size_t gap = 0) {
    members_[parent] = hold(parent, fields, fields.count("a number of members"), gap);
  }

  void trim(std::optional<std::size_t> curve, std::optional<std::size_t> surface) {
    if (curve && surface) trims_.emplace(*curve, *surface);
  }

  void link(std::size_t entity) {
    iges_fields fields(file_, entity);
    const int form = file_.entities[entity].form;
    switch (type(entity)) {
      case iges_type::group:
        if (form == 1 || form == 7 || form == 14 || form == 15) hold_list(entity, fields);
        break;
      case iges_type::subfigure:
        assembly_.hide(entity);
        fields.skip(2);
        return hold_list(entity, fields);
      case iges_type::composite_curve:
        return hold_list(entity, fields);
      case iges_type::shell:
        return hold_list(entity, fields, 1);
      case iges_type::edge_list:
        return hold_list(entity, fields, 4);
      case iges_type::solid:
        hold(entity, fields, 1, 1);
        return hold_list(entity, fields, 1);
      case iges_type::ruled_surface:
      case iges_type::revolution:
        hold(entity, fields, 2);
        break;
      case iges_type::plane:
      case iges_type::offset_surface:
        fields.skip(4);
        hold(entity, fields, std::min<std::size_t>(fields.left(), 1));
        break;
      case iges_type::extrusion:
      case iges_type::offset_curve:
      case iges_type::solid_instance:
        hold(entity, fields);
        break;
      case iges_type::subfigure_instance:
        return link_instance(entity, fields);
      case iges_type::solid_assembly:
        return link_assembly(entity, fields);
      default:
        link_topology(entity, fields);
    }
  }

  void link_instance(std::size_t entity, iges_fields& fields) {
    const auto definition = fields.pointer();
    const linalg::point shift = fields.point("a translation");
    const double scale = fields.left() > 0 ? fields.number("a scale", 1) : 1;
    if (!definition) return;
    assembly_.add(entity, *definition, translation(shift) * scaling(scale, scale, scale));
  }

  void link_assembly(std::size_t entity, iges_fields& fields) {
    std::vector<std::optional<std::size_t>> items(fields.count("a number of items"));
    for (auto& item : items) item = fields.pointer();
    for (const auto& item : items) {
      const placement map = transform(fields.integer("a pointer"), entity);
      if (item) assembly_.add(entity, *item, map);
    }
  }

  void link_topology(std::size_t entity, iges_fields& fields) {
    if (type(entity) == iges_type::curve_on_surface) {
      fields.skip(1);
      const auto surface = fields.pointer();
      const auto curve = fields.pointer();
      trim(curve, surface);
      for (const std::size_t in_space : hold(entity, fields)) also_in_space_.insert(in_space);
    } else if (type(entity) == iges_type::boundary) {
      fields.skip(2);
      const auto surface = fields.pointer();
      for (std::size_t i = fields.count("a number of curves"); i > 0; --i) {
        hold(entity, fields, 1, 1);
        for (auto k = fields.count("a number of curves"); k > 0; --k)
          trim(fields.pointer(), surface);
      }
    } else if (type(entity) == iges_type::bounded_surface) {
      ++faces_;
      fields.skip(1);
      hold(entity, fields);
      hold_list(entity, fields);
    } else if (type(entity) == iges_type::trimmed_surface) {
      ++faces_;
      hold(entity, fields, 1, 1);
      const std::size_t holes = fields.count("a number of holes");
      hold(entity, fields, std::min(holes + 1, fields.left()));
    } else if (type(entity) == iges_type::face) {
      ++faces_;
      const auto surface = fields.pointer();
      if (surface) assembly_.add(entity, *surface);
      const std::size_t loops = fields.count("a number of loops");
      fields.skip(1);
      for (const std::size_t loop : hold(entity, fields, loops)) link_loop(loop, surface);
    }
  }

  void link_loop(std::size_t loop, std::optional<std::size_t> surface) {
    if (type(loop) != iges_type::loop) return;
    iges_fields fields(file_, loop);
    for (std::size_t i = fields.count("a number of edges"); i > 0; --i) {
      fields.skip(1);
      hold(loop, fields, 1, 2);
      for (std::size_t k = fields.count("a number of curves"); k > 0; --k) {
        fields.skip(1);
        trim(fields.pointer(), surface);
      }
    }
  }

  std::optional<generatrix> read_generatrix(std::optional<std::size_t> curve) const {
    if (!curve) return std::nullopt;
    generatrix found;
    iges_fields fields(file_, *curve);
    if (type(*curve) == iges_type::spline_curve) {
      const auto& c = std::get<nurbs_curve>(result_.splines[spline_of_.at(*curve)].geometry);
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
    const placement map = own_transform(*curve);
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

  void add_support(std::size_t curve, std::size_t surface) {
    trim_support support = bounded_support(surface).value_or(
        trim_support{{}, 0, 0, 1, 1, text("a surface of type ", type(surface))});
    support.scale = assembly_.greatest_stretch(surface);
    std::set<std::size_t> seen{curve};
    for (std::vector<std::size_t> pending{curve}; !pending.empty();) {
      const std::size_t entity = pending.back();
      pending.pop_back();
      if (type(entity) == iges_type::spline_curve) {
        stored_spline& spline = result_.splines[spline_of_.at(entity)];
        spline.supports.push_back(support);
        if (also_in_space_.count(curve) == 0) spline.visible = false;
      }
      for (const std::size_t member : members_[entity]) {
        if (seen.insert(member).second) pending.push_back(member);
      }
    }
  }

  const iges_file& file_;
  const std::map<std::size_t, std::size_t>& spline_of_;
  document& result_;
  assembly assembly_;
  std::map<std::size_t, std::vector<std::size_t>> members_;
  /// Curves in parameter space, with their surfaces.
  std::set<std::pair<std::size_t, std::size_t>> trims_;
  std::set<std::size_t> also_in_space_;
  std::size_t faces_ = 0;
};

}  // namespace

void read_iges_structure(const iges_file& file, const std::map<std::size_t, std::size_t>& spline_of,
                         document& result) {
  iges_structure(file, spline_of, result).read();
}

}  // namespace galbe::io::cad
