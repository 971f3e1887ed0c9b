#include <galbe/domains/bspline/evaluator.hpp>
#include <galbe/domains/bspline/tessellate.hpp>
#include <galbe/modules/bspline/bezier_knots.hpp>
#include <galbe/modules/geometry/grid_plan.hpp>

#include "pieces.hpp"

namespace galbe::bspline {
namespace {

using sheet = GEOMETRY::sheet<detail::point4>;

/// The strips at which a surface may jump, with 0 and the number of strips.
std::vector<index_t> possible_jumps(const dynamic_surface& s, direction along) {
  const std::vector<index_t> spans = BSPLINE::nonempty_spans(degree(s, along), knots(s, along));
  std::vector<index_t> cuts{0};
  for (index_t i = 1; i < length(spans); ++i) {
    if (spans[i] - spans[i - 1] > degree(s, along)) cuts.push_back(i);
  }
  cuts.push_back(length(spans));
  return cuts;
}

void add_sheets(const nurbs_surface& s, std::vector<sheet>& sheets) {
  auto patches = detail::patches_of(s);
  const std::vector<index_t> rows = possible_jumps(s.spline_, direction::u);
  const std::vector<index_t> columns = possible_jumps(s.spline_, direction::v);
  for (index_t a = 1; a < length(rows); ++a) {
    for (index_t b = 1; b < length(columns); ++b) {
      sheet& added = sheets.emplace_back();
      added.steps[0].resize(rows[a] - rows[a - 1]);
      added.steps[1].resize(columns[b] - columns[b - 1]);
      for (index_t i = rows[a - 1]; i < rows[a]; ++i) {
        const auto row = std::make_move_iterator(patches.begin() + i * columns.back());
        added.patches.insert(added.patches.end(), row + columns[b - 1], row + columns[b]);
      }
    }
  }
}

double count_triangles(const std::vector<sheet>& sheets) {
  const auto sum = [](const auto& steps) {
    return std::accumulate(steps.begin(), steps.end(), 0.0);
  };
  double count = 0;
  for (const sheet& each : sheets) count += 2 * sum(each.steps[0]) * sum(each.steps[1]);
  return count;
}

/// Gathers grids of points, then welds their rims and makes the triangles.
class mesh_builder {
 public:
  /// Takes room for the whole mesh at once: fresh memory costs more than the work done in it.
  explicit mesh_builder(const std::vector<sheet>& sheets) {
    std::size_t samples = 0;
    for (const sheet& each : sheets) samples += each.samples(0).size() * each.samples(1).size();
    mesh_.points_.reserve(samples);
    mesh_.texture_.values.reserve(samples);
    const auto triangles = static_cast<std::size_t>(count_triangles(sheets));
    mesh_.faces_.vertices_.reserve(3 * triangles);
    mesh_.faces_.starts_.reserve(triangles + 1);
    mesh_.texture_.indices.reserve(3 * triangles);
  }

  void add_grid(const sheet& plan, const nurbs_surface& s, const surface_evaluator& fast,
                index_t part) {
    const std::vector<double> u = inside_samples(plan, 0, domain(s.spline_, direction::u).last);
    const std::vector<double> v = inside_samples(plan, 1, domain(s.spline_, direction::v).last);
    const index_t size = dimension(s);
    std::vector<double> coordinates(u.size() * v.size() * size);
    fast.evaluate_grid(u.data(), u.size(), v.data(), v.size(), coordinates.data());
    grids_.push_back({length(mesh_.points_), length(u), length(v), part});
    for (index_t i = 0; i < length(u); ++i) {
      for (index_t j = 0; j < length(v); ++j) {
        const auto place =
            detail::lift<detail::point4>(&coordinates[(i * length(v) + j) * size], size, 1);
        if (i == 0 || j == 0 || i + 1 == length(u) || j + 1 == length(v)) {
          rim_.push_back(length(mesh_.points_));
          rim_points_.push_back(place);
        }
        mesh_.points_.push_back({place[0], place[1], place[2]});
        mesh_.texture_.values.push_back({u[i], v[j]});
      }
    }
  }

  mesh::polygon_mesh<> finish(double gap, bool with_parts) {
    merge_rims(gap);
    index_t part = -1;
    for (const grid& each : grids_) {
      const auto first_face = mesh::id(mesh_.faces_.size());
      for (index_t i = 0; i + 1 < each.rows; ++i) {
        for (index_t j = 0; j + 1 < each.columns; ++j) {
          add_cell(mesh::id(each.first + i * each.columns + j), mesh::id(each.columns));
        }
      }
      if (with_parts && each.part != part && mesh_.faces_.size() > first_face) {
        part = each.part;
        mesh_.parts_.push_back({first_face, "", text("surface_", part)});
      }
    }
    return std::move(mesh_);
  }

 private:
  struct grid {
    index_t first;
    index_t rows;
    index_t columns;
    index_t part;
  };

  /// At a knot the evaluator takes the next piece, so a sheet stops just short of an inner one.
  static std::vector<double> inside_samples(const sheet& plan, int axis, double domain_end) {
    std::vector<double> values = plan.samples(axis);
    if (values.back() < domain_end) values.back() = std::nextafter(values.back(), values.front());
    return values;
  }

  void merge_rims(double gap) {
    std::vector<index_t> merged_with(mesh_.points_.size(), -1);
    const std::vector<index_t> kept = GEOMETRY::weld(rim_points_, gap);
    for (index_t k = 0; k < length(rim_); ++k) {
      if (kept[k] != k) merged_with[rim_[k]] = rim_[kept[k]];
    }
    vertex_of_.resize(merged_with.size());
    mesh::id count = 0;
    for (index_t i = 0; i < length(merged_with); ++i) {
      vertex_of_[i] = merged_with[i] < 0 ? count : vertex_of_[merged_with[i]];
      if (merged_with[i] < 0) mesh_.points_[count++] = mesh_.points_[i];
    }
    mesh_.points_.resize(count);
  }

  /// Cuts a cell along its shorter diagonal.
  void add_cell(mesh::id first, mesh::id columns) {
    const std::array<mesh::id, 4> around{first, first + columns, first + columns + 1, first + 1};
    const auto diagonal = [&](int k) {
      return POINT::squared_distance(mesh_.points_[vertex_of_[around[k]]],
                                     mesh_.points_[vertex_of_[around[k + 2]]]);
    };
    const int k = diagonal(1) < diagonal(0) ? 1 : 0;
    add_triangle({around[k], around[k + 1], around[k + 2]});
    add_triangle({around[k], around[k + 2], around[(k + 3) % 4]});
  }

  void add_triangle(const std::array<mesh::id, 3>& samples) {
    const std::array<mesh::id, 3> v{vertex_of_[samples[0]], vertex_of_[samples[1]],
                                    vertex_of_[samples[2]]};
    if (v[0] == v[1] || v[1] == v[2] || v[2] == v[0]) return;
    mesh_.faces_.push_back(v);
    for (const mesh::id sample : samples) mesh_.texture_.indices.push_back(sample);
  }

  mesh::polygon_mesh<> mesh_;
  std::vector<grid> grids_;
  std::vector<index_t> rim_;
  std::vector<detail::point4> rim_points_;
  std::vector<mesh::id> vertex_of_;
};

}  // namespace

mesh::polygon_mesh<> tessellate(const std::vector<nurbs_surface>& surfaces, double tolerance) {
  if (surfaces.empty()) fail("there is no surface to tessellate");
  std::vector<sheet> sheets;
  std::vector<std::size_t> first_sheets{0};
  double gap = 0;
  for (const nurbs_surface& s : surfaces) {
    const detail::measures scale = detail::measure(s);
    scale.check(tolerance);
    detail::check_spatial(dimension(s), "a tessellation");
    gap = std::max(gap, std::min(tolerance / 64, 1e-7 * scale.size + scale.resolution));
    add_sheets(s, sheets);
    first_sheets.push_back(sheets.size());
  }
  GEOMETRY::plan_grids(sheets, tolerance - gap, gap);
  if (const double count = count_triangles(sheets); !(count <= max_tessellation_triangles)) {
    fail("the tolerance ", tolerance, " needs about ", count, " triangles; the limit is ",
         max_tessellation_triangles);
  }
  mesh_builder builder(sheets);
  for (index_t i = 0; i < length(surfaces); ++i) {
    const surface_evaluator fast(surfaces[i]);
    for (std::size_t k = first_sheets[i]; k < first_sheets[i + 1]; ++k) {
      builder.add_grid(sheets[k], surfaces[i], fast, i);
    }
  }
  mesh::polygon_mesh<> result = builder.finish(gap, surfaces.size() > 1);
  if (result.faces_.empty()) result.texture_ = {};
  return result;
}

mesh::polygon_mesh<> tessellate(const any_surface& s, double tolerance) {
  return tessellate(std::vector<nurbs_surface>{s}, tolerance);
}

}  // namespace galbe::bspline
