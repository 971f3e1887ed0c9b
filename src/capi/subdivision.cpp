#include <galbe/domains/io/mesh_formats.hpp>
#include <galbe/domains/mesh/subdivide.hpp>
#include <galbe/domains/subdivision/polygon.hpp>

#include "arrays.hpp"

using namespace galbe;
using namespace galbe::capi;

namespace {

struct mesh_owner : ownership {
  mesh::polygon_mesh<> whole;
  std::vector<double> coordinates;
  std::vector<int> face_sizes;
  std::vector<int> face_vertices;
};

void check_first_index(int first_index) {
  if (first_index != 0 && first_index != 1) fail("first_index must be 0 or 1, not ", first_index);
}

mesh::polygon_mesh<> mesh_of(const galbe_mesh* described) {
  const galbe_mesh& given = *required(described, "mesh");
  if (given.owner != nullptr) return static_cast<const mesh_owner*>(given.owner)->whole;
  if (given.vertices.dimension != 3) fail("a mesh has dimension 3, not ", given.vertices.dimension);
  check_first_index(given.first_index);
  mesh::polygon_mesh<> m;
  for (const linalg::point& p : points_of(&given.vertices)) m.points_.push_back({p[0], p[1], p[2]});
  required(given.face_sizes, given.face_count, "face_sizes");
  const int* next = required(given.face_vertices, given.face_count, "face_vertices");
  for (int f = 0; f < given.face_count; ++f) {
    if (given.face_sizes[f] < 3) fail("face ", f + given.first_index, " has fewer than 3 vertices");
    std::vector<int> face(next, next + given.face_sizes[f]);
    for (int& vertex : face) {
      if (vertex < given.first_index || vertex - given.first_index >= given.vertices.count) {
        fail("face ", f + given.first_index, " names vertex ", vertex, ", which does not exist");
      }
      vertex -= given.first_index;
    }
    m.faces_.push_back(face);
    next += face.size();
  }
  return m;
}

galbe_mesh hand_over_mesh(mesh::polygon_mesh<> m, int order, int first_index) {
  check_first_index(first_index);
  auto owner = std::make_unique<mesh_owner>();
  for (index_t f = 0; f < m.faces_.size(); ++f)
    owner->face_sizes.push_back(int(m.faces_[f].size()));
  for (const int vertex : m.faces_.vertices_) owner->face_vertices.push_back(vertex + first_index);
  galbe_mesh result{describe_points(m.points_, order, owner->coordinates),
                    int(m.faces_.size()),
                    first_index,
                    owner->face_sizes.data(),
                    owner->face_vertices.data(),
                    nullptr};
  owner->whole = std::move(m);
  result.owner = owner.release();
  return result;
}

}  // namespace

void galbe_free_mesh(galbe_mesh* mesh) { release<mesh_owner>(mesh); }

galbe_status galbe_subdivide_polygon(const galbe_points* polygon, int degree, int closed, int steps,
                                     galbe_points* result, galbe_error* error) {
  return making(result, error, [&](galbe_points& made) {
    const subdivision::polygon<double, std::vector<linalg::point>> coarse{points_of(polygon),
                                                                          closed != 0, degree};
    made = hand_over(subdivide(coarse, steps).points_, polygon->order);
  });
}

galbe_status galbe_subdivide_mesh(const galbe_mesh* mesh, int scheme, int steps, int limit,
                                  galbe_mesh* result, galbe_error* error) {
  using rule = galbe::mesh::scheme;
  return making(result, error, [&](galbe_mesh& made) {
    if (scheme != GALBE_CATMULL_CLARK && scheme != GALBE_DOO_SABIN)
      fail("there is no scheme ", scheme);
    auto fine = subdivide(
        mesh_of(mesh),
        {scheme == GALBE_DOO_SABIN ? rule::doo_sabin : rule::catmull_clark, steps, limit != 0});
    made = hand_over_mesh(std::move(fine), mesh->vertices.order, mesh->first_index);
  });
}

galbe_status galbe_read_mesh(const char* path, int order, int first_index, galbe_mesh* result,
                             galbe_error* error) {
  return making(result, error, [&](galbe_mesh& made) {
    std::vector<std::string> warnings;
    auto m = io::read_mesh(required(path, "path"), &warnings);
    remark said = with_warnings(warnings);
    made = hand_over_mesh(std::move(m), order, first_index);
    return said;
  });
}

galbe_status galbe_write_mesh(const char* path, const galbe_mesh* mesh, galbe_error* error) {
  return guarded(
      error, [&] { return with_warnings(io::write_mesh(required(path, "path"), mesh_of(mesh))); });
}
