#include "mesh_peers.hpp"

#include <galbe/modules/point/metric.hpp>
#include <memory>

#include "bench/bench.hpp"

#ifdef HAVE_OPENSUBDIV
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/stencilTableFactory.h>
#include <opensubdiv/far/topologyDescriptor.h>
#endif
#ifdef HAVE_CGAL
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Subdivision_method_3/subdivision_methods_3.h>
#include <CGAL/Surface_mesh.h>
#endif

namespace peers {

#ifdef HAVE_OPENSUBDIV
namespace {

namespace Far = OpenSubdiv::Far;
namespace Sdc = OpenSubdiv::Sdc;

struct osd_point {
  point3 xyz;

  void Clear() { xyz = {}; }
  void AddWithWeight(const osd_point& other, double weight) {
    xyz[0] += weight * other.xyz[0];
    xyz[1] += weight * other.xyz[1];
    xyz[2] += weight * other.xyz[2];
  }
};

std::vector<osd_point> osd_points(const polygon_mesh<>& m) {
  std::vector<osd_point> points(m.points_.size());
  for (std::size_t v = 0; v < points.size(); ++v) points[v].xyz = m.points_[v];
  return points;
}

std::unique_ptr<Far::TopologyRefiner> osd_refiner(const polygon_mesh<>& m, int steps, bool full) {
  std::vector<int> sides(m.faces_.size());
  for (std::size_t f = 0; f < sides.size(); ++f) sides[f] = int(m.faces_[f].size());
  std::vector<int> crease_ends, corners;
  std::vector<float> crease_weights, corner_weights;
  for (const auto& [from, to, sharpness] : m.sharp_.creases) {
    crease_ends.insert(crease_ends.end(), {from, to});
    crease_weights.push_back(float(sharpness));
  }
  for (const auto& [vertex, sharpness] : m.sharp_.corners) {
    corners.push_back(vertex);
    corner_weights.push_back(float(sharpness));
  }
  Far::TopologyDescriptor input;
  input.numVertices = int(m.points_.size());
  input.numFaces = int(sides.size());
  input.numVertsPerFace = sides.data();
  input.vertIndicesPerFace = m.faces_.vertices_.data();
  input.numCreases = int(crease_weights.size());
  input.creaseVertexIndexPairs = crease_ends.data();
  input.creaseWeights = crease_weights.data();
  input.numCorners = int(corners.size());
  input.cornerVertexIndices = corners.data();
  input.cornerWeights = corner_weights.data();
  Sdc::Options rules;
  rules.SetVtxBoundaryInterpolation(m.sharp_.boundary == galbe::mesh::boundary_rule::edge_only
                                        ? Sdc::Options::VTX_BOUNDARY_EDGE_ONLY
                                        : Sdc::Options::VTX_BOUNDARY_EDGE_AND_CORNER);
  using factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
  std::unique_ptr<Far::TopologyRefiner> refiner(
      factory::Create(input, factory::Options(Sdc::SCHEME_CATMARK, rules)));
  Far::TopologyRefiner::UniformOptions uniform(steps);
  uniform.fullTopologyInLastLevel = full;
  refiner->RefineUniform(uniform);
  return refiner;
}

std::vector<osd_point> osd_last_level(const Far::TopologyRefiner& refiner,
                                      std::vector<osd_point> points) {
  for (int level = 1; level <= refiner.GetMaxLevel(); ++level) {
    std::vector<osd_point> finer(refiner.GetLevel(level).GetNumVertices());
    Far::PrimvarRefinerReal<double>(refiner).Interpolate(level, points, finer);
    points = std::move(finer);
  }
  return points;
}

}  // namespace

polygon_mesh<> opensubdiv_subdivide(const polygon_mesh<>& m, int steps, bool limit) {
  const auto refiner = osd_refiner(m, steps, limit);
  std::vector<osd_point> points = osd_last_level(*refiner, osd_points(m));
  polygon_mesh<> result;
  if (limit) {
    const std::vector<osd_point> control = points;
    std::vector<osd_point> du(points.size()), dv(points.size());
    Far::PrimvarRefinerReal<double>(*refiner).Limit(control, points, du, dv);
    for (std::size_t v = 0; v < points.size(); ++v) {
      point3& normal =
          result.normals_.values.emplace_back(galbe::POINT::cross(du[v].xyz, dv[v].xyz));
      galbe::POINT::scale(normal, 1 / galbe::POINT::norm(normal), normal);
    }
  }
  for (const osd_point& point : points) result.points_.push_back(point.xyz);
  const Far::TopologyLevel& last = refiner->GetLevel(steps);
  for (int f = 0; f < last.GetNumFaces(); ++f) result.faces_.push_back(last.GetFaceVertices(f));
  return result;
}

std::function<void()> opensubdiv_subdivision(const polygon_mesh<>& m, int steps) {
  return [m, steps, points = osd_points(m)] {
    bench::keep(osd_last_level(*osd_refiner(m, steps, false), points));
  };
}

std::function<void()> opensubdiv_stencil_update(const polygon_mesh<>& m, int steps) {
  using factory = Far::StencilTableFactoryReal<double>;
  factory::Options options;
  options.generateIntermediateLevels = false;
  const std::shared_ptr<const Far::StencilTableReal<double>> table(
      factory::Create(*osd_refiner(m, steps, false), options));
  return [table, control = osd_points(m),
          out = std::vector<osd_point>(table->GetNumStencils())]() mutable {
    table->UpdateValues(control.data(), out.data());
    bench::keep(out);
  };
}
#endif

#ifdef HAVE_CGAL
namespace {

using cgal_mesh = CGAL::Surface_mesh<CGAL::Simple_cartesian<double>::Point_3>;

cgal_mesh to_cgal(const polygon_mesh<>& m) {
  cgal_mesh result;
  for (const auto& [x, y, z] : m.points_) result.add_vertex({x, y, z});
  for (galbe::index_t f = 0; f < m.faces_.size(); ++f) {
    result.add_face(std::vector<cgal_mesh::Vertex_index>(m.faces_[f].begin(), m.faces_[f].end()));
  }
  return result;
}

cgal_mesh cgal_subdivided(cgal_mesh m, int steps, bool doo_sabin) {
  const auto options = CGAL::parameters::number_of_iterations(steps);
  if (doo_sabin) {
    CGAL::Subdivision_method_3::DooSabin_subdivision(m, options);
  } else {
    CGAL::Subdivision_method_3::CatmullClark_subdivision(m, options);
  }
  return m;
}

}  // namespace

std::function<void()> cgal_subdivision(const polygon_mesh<>& m, int steps, bool doo_sabin) {
  return [=, input = to_cgal(m)] { bench::keep(cgal_subdivided(input, steps, doo_sabin)); };
}

polygon_mesh<> cgal_doo_sabin(const polygon_mesh<>& m, int steps) {
  cgal_mesh fine = cgal_subdivided(to_cgal(m), steps, true);
  fine.collect_garbage();
  polygon_mesh<> result;
  for (const auto& p : fine.points()) result.points_.push_back({p.x(), p.y(), p.z()});
  for (const auto f : fine.faces()) {
    std::vector<galbe::mesh::id> vertices;
    for (const auto v : vertices_around_face(fine.halfedge(f), fine)) vertices.push_back(int(v));
    result.faces_.push_back(vertices);
  }
  return result;
}
#endif

}  // namespace peers
