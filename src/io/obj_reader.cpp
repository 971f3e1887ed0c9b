#include <galbe/domains/io/mesh_formats.hpp>
#include <limits>
#include <utility>

#include "mesh_reader.hpp"

namespace galbe::io {
namespace {

class obj_reader : mesh_reader {
 public:
  obj_reader(const std::string& name, std::vector<std::string>* warnings)
      : mesh_reader(name, warnings) {}

  mesh::polygon_mesh<> read(std::string_view content) {
    const auto lines = split_lines(content);
    std::string joined;
    for (std::size_t next = 0; next < lines.size();) {
      line_ = next + 1;
      std::string_view line = trim(lines[next++]);
      if (line.empty() || line.front() == '#') continue;
      if (line.back() == '\\') {
        for (joined = line; !joined.empty() && joined.back() == '\\';) {
          joined.back() = ' ';
          if (next < lines.size()) joined += trim(lines[next++]);
        }
        line = joined;
      }
      read_statement(line);
    }
    check_reach(vertex_reach_, mesh_.points_.size(), "vertex");
    finish(mesh_.texture_, texture_reach_, "texture vertex");
    finish(mesh_.normals_, normal_reach_, "normal");
    return finished();
  }

 private:
  /// The highest index in use, and where: a face may come before its vertices.
  struct reach {
    long long count = 0;
    std::size_t line = 0;
  };

  void read_statement(std::string_view line) {
    words_ = split_words(line.substr(0, line.find('#')));
    if (words_.empty()) return;
    const std::string key = lower_case(words_[0]);
    const std::string_view rest = trim(trim(line).substr(key.size()));
    if (key == "v") {
      mesh_.points_.push_back(coordinates<3>(3));
      if (words_.size() > 5) warn("vertex colours are not kept");
    } else if (key == "vt") {
      mesh_.texture_.values.push_back(coordinates<2>(1));
      if (words_.size() > 3 && number(words_[3]) != 0) warn("the depth of textures is not kept");
    } else if (key == "vn") {
      mesh_.normals_.values.push_back(coordinates<3>(3));
    } else if (key == "f" || key == "fo") {
      read_face();
    } else if (key == "t") {
      read_tag();
    } else if (key == "mtllib") {
      mesh_.material_libraries_.emplace_back(rest);
    } else if (std::string* field = part_field(key)) {
      *field = rest;
      part_changed_ = true;
    } else {
      warn(text("lines that start with ", quote(words_[0]), " are ignored"));
    }
  }

  std::string* part_field(const std::string& key) {
    if (key == "o") return &part_.object;
    if (key == "g") return &part_.group;
    if (key == "s") return &part_.smoothing;
    return key == "usemtl" ? &part_.material : nullptr;
  }

  template <std::size_t Size>
  std::array<double, Size> coordinates(std::size_t required) const {
    std::array<double, Size> point{};
    for (std::size_t k = 1; k < words_.size(); ++k) {
      const double value = number(words_[k]);
      if (k <= Size) point[k - 1] = value;
    }
    if (words_.size() <= required) {
      reject(quote(words_[0]), " needs ", required, " numbers, and has ", words_.size() - 1);
    }
    return point;
  }

  mesh::id reached(long long index, reach& highest) const {
    if (index >= std::numeric_limits<mesh::id>::max()) reject("an index is too large");
    if (index >= highest.count) highest = {index + 1, line_};
    return mesh::id(index);
  }

  /// From 1, or backwards from the last of the `count` entries read so far.
  mesh::id resolve(std::string_view word, index_t count, reach& highest) const {
    const long long index = integer(word);
    if (index == 0) reject("index 0 does not exist: OBJ counts from 1");
    if (index < -count) reject("index ", index, " reaches back past the ", count, " read so far");
    return reached(index < 0 ? count + index : index - 1, highest);
  }

  void read_face() {
    corners_.clear();
    for (std::size_t k = 1; k < words_.size(); ++k) {
      std::string_view rest = words_[k];
      const auto field = [&rest] {
        const std::string_view first = rest.substr(0, rest.find('/'));
        rest.remove_prefix(std::min(first.size() + 1, rest.size()));
        return first;
      };
      corner added{resolve(field(), length(mesh_.points_), vertex_reach_)};
      if (const std::string_view word = field(); !word.empty()) {
        added.texture = resolve(word, length(mesh_.texture_.values), texture_reach_);
      }
      if (!rest.empty()) added.normal = resolve(rest, length(mesh_.normals_.values), normal_reach_);
      corners_.push_back(added);
    }
    if (!add_face(corners_)) return;
    for (const corner& each : corners_) {
      mesh_.texture_.indices.push_back(each.texture);
      mesh_.normals_.indices.push_back(each.normal);
    }
    part_.first_face = mesh::id(mesh_.faces_.size() - 1);
    if (std::exchange(part_changed_, false)) mesh_.parts_.push_back(part_);
  }

  /// OpenSubdiv's "t NAME INTEGERS/REALS/STRINGS VALUE...". Its vertices count from 0.
  void read_tag() {
    if (words_.size() < 3) reject("a tag reads \"t NAME INTEGERS/REALS/STRINGS VALUE...\"");
    const std::string name = lower_case(words_[1]);
    if (name != "crease" && name != "corner" && name != "interpolateboundary") {
      return warn(text("the tag ", quote(name), " is ignored"));
    }
    const auto counts = split_words(words_[2], "/");
    const long long integers = counts.empty() ? 0 : integer(counts[0]);
    const long long reals = counts.size() < 2 ? 0 : integer(counts[1]);
    const index_t given = length(words_) - 3;
    if (integers < 1 || reals < 0 || integers > given || reals != given - integers) {
      reject("the tag announces ", quote(words_[2]), " values, and has ", given);
    }
    if (name == "interpolateboundary") return read_boundary_rule(integer(words_[3]));
    read_sharpness(name == "crease" ? 2 : 1, integers, reals);
  }

  void read_boundary_rule(long long code) {
    if (code != 1 && code != 2) warn("only interpolateboundary 1 and 2 are known; 2 is used");
    mesh_.sharp_.boundary =
        code == 1 ? mesh::boundary_rule::edge_and_corner : mesh::boundary_rule::edge_only;
  }

  /// Each edge or corner takes `arity` vertices; one sharpness serves all, or each has its own.
  void read_sharpness(index_t arity, index_t integers, index_t reals) {
    if (integers % arity != 0) reject("a crease lists its edges as pairs of vertices");
    const index_t count = integers / arity;
    if (reals != 1 && reals != count) reject("the tag needs one sharpness, or ", count);
    const auto vertex = [&](index_t k) {
      const long long index = integer(words_[3 + k]);
      if (index < 0) reject("a tag counts vertices from 0, and cannot name ", index);
      return reached(index, vertex_reach_);
    };
    for (index_t k = 0; k < count; ++k) {
      const double sharpness = std::max(0.0, number(words_[3 + integers + (reals > 1 ? k : 0)]));
      if (arity == 1) mesh_.sharp_.corners.push_back({vertex(k), sharpness});
      if (arity == 2) mesh_.sharp_.creases.push_back({vertex(2 * k), vertex(2 * k + 1), sharpness});
    }
  }

  void check_reach(const reach& highest, std::size_t count, const char* what) {
    if (highest.count <= static_cast<long long>(count)) return;
    line_ = highest.line;
    reject(what, ' ', highest.count, " (counted from 1) does not exist: the file has ", count);
  }

  template <class Value>
  void finish(mesh::corner_data<Value>& data, const reach& highest, const char* what) {
    if (data.values.empty() && highest.count > 0) {
      line_ = highest.line;
      warn(text("faces name a ", what, ", but the file has none"));
    } else {
      check_reach(highest, data.values.size(), what);
    }
    if (data.values.empty() || highest.count == 0) data = {};
  }

  std::vector<std::string_view> words_;
  std::vector<corner> corners_;
  mesh::part part_;
  bool part_changed_ = false;
  reach vertex_reach_;
  reach texture_reach_;
  reach normal_reach_;
};

}  // namespace

mesh::polygon_mesh<> parse_obj(std::string_view content, const std::string& name,
                               std::vector<std::string>* warnings) {
  return obj_reader(name, warnings).read(content);
}

}  // namespace galbe::io
