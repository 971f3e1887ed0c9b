#include <cstring>
#include <galbe/domains/io/mesh_formats.hpp>
#include <galbe/modules/point/metric.hpp>
#include <limits>

namespace galbe::io {
namespace {

using mesh::point3;

void append_little_endian(std::string& out, std::uint32_t word) {
  for (int shift = 0; shift < 32; shift += 8) out += static_cast<char>(word >> shift);
}

void append_floats(std::string& out, const point3& point) {
  for (const double coordinate : point) {
    if (std::abs(coordinate) > std::numeric_limits<float>::max()) {
      fail<file_error>("STL holds single precision, and the coordinate ", coordinate, " overflows");
    }
    const auto single = static_cast<float>(coordinate);
    std::uint32_t word = 0;
    std::memcpy(&word, &single, sizeof word);
    append_little_endian(out, word);
  }
}

/// Twice the triangle's area, along its normal.
point3 area_vector(const point3& a, const point3& b, const point3& c) {
  return POINT::cross(POINT::difference(b, a), POINT::difference(c, a));
}

void append_facet(std::string& out, const point3& a, const point3& b, const point3& c) {
  point3 normal = area_vector(a, b, c);
  const double size = POINT::norm(normal);
  for (double& part : normal) part = std::isnormal(size) ? part / size : 0;
  for (const point3& point : {normal, a, b, c}) append_floats(out, point);
  out.append(2, '\0');
}

/// Whether, seen along `normal`, corner k is convex and its triangle holds no other vertex.
bool is_ear(const std::vector<point3>& polygon, std::size_t k, const point3& normal) {
  const point3& a = polygon[(k + polygon.size() - 1) % polygon.size()];
  const point3& b = polygon[k];
  const point3& c = polygon[(k + 1) % polygon.size()];
  const auto turn = [&](const point3& p, const point3& q, const point3& r) {
    return POINT::dot(area_vector(p, q, r), normal);
  };
  return turn(a, b, c) > 0 && std::none_of(polygon.begin(), polygon.end(), [&](const point3& p) {
           return p != a && p != b && p != c && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 &&
                  turn(c, a, p) >= 0;
         });
}

/// Clips ears. What has none left (it is flat, or crosses itself) becomes a fan.
void append_facets(std::string& out, std::vector<point3>& polygon) {
  point3 normal{};
  for (std::size_t k = 2; k < polygon.size(); ++k) {
    POINT::add_scaled(normal, 1.0, area_vector(polygon[0], polygon[k - 1], polygon[k]));
  }
  for (std::size_t k = 1, tried = 0; polygon.size() > 3 && tried < polygon.size(); ++tried) {
    const std::size_t size = polygon.size();
    if (is_ear(polygon, k, normal)) {
      append_facet(out, polygon[(k + size - 1) % size], polygon[k], polygon[(k + 1) % size]);
      polygon.erase(polygon.begin() + k);
      tried = -1;
    }
    k = (k + 1) % polygon.size();
  }
  for (std::size_t k = 2; k < polygon.size(); ++k) {
    append_facet(out, polygon[0], polygon[k - 1], polygon[k]);
  }
}

}  // namespace

std::string format_stl(const mesh::polygon_mesh<>& m) {
  validate(m);
  constexpr std::size_t header_size = 80;
  constexpr std::size_t facet_size = 50;
  const std::size_t facets = m.faces_.vertices_.size() - 2 * m.faces_.size();
  std::string out = "Binary STL from Galbe";
  out.reserve(header_size + 4 + facet_size * facets);
  out.resize(header_size, ' ');
  append_little_endian(out, static_cast<std::uint32_t>(facets));
  std::vector<point3> polygon;
  for (index_t f = 0; f < m.faces_.size(); ++f) {
    polygon.clear();
    for (const mesh::id vertex : m.faces_[f]) polygon.push_back(m.points_[vertex]);
    append_facets(out, polygon);
  }
  return out;
}

}  // namespace galbe::io
