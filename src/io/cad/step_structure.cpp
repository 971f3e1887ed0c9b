#include <cmath>
#include <numeric>
#include <set>

#include "assembly.hpp"
#include "step_geometry.hpp"

namespace galbe::io::cad {
namespace {

bool ends_with(std::string_view word, std::string_view end) {
  return word.size() >= end.size() && word.substr(word.size() - end.size()) == end;
}

bool is_shape_representation(const step_instance& instance) {
  if (instance.complex()) return instance.is("SHAPE_REPRESENTATION");
  return ends_with(instance.type(), "SHAPE_REPRESENTATION") &&
         instance.type() != "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION";
}

bool is_other_geometry(std::string_view type) {
  static const std::set<std::string_view> kinds{"CIRCLE",
                                                "CONICAL_SURFACE",
                                                "CYLINDRICAL_SURFACE",
                                                "DEGENERATE_TOROIDAL_SURFACE",
                                                "ELLIPSE",
                                                "HYPERBOLA",
                                                "LINE",
                                                "OFFSET_CURVE_3D",
                                                "OFFSET_SURFACE",
                                                "PARABOLA",
                                                "PLANE",
                                                "POLYLINE",
                                                "SPHERICAL_SURFACE",
                                                "SURFACE_OF_LINEAR_EXTRUSION",
                                                "SURFACE_OF_REVOLUTION",
                                                "TESSELLATED_SHELL",
                                                "TESSELLATED_SOLID",
                                                "TOROIDAL_SURFACE",
                                                "TRIMMED_CURVE"};
  return kinds.count(type) > 0;
}

/// The nodes of the assembly are the instances. Representations that share a frame share the node
/// of one of them, and lengths between those nodes are in the file's unit.
class step_structure {
 public:
  step_structure(const step_file& file, const std::map<std::size_t, std::size_t>& spline_of,
                 document& result)
      : file_(file),
        spline_of_(spline_of),
        result_(result),
        assembly_([&file](std::size_t i) { return file.describe(file.instances()[i]); }),
        same_frame_(file.instances().size()),
        visited_(file.instances().size()) {
    std::iota(same_frame_.begin(), same_frame_.end(), 0);
  }

  void read() {
    each_instance(&step_structure::note);
    choose_unit();
    each_instance(&step_structure::link);
    for (const auto& [instance, index] : spline_of_)
      assembly_.place(instance, result_.splines[index]);
    each_instance(&step_structure::add_supports);
    note_omissions(result_, others_, faces_);
  }

 private:
  using instance_ref = const step_instance&;

  struct representation {
    step_values items;
    step_context context;
  };

  void each_instance(void (step_structure::*step)(instance_ref)) {
    for (instance_ref each : file_.instances()) {
      if (each.type() != "CARTESIAN_POINT") file_.reading(each, [&] { (this->*step)(each); });
    }
  }

  std::size_t node(std::string_view reference) const { return file_.index(file_.at(reference)); }

  std::size_t frame_of(std::size_t i) {
    while (same_frame_[i] != i) i = same_frame_[i] = same_frame_[same_frame_[i]];
    return i;
  }

  void share_frame(std::size_t a, std::size_t b) {
    const std::size_t shared = frame_of(a);
    same_frame_[frame_of(b)] = shared;
  }

  void note(instance_ref each) {
    const std::string_view type = each.type();
    if (is_shape_representation(each)) {
      const auto values = file_.attributes(each, 3, each.complex() ? "REPRESENTATION" : "");
      representations_[file_.index(each)] = {
          values[1] == "$" ? step_values() : step_list(values[1]), context(values[2])};
    } else if (type == "SHAPE_REPRESENTATION_RELATIONSHIP") {
      const auto values = file_.attributes(each, 4);
      if (values[2] != "$" && values[3] != "$") share_frame(node(values[2]), node(values[3]));
    } else if (type == "SHAPE_DEFINITION_REPRESENTATION") {
      const auto values = file_.attributes(each, 2);
      if (values[0] == "$" || values[1] == "$") return;
      const auto known = shape_of_product_.emplace(subject(values[0]), node(values[1])).first;
      share_frame(known->second, node(values[1]));
    } else if (type == "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION") {
      const auto values = file_.attributes(each, 2);
      instance_ref usage = file_.instances()[subject(values[1])];
      if (usage.type() != "NEXT_ASSEMBLY_USAGE_OCCURRENCE") return;
      owner_of_relation_[node(values[0])] = node(file_.attributes(usage, 5)[3]);
    }
  }

  /// What a shape, or an aspect of one, belongs to; any other instance stands for itself.
  std::size_t subject(std::string_view reference) const {
    const step_instance* owner = &file_.at(reference);
    for (int depth = 0; depth < max_nesting; ++depth) {
      const std::string_view type = owner->type();
      if (type != "PRODUCT_DEFINITION_SHAPE" && type != "PROPERTY_DEFINITION" &&
          type != "SHAPE_ASPECT")
        break;
      const std::string_view definition = file_.attributes(*owner, 3)[2];
      if (definition == "$") break;
      owner = &file_.at(definition);
    }
    return file_.index(*owner);
  }

  step_context context(std::string_view reference) const {
    return reference == "$" ? step_context() : read_step_context(file_, file_.at(reference));
  }

  /// The file's unit is that of its first shape that has one.
  void choose_unit() {
    for (const auto& [index, each] : representations_) {
      if (result_.unit == 0) result_.unit = each.context.unit;
      if (each.context.unit == 0) continue;
      result_.resolution = std::max(result_.resolution, each.context.accuracy * scale_of(index));
    }
  }

  /// From the unit of a representation to the file's.
  double scale_of(std::size_t index) const {
    const auto found = representations_.find(index);
    const bool stated = found != representations_.end() && found->second.context.unit != 0;
    return stated ? found->second.context.unit / result_.unit : 1;
  }

  void link(instance_ref each) {
    const std::size_t index = file_.index(each);
    if (representations_.count(index) > 0) {
      const double scale = scale_of(index);
      for (const std::string_view item : representations_[index].items) {
        if (item == "$") continue;
        assembly_.add(frame_of(index), node(item), scaling(scale, scale, scale));
        descend(node(item), scale);
      }
    } else if (each.complex() && each.is("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")) {
      link_occurrence(each);
    }
  }

  /// Whether the representation `index` is the shape of the assembly that `relation` adds to.
  bool is_owner(instance_ref relation, std::size_t index) {
    const auto owner = owner_of_relation_.find(file_.index(relation));
    if (owner == owner_of_relation_.end()) return false;
    const auto shape = shape_of_product_.find(owner->second);
    return shape != shape_of_product_.end() && frame_of(shape->second) == frame_of(index);
  }

  void link_occurrence(instance_ref relation) {
    const auto related = file_.attributes(relation, 4, "REPRESENTATION_RELATIONSHIP");
    instance_ref transform = file_.at(
        file_.attributes(relation, 1, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")[0]);
    std::array<std::size_t, 2> ends{node(related[2]), node(related[3])};
    // The part should come first, but some writers put the assembly there.
    const int part = is_owner(relation, ends[0]) ? 1 : 0;
    const std::size_t parent = frame_of(ends[1 - part]);
    const std::size_t child = frame_of(ends[part]);
    if (parent == child) return;
    if (transform.type() != "ITEM_DEFINED_TRANSFORMATION") {
      return assembly_.add(parent, child,
                           read_step_frame(file_, transform, scale_of(ends[1 - part])));
    }
    const auto items = file_.attributes(transform, 4);
    const auto axes = [&](int end) {
      return read_step_frame(file_, file_.at(items[2 + end]), scale_of(ends[end]));
    };
    assembly_.add(parent, child, axes(1 - part) * inverse_frame(axes(part)));
  }

  void link_mapped_item(instance_ref item, double scale) {
    const auto values = file_.attributes(item, 3);
    const auto source = file_.attributes(file_.at(values[1]), 2);
    const std::size_t mapped = node(source[1]);
    const double back = 1 / scale;
    assembly_.add(file_.index(item), frame_of(mapped),
                  read_step_frame(file_, file_.at(values[2]), 1) * scaling(back, back, back) *
                      inverse_frame(read_step_frame(file_, file_.at(source[0]), scale_of(mapped))));
  }

  /// Links an item of a representation to all that it is made of in space. `scale` is
  /// that of the representation.
  void descend(std::size_t item, double scale) {
    for (std::vector<std::size_t> pending{item}; !pending.empty();) {
      const std::size_t index = pending.back();
      pending.pop_back();
      if (visited_[index] || spline_of_.count(index) > 0) continue;
      visited_[index] = true;
      instance_ref each = file_.instances()[index];
      const std::string_view type = each.type();
      if (is_other_geometry(type)) ++others_[std::string(type)];
      if (type == "ADVANCED_FACE" || type == "FACE_SURFACE" || type == "CURVE_BOUNDED_SURFACE" ||
          type == "RECTANGULAR_TRIMMED_SURFACE") {
        ++faces_;
      }
      file_.reading(each, [&] {
        if (type == "MAPPED_ITEM") return link_mapped_item(each, scale);
        for (const long long id : step_references(each.body)) {
          instance_ref part = file_.at(id);
          if (part.type() == "CARTESIAN_POINT" || part.type() == "DIRECTION" ||
              part.is("DEFINITIONAL_REPRESENTATION") || is_shape_representation(part)) {
            continue;
          }
          assembly_.add(index, file_.index(part));
          pending.push_back(file_.index(part));
        }
      });
    }
  }

  void add_supports(instance_ref each) {
    const bool simple = each.type() == "PCURVE" || each.type() == "BOUNDED_PCURVE" ||
                        each.type() == "DEGENERATE_PCURVE";
    if (!simple && !each.is("PCURVE")) return;
    const auto values = simple ? file_.attributes(each, 3) : file_.attributes(each, 2, "PCURVE");
    instance_ref surface = file_.at(values[values.size() - 2]);
    std::set<std::size_t> seen{node(values.back())};
    for (std::vector<std::size_t> pending{node(values.back())}; !pending.empty();) {
      const std::size_t index = pending.back();
      pending.pop_back();
      if (const auto found = spline_of_.find(index); found != spline_of_.end()) {
        stored_spline& spline = result_.splines[found->second];
        spline.visible = false;
        spline.supports.push_back(read_step_support(file_, surface, spline_of_, result_));
        spline.supports.back().scale = assembly_.greatest_stretch(file_.index(surface));
        continue;
      }
      for (const long long id : step_references(file_.instances()[index].body)) {
        const std::size_t part = file_.index(file_.at(id));
        if (seen.insert(part).second) pending.push_back(part);
      }
    }
  }

  const step_file& file_;
  const std::map<std::size_t, std::size_t>& spline_of_;
  document& result_;
  assembly assembly_;
  std::vector<std::size_t> same_frame_;  ///< a forest of disjoint sets
  std::vector<bool> visited_;
  std::map<std::size_t, representation> representations_;
  std::map<std::size_t, std::size_t> shape_of_product_;
  std::map<std::size_t, std::size_t> owner_of_relation_;
  tally others_;
  std::size_t faces_ = 0;
};

}  // namespace

void read_step_structure(const step_file& file, const std::map<std::size_t, std::size_t>& spline_of,
                         document& result) {
  step_structure(file, spline_of, result).read();
}

}  // namespace galbe::io::cad
