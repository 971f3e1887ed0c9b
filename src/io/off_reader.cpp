#include <galbe/domains/io/mesh_formats.hpp>

#include "mesh_reader.hpp"

namespace galbe::io {
namespace {

/// A vertex or a face may run over several lines. What follows it on its last line is a colour, a
/// normal or the like.
class off_reader : mesh_reader {
 public:
  off_reader(std::string_view content, const std::string& name, std::vector<std::string>* warnings)
      : mesh_reader(name, warnings), lines_(split_lines(content)) {}

  mesh::polygon_mesh<> read() {
    read_keyword();
    const long long vertex_count = count("the number of vertices");
    const long long face_count = count("the number of faces");
    used_ = words_.size();  // the number of edges means nothing
    for (long long v = 0; v < vertex_count; ++v) {
      mesh::point3& point = mesh_.points_.emplace_back();
      for (double& coordinate : point)
        coordinate = number(next("vertex ", v, " of ", vertex_count));
      skip_rest("the colours, normals and texture coordinates of vertices are not kept");
    }
    std::vector<corner> corners;
    for (long long f = 0; f < face_count; ++f) {
      corners.clear();
      for (long long sides = count("face ", f, " of ", face_count); sides > 0; --sides) {
        const long long vertex = count("the end of face ", f);
        if (vertex >= vertex_count) {
          reject("vertex ", vertex, " (counted from 0) does not exist: the file has ",
                 vertex_count);
        }
        corners.push_back({mesh::id(vertex)});
      }
      add_face(corners);
      skip_rest("the colours of faces are not kept");
    }
    if (has_word()) warn(text("what follows the ", face_count, " announced faces is ignored"));
    return finished();
  }

 private:
  /// The keyword is optional, and some files join the first count to it.
  void read_keyword() {
    if (!has_word()) return;
    const std::string keyword = lower_case(words_[0]);
    const std::size_t place = keyword.find("off");
    if (place == std::string::npos) return;
    if (keyword.find_first_not_of("stcn") != place ||
        (words_[0][0] == 'n' && words_[0][1] == 'O')) {
      reject(quote(words_[0]), " is not read: only OFF in three dimensions is");
    }
    words_[0].remove_prefix(place + 3);
    if (words_[0].empty()) ++used_;
    if (has_word() && lower_case(words_[used_]) == "binary") reject("binary OFF is not read");
  }

  bool has_word() {
    while (used_ == words_.size() && line_ < lines_.size()) {
      const std::string_view line = lines_[line_++];
      words_ = split_words(line.substr(0, line.find('#')));
      used_ = 0;
    }
    return used_ < words_.size();
  }

  template <class... Parts>
  std::string_view next(const Parts&... expected) {
    if (has_word()) return words_[used_++];
    line_ = std::max<std::size_t>(line_, 1);
    reject("the file ends before ", expected...);
  }

  template <class... Parts>
  long long count(const Parts&... expected) {
    const long long value = integer(next(expected...));
    if (value < 0) reject("a count or an index cannot be ", value);
    return value;
  }

  void skip_rest(const char* loss) {
    if (used_ < words_.size()) warn(loss);
    while (used_ < words_.size()) number(words_[used_++]);
  }

  std::vector<std::string_view> lines_;
  std::vector<std::string_view> words_;
  std::size_t used_ = 0;
};

}  // namespace

mesh::polygon_mesh<> parse_off(std::string_view content, const std::string& name,
                               std::vector<std::string>* warnings) {
  return off_reader(content, name, warnings).read();
}

}  // namespace galbe::io
