#include "sampled.hpp"

#include <filesystem>
#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/flatten.hpp>
#include <galbe/domains/io/airfoil.hpp>
#include <galbe/domains/io/files.hpp>
#include <galbe/modules/bspline/sampling.hpp>

namespace galbe::io {
namespace {

using sample_row = std::vector<linalg::point>;
/// One row for a curve; for a surface, one for each value of u.
using sample_rows = std::vector<sample_row>;

class sampler {
 public:
  explicit sampler(const output_options& options) : options_(options) {
    if (options.samples && *options.samples < 2) fail("sampling needs 2 points or more");
  }

  sample_rows operator()(const bspline::nurbs_curve& c) {
    validate(c);
    if (options_.tolerance && !options_.samples) {
      sample_row chords = bspline::flatten(c, *options_.tolerance).points;
      count(chords.size());
      return {std::move(chords)};
    }
    const std::vector<double> u = parameters(c.spline_.degree_, c.spline_.nodes_, 200);
    count(u.size());
    return {bspline::evaluator(c).points(u)};
  }

  sample_rows operator()(const bspline::nurbs_surface& s) {
    validate(s);
    const std::vector<double> u = parameters(s.spline_.degree1_, s.spline_.nodes1_, 20);
    const std::vector<double> v = parameters(s.spline_.degree2_, s.spline_.nodes2_, 20);
    count(u.size() * v.size());
    const linalg::rep2d<linalg::point> grid = bspline::surface_evaluator(s).grid(u, v);
    sample_rows rows;
    for (auto row = grid.begin(); row != grid.end(); row += grid.cols()) {
      rows.emplace_back(row, row + grid.cols());
    }
    return rows;
  }

 private:
  void count(std::size_t points) {
    total_ += points;
    if (total_ > max_samples) fail("the samples pass the limit of ", max_samples, " points");
  }

  /// By default `steps` or more, with every knot among them so that corners are kept.
  std::vector<double> parameters(int degree, const std::vector<double>& knots, index_t steps) {
    const std::vector<double> breaks = BSPLINE::breakpoints(degree, knots);
    if (options_.samples) {
      const index_t wanted = std::min<index_t>(*options_.samples, max_samples + 1);
      return BSPLINE::evenly_spaced(breaks.front(), breaks.back(), wanted);
    }
    const index_t spans = length(breaks) - 1;
    const index_t each = std::max<index_t>((steps + spans - 1) / spans, degree > 1 ? 2 : 1);
    return BSPLINE::divided_spans(breaks, each);
  }

  const output_options& options_;
  std::size_t total_ = 0;
};

bool lies_in_xy(const sample_row& points) {
  return std::all_of(points.begin(), points.end(), [](const linalg::point& p) {
    return p.size() == 2 || (p.size() == 3 && p[2] == 0);
  });
}

/// Without a title, the file's name is taken.
std::string as_selig(const std::string& path, const std::string& title, sample_row outline) {
  for (linalg::point& p : outline) p.resize(2);
  return format_selig(title.empty() ? std::filesystem::path(path).stem().string() : title, outline);
}

formatted format_one_table(const std::vector<sample_rows>& shapes) {
  sample_row all;
  index_t size = 0;
  for (const sample_rows& rows : shapes) {
    for (const sample_row& row : rows) all.insert(all.end(), row.begin(), row.end());
    size = std::max(size, all.back().size());
  }
  for (linalg::point& p : all) p.resize(size);
  formatted out{format_csv(all)};
  if (shapes.size() > 1) {
    out.warnings.push_back(
        text("CSV cannot keep ", shapes.size(), " splines apart: their points follow each other"));
  }
  return out;
}

}  // namespace

std::vector<std::vector<linalg::point>> blocks_of(const point_list& list) {
  sample_rows blocks;
  auto next = list.points.begin();
  for (const index_t size : list.blocks) {
    if (size < 1 || size > list.points.end() - next) break;
    blocks.emplace_back(next, next + size);
    next += size;
  }
  return next == list.points.end() ? blocks : sample_rows{list.points};
}

void write_points(const std::string& path, const point_list& list) {
  const sample_rows blocks = blocks_of(list);
  const bool selig = extension(path) == ".dat" && lies_in_xy(list.points);
  write_file(path, extension(path) == ".csv" ? format_csv(list.points)
                   : selig                   ? as_selig(path, list.title, list.points)
                                             : format_gnuplot(blocks));
}

bool is_sample_file(const std::string& path) {
  const std::string kind = extension(path);
  return kind == ".csv" || kind == ".dat" || kind == ".txt" || kind == ".xyz" || kind == ".gnuplot";
}

formatted format_samples(const std::string& path, const model& splines,
                         const output_options& options) {
  std::vector<sample_rows> shapes;
  sampler sample(options);
  for (const shape& each : splines.shapes) shapes.push_back(std::visit(sample, each));
  if (extension(path) == ".csv") return format_one_table(shapes);
  formatted out;
  if (extension(path) == ".dat") {
    if (shapes.size() == 1 && shapes[0].size() == 1 && lies_in_xy(shapes[0][0])) {
      return {as_selig(path, "", shapes[0][0])};
    }
    out.warnings.push_back("the Selig layout holds one plane curve, so " + path +
                           " is gnuplot data");
  }
  for (const sample_rows& rows : shapes) {
    out.bytes.append(out.bytes.empty() ? "" : "\n\n") += format_gnuplot(rows);
  }
  return out;
}

}  // namespace galbe::io
