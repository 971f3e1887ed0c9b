#include "cad_samples.hpp"

#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/io/text.hpp>
#include <galbe/modules/bspline/knots.hpp>
#include <galbe/modules/point/metric.hpp>

#include "support/testing.hpp"

namespace cad_samples {

using galbe::text;

namespace {

std::string right(std::size_t value, std::size_t width) {
  return std::string(width - text(value).size(), ' ') + text(value);
}

/// `data` cut after commas into pieces of `width` columns.
std::vector<std::string> columns(std::string data, std::size_t width) {
  std::vector<std::string> pieces;
  while (!data.empty()) {
    const std::size_t size = data.size() <= width ? width : data.rfind(',', width - 1) + 1;
    pieces.push_back(data.substr(0, size));
    pieces.back().resize(width, ' ');
    data.erase(0, size);
  }
  return pieces;
}

std::vector<point> sample_points(const galbe::io::shape& spline, const galbe::io::shape& model) {
  const auto spread = [](auto range, int count) {
    return galbe::BSPLINE::evenly_spaced(range.first, range.last, count);
  };
  if (const auto* c = std::get_if<nurbs_curve>(&spline)) {
    return galbe::bspline::evaluator(*c).points(spread(domain(curve_of(model).spline_), 101));
  }
  const auto& net = surface_of(model).spline_;
  const auto grid = galbe::bspline::surface_evaluator(surface_of(spline))
                        .grid(spread(domain(net, galbe::bspline::direction::u), 14),
                              spread(domain(net, galbe::bspline::direction::v), 14));
  return {grid.begin(), grid.end()};
}

}  // namespace

std::string iges(const std::vector<iges_entity>& entities, const std::string& global) {
  std::string head = std::string(72, ' ') + "S      1\n";
  std::string directory;
  std::string parameters;
  std::size_t globals = 0;
  std::size_t entries = 0;
  std::size_t records = 0;
  for (const auto& data : columns(global, 72)) head += data + 'G' + right(++globals, 7) + '\n';
  for (const iges_entity& entity : entities) {
    const auto pieces = columns(entity.parameters, 64);
    const std::string type = right(std::stoi(entity.parameters), 8);
    directory += text(type, right(records + 1, 8), std::string(32, ' '), right(entity.transform, 8),
                      "        00000000D", right(entries + 1, 7), '\n');
    directory += text(type, "       0       3", right(pieces.size(), 8), right(entity.form, 8),
                      std::string(16, ' '), "   LABEL       0D", right(entries + 2, 7), '\n');
    for (const auto& data : pieces) {
      parameters += text(data, right(entries + 1, 8), 'P', right(++records, 7), '\n');
    }
    entries += 2;
  }
  return text(head, directory, parameters, "S      1G", right(globals, 7), 'D', right(entries, 7),
              'P', right(records, 7), std::string(40, ' '), "T      1\n");
}

std::string step(const std::string& entities) {
  return "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n" + entities + "ENDSEC;\nEND-ISO-10303-21;\n";
}

std::string dxf(const std::string& groups) {
  std::string lines;
  for (const auto word : galbe::io::split_words(groups)) lines.append(word) += '\n';
  return lines + "0\nEOF\n";
}

nurbs_curve quintic() {
  return {{5,
           {{0, 0.5, 0}, {0.2, 1, 0}, {0.3, 0, 0}, {0.7, 0.9, 0}, {0.8, 0.1, 0}, {1, 0.5, 0}},
           {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}}};
}

std::string iges_quintic() {
  std::string data = "126,5,5,1,0,1,0,0.,0.,0.,0.,0.,0.,1.,1.,1.,1.,1.,1.,1.,1.,1.,1.,1.,1.,";
  for (const point& p : quintic().spline_.points_) data += text(p[0], ',', p[1], ",0.,");
  return data + "0.,1.,0.,0.,1.;";
}

std::string step_quintic(int dimension) {
  std::string data =
      "#1=B_SPLINE_CURVE_WITH_KNOTS('edge',5,(#11,#12,#13,#14,#15,#16),.UNSPECIFIED.,.F.,.F.,"
      "(6,6),(0.,1.),.UNSPECIFIED.);\n";
  int id = 11;
  for (const point& p : quintic().spline_.points_) {
    data += text('#', id++, "=CARTESIAN_POINT('',(", p[0], ',', p[1], dimension == 3 ? ",0." : "",
                 "));\n");
  }
  return data;
}

std::string dxf_quintic() {
  std::string data = " 70 8 71 5 72 12 73 6 74 0 ";
  for (const double knot : quintic().spline_.nodes_) data += text("40 ", knot, ' ');
  for (const point& p : quintic().spline_.points_)
    data += text("10 ", p[0], " 20 ", p[1], " 30 0 ");
  return data;
}

const nurbs_curve& curve_of(const galbe::io::shape& spline) {
  return std::get<nurbs_curve>(spline);
}

const nurbs_surface& surface_of(const galbe::io::shape& spline) {
  return std::get<nurbs_surface>(spline);
}

double gap(point a, point b) {
  a.resize(3);
  b.resize(3);
  return galbe::POINT::distance(a, b);
}

double sampled_gap(const galbe::io::shape& a, const galbe::io::shape& b) {
  const std::vector<point> first = sample_points(a, a);
  const std::vector<point> second = sample_points(b, a);
  double greatest = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const double distance = gap(first[i], second[i]);
    if (!(distance <= greatest)) greatest = distance;
  }
  return greatest;
}

std::string with(std::string whole, const std::string& part, const std::string& successor) {
  return whole.replace(whole.find(part), part.size(), successor);
}

std::string refusal(const std::string& content, const std::string& name) {
  return testing::error_of([&] { placed_model(galbe::io::parse_document(content, name)); });
}

galbe::bspline::reduction_options to_degree(int degree, double tolerance) {
  return {degree, tolerance};
}

std::string lowered(const galbe::io::document& file, int degree, double tolerance) {
  return file.rewrite(lower_degree(file, to_degree(degree, tolerance)).changes);
}

}  // namespace cad_samples
