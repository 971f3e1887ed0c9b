#include <utility>

#include "step_file.hpp"

namespace galbe::io {
namespace cad {
namespace {

/// "(a,b,c)" of `word(i)` for the `count` numbers i from `first`.
template <class Word>
std::string step_tuple(index_t first, index_t count, Word word) {
  std::string list = "(";
  for (index_t i = first; i < first + count; ++i) list.append(i > first ? "," : "") += word(i);
  return list + ')';
}

/// Numbers new entities and lays them out.
class step_writer {
 public:
  step_writer(long long first_id, std::string_view ending) : next_id_(first_id), ending_(ending) {}

  /// Returns the reference to the entity.
  std::string add(const std::string& body) {
    write(next_id_, body);
    return text('#', next_id_++);
  }

  /// Breaks long lines after a comma or a parenthesis outside strings.
  void write(long long id, const std::string& body) {
    std::size_t line_start = out_.size();
    out_ += text('#', id, '=');
    bool in_string = false;
    for (const char letter : body) {
      const bool may_break = !in_string && (out_.back() == ',' || out_.back() == ')');
      if (may_break && out_.size() - line_start > 96) line_start = out_.append(ending_).size();
      if (letter == '\'') in_string = !in_string;
      out_ += letter;
    }
    out_.append(";").append(ending_);
  }

  /// Adds the control points of `spline`, and returns the body of its own entity.
  std::string spline_body(const shape& spline, const step_spline_frame& frame) {
    return std::visit([&](const auto& each) { return assemble(describe(each), frame); }, spline);
  }

  std::string take() { return std::exchange(out_, {}); }

 private:
  struct attributes {
    std::string kind;
    std::string common;  ///< up to the flags
    std::string flags;
    std::string knots;
    std::string weights;  ///< empty for a polynomial
  };

  std::vector<std::string> add_points(const std::vector<linalg::point>& points) {
    std::vector<std::string> references;
    references.reserve(points.size());
    for (const linalg::point& p : points) {
      const auto coordinates = step_tuple(0, p.size(), [&](index_t k) { return real(p[k]); });
      references.push_back(add("CARTESIAN_POINT(''," + coordinates + ')'));
    }
    return references;
  }

  /// The list of multiplicities and that of values.
  static std::pair<std::string, std::string> knot_lists(const std::vector<double>& knots) {
    std::vector<double> distinct = knots;
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    const auto times = [&](index_t i) { return text(BSPLINE::multiplicity(knots, distinct[i])); };
    return {step_tuple(0, length(distinct), times),
            step_tuple(0, length(distinct), [&](index_t i) { return real(distinct[i]); })};
  }

  static const char* logical(bool value) { return value ? ",.T." : ",.F."; }

  attributes describe(const nurbs_curve& c) {
    const std::vector<std::string> points = add_points(control_points(c));
    const std::vector<double> weights = weights_of(c);
    const auto list = [&](auto word) { return step_tuple(0, length(points), word); };
    const auto [multiplicities, values] = knot_lists(c.spline_.nodes_);
    return {
        "CURVE",
        text(c.spline_.degree_, ',', list([&](index_t i) { return points[i]; }), ",.UNSPECIFIED."),
        text(logical(ends_meet(c)), ",.U."), multiplicities + ',' + values,
        c.rational_ ? list([&](index_t i) { return real(weights[i]); }) : ""};
  }

  attributes describe(const nurbs_surface& s) {
    const std::vector<std::string> points = add_points(control_points(s));
    const std::vector<double> weights = weights_of(s);
    const index_t cols = s.spline_.points_.cols();
    const auto table = [&](auto word) {
      return step_tuple(0, s.spline_.points_.rows(),
                        [&](index_t row) { return step_tuple(row * cols, cols, word); });
    };
    const auto u = knot_lists(s.spline_.nodes1_);
    const auto v = knot_lists(s.spline_.nodes2_);
    return {"SURFACE",
            text(s.spline_.degree1_, ',', s.spline_.degree2_, ',',
                 table([&](index_t i) { return points[i]; }), ",.UNSPECIFIED."),
            text(logical(ends_meet(s, direction::u)), logical(ends_meet(s, direction::v)), ",.U."),
            text(u.first, ',', v.first, ',', u.second, ',', v.second),
            s.rational_ ? table([&](index_t i) { return real(weights[i]); }) : ""};
  }

  static std::string assemble(const attributes& given, const step_spline_frame& frame) {
    const std::string type = "B_SPLINE_" + given.kind;
    std::string common = given.common + (frame.flags.empty() ? given.flags : "");
    for (const std::string_view flag : frame.flags) common += text(',', flag);
    const std::string knots = given.knots + ",.UNSPECIFIED.";
    if (given.weights.empty() && frame.other_parts.empty()) {
      return text(type, "_WITH_KNOTS(", frame.name, ',', common, ',', knots, ')');
    }
    // The parts of a complex instance come in alphabetical order.
    std::map<std::string, std::string> parts{{"BOUNDED_" + given.kind, "()"},
                                             {type, '(' + common + ')'},
                                             {type + "_WITH_KNOTS", '(' + knots + ')'},
                                             {given.kind, "()"},
                                             {"GEOMETRIC_REPRESENTATION_ITEM", "()"},
                                             {"REPRESENTATION_ITEM", text('(', frame.name, ')')}};
    if (!given.weights.empty()) parts["RATIONAL_" + type] = '(' + given.weights + ')';
    for (const step_part& part : frame.other_parts) parts[std::string(part.name)] = part.attributes;
    std::string body = "(";
    for (const auto& [name, values] : parts) body += name + values;
    return body + ')';
  }

  long long next_id_;
  std::string_view ending_;
  std::string out_;
};

/// Cuts an instance out, with its line if nothing else is there.
splice removal(std::string_view bytes, const step_instance& instance) {
  const char before = instance.begin > 0 ? bytes[instance.begin - 1] : '\n';
  const bool starts_line = before == '\n' || before == '\r';
  const std::size_t next = bytes.find_first_not_of(" \t", instance.end);
  if (!starts_line || (bytes[next] != '\n' && bytes[next] != '\r')) {
    return {instance.begin, instance.end, {}};
  }
  return {instance.begin, next + line_end(bytes.substr(next)).size(), {}};
}

std::string add_length_unit(step_writer& writer, double unit) {
  const auto metric = [&](const char* prefix) {
    return writer.add(text("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(", prefix, ",.METRE.))"));
  };
  static const std::map<double, const char*> prefixes{{0, ".MILLI."}, {1e-3, ".MICRO."},
                                                      {1, ".MILLI."}, {10, ".CENTI."},
                                                      {1e3, "$"},     {1e6, ".KILO."}};
  if (prefixes.count(unit) > 0) return metric(prefixes.at(unit));
  std::string name = unit_name(unit);
  for (char& letter : name) letter = letter >= 'a' ? static_cast<char>(letter - 'a' + 'A') : letter;
  const std::string measure = writer.add(
      text("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(", real(unit), "),", metric(".MILLI."), ')'));
  return writer.add(text("(CONVERSION_BASED_UNIT('", name, "',", measure,
                         ")LENGTH_UNIT()NAMED_UNIT(",
                         writer.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"), "))"));
}

std::string add_context(step_writer& writer, double unit) {
  const std::string length = add_length_unit(writer, unit);
  const std::string angle = writer.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
  const std::string solid = writer.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
  const std::string accuracy = writer.add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-07)," +
                                          length + ",'distance_accuracy_value','')");
  return writer.add(
      text("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((", accuracy,
           "))GLOBAL_UNIT_ASSIGNED_CONTEXT((", length, ',', angle, ',', solid,
           "))REPRESENTATION_CONTEXT('',''))"));
}

/// Returns the product's shape, which a representation must be given to.
std::string add_product(step_writer& writer) {
  const std::string application = writer.add("APPLICATION_CONTEXT('automotive design')");
  writer.add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000," +
             application + ')');
  const std::string field = writer.add("PRODUCT_CONTEXT(''," + application + ",'mechanical')");
  const std::string product = writer.add("PRODUCT('splines','splines','',(" + field + "))");
  writer.add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(" + product + "))");
  const std::string version = writer.add("PRODUCT_DEFINITION_FORMATION('',''," + product + ')');
  const std::string stage =
      writer.add("PRODUCT_DEFINITION_CONTEXT('part definition'," + application + ",'design')");
  const std::string definition =
      writer.add("PRODUCT_DEFINITION('design',''," + version + ',' + stage + ')');
  return writer.add("PRODUCT_DEFINITION_SHAPE('',''," + definition + ')');
}

}  // namespace

std::string rewrite_step(const step_file& file, const std::vector<step_replacement>& replaced) {
  // An instance's own label counts as one mention.
  std::unordered_map<long long, index_t> mentions;
  long long last_id = 0;
  for (const long long id : step_references(file.statements())) {
    ++mentions[id];
    if (id <= 1LL << 60) last_id = std::max(last_id, id);
  }
  const std::string_view ending = line_end(file.bytes());
  step_writer writer(last_id + 1, ending);
  std::vector<splice> splices;
  for (const step_replacement& each : replaced) {
    const step_instance& old = file.instances()[each.instance];
    writer.write(old.id, writer.spline_body(*each.spline, *each.frame));
    std::string entities = writer.take();
    entities.resize(entities.size() - ending.size());
    splices.push_back({old.begin, old.end, std::move(entities)});
    for (const std::string_view reference : each.frame->points) {
      const step_instance& point = file.at(reference);
      if (--mentions[point.id] == 1 && !point.complex()) {
        splices.push_back(removal(file.bytes(), point));
      }
    }
  }
  return spliced(file.bytes(), std::move(splices));
}

}  // namespace cad

formatted format_step(const model& splines) {
  formatted out;
  cad::step_writer writer(1, "\n");
  const std::string product = cad::add_product(writer);
  const std::string context = cad::add_context(writer, splines.unit);
  std::vector<std::string> items;
  bool has_surface = false;
  for (const shape& spline : cad::portable(splines, "STEP", out.warnings)) {
    items.push_back(writer.add(writer.spline_body(spline, {})));
    has_surface = has_surface || std::holds_alternative<cad::nurbs_surface>(spline);
  }
  const std::string set =
      writer.add(text(has_surface ? "GEOMETRIC_SET" : "GEOMETRIC_CURVE_SET", "('',",
                      cad::step_tuple(0, length(items), [&](index_t i) { return items[i]; }), ')'));
  const std::string representation =
      writer.add(text("GEOMETRICALLY_BOUNDED_", has_surface ? "SURFACE" : "WIREFRAME",
                      "_SHAPE_REPRESENTATION('',(", set, "),", context, ')'));
  writer.add("SHAPE_DEFINITION_REPRESENTATION(" + product + ',' + representation + ')');
  // The date is fixed, so that the same splines give the same bytes.
  out.bytes =
      "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('B-splines'),'2;1');\n"
      "FILE_NAME('splines','1970-01-01T00:00:00',(''),(''),'Galbe','Galbe','');\n"
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n" +
      writer.take() + "ENDSEC;\nEND-ISO-10303-21;\n";
  return out;
}

}  // namespace galbe::io
