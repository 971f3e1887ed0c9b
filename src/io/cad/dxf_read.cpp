#include <cmath>

#include "assembly.hpp"
#include "dxf_file.hpp"

namespace galbe::io {
namespace cad {
namespace {

/// The nodes of the assembly are the places of the entities' first groups, and one for each name
/// of a block.
class dxf_reader {
 public:
  dxf_reader(const dxf_file& file, document& result)
      : file_(file), result_(result), assembly_([this](std::size_t n) { return describe(n); }) {}

  std::vector<dxf_spline_site> read() {
    for (std::size_t at = 0; at < file_.groups().size();) {
      const dxf_entity entity = file_.take_entity(at);
      if (entity.type == "SECTION") section_ = value(entity, 2);
      if (entity.type == "SECTION" && section_ == "HEADER") read_unit(entity);
      if (entity.type == "ENDSEC") section_ = {};
      if (section_ == "ENTITIES" || section_ == "BLOCKS") read_entity(entity);
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      assembly_.place(nodes_[i].first, result_.splines[i]);
      if (!result_.splines[i].visible) result_.splines[i].placements = {nodes_[i].second};
    }
    note_omissions(result_, others_, 0);
    return std::move(sites_);
  }

 private:
  std::string describe(std::size_t node) const {
    if (node < file_.groups().size()) return file_.describe(file_.take_entity(node));
    const auto named = [&](const auto& block) { return block.second == node; };
    const std::string& name = std::find_if(blocks_.begin(), blocks_.end(), named)->first;
    return result_.name + ", block " + quote(decode_text(name));
  }

  std::string_view value(const dxf_entity& entity, int code) const {
    const auto group = file_.find(entity, code);
    return group ? file_.groups()[*group].value : "";
  }

  std::size_t block_node(std::string_view name) {
    const std::size_t unused = file_.groups().size() + blocks_.size();
    return blocks_.emplace(lower_case(name), unused).first->second;
  }

  void read_unit(const dxf_entity& header) {
    for (const std::size_t group : header.groups) {
      if (file_.groups()[group].value != "$INSUNITS") continue;
      for (const length_unit& unit : length_units) {
        if (whole_number(file_.groups()[group + 1].value) == unit.dxf_code) {
          result_.unit = unit.millimetres;
        }
      }
    }
  }

  /// The entity's own coordinate system, by the "arbitrary axis" rule.
  placement object_frame(const dxf_entity& entity) const {
    const linalg::point z = file_.point(entity, 210, {0, 0, 1});
    const bool near_pole =
        64 * std::max(std::abs(z[0]), std::abs(z[1])) <= std::hypot(z[0], z[1], z[2]);
    return frame({0, 0, 0}, z,
                 near_pole ? linalg::point{z[2], 0, -z[0]} : linalg::point{-z[1], z[0], 0});
  }

  void read_entity(const dxf_entity& entity) {
    if (entity.type == "SECTION" || entity.type == "ENDBLK") {
      block_.reset();
    } else if (entity.type == "BLOCK") {
      const std::string name = lower_case(value(entity, 2));
      const linalg::point base = file_.point(entity, 10, {0, 0, 0});
      block_ = block_node(name);
      assembly_.move(*block_, translation({-base[0], -base[1], -base[2]}));
      if (name.find("model_space") != 1 && name.find("paper_space") != 1) assembly_.hide(*block_);
    } else if (entity.type == "INSERT") {
      read_insert(entity);
    } else if (entity.type == "SPLINE") {
      add_splines(entity, {});
    } else if (entity.type != "VERTEX" && entity.type != "SEQEND" && entity.type != "VIEWPORT") {
      ++others_[decode_text(entity.type.substr(0, 40))];
      if (entity.type != "HATCH") return;
      add_splines(entity, object_frame(entity) * translation({0, 0, file_.number(entity, 30, 0)}));
    }
  }

  void add_splines(const dxf_entity& entity, const placement& map) {
    if (block_) assembly_.add(*block_, entity.first);
    assembly_.move(entity.first, map);
    for (dxf_spline& each : read_dxf_splines(file_, entity, result_.warnings)) {
      result_.splines.push_back({std::move(each.curve), file_.place(entity)});
      sites_.push_back(std::move(each.site));
      nodes_.emplace_back(entity.first, map);
    }
  }

  void read_insert(const dxf_entity& entity) {
    const auto number = [&](int code, double fallback) {
      return file_.number(entity, code, fallback);
    };
    const double degrees = std::fmod(number(50, 0), 360);
    linalg::point heading{std::cos(degrees * M_PI / 180), std::sin(degrees * M_PI / 180), 0};
    if (std::fmod(degrees, 90) == 0) heading = {std::round(heading[0]), std::round(heading[1]), 0};
    if (block_) assembly_.add(*block_, entity.first);
    assembly_.move(entity.first, object_frame(entity) *
                                     frame(file_.point(entity, 10, {0, 0, 0}), {0, 0, 1}, heading));
    const double columns = std::max(std::floor(number(70, 1)), 1.0);
    const double rows = std::max(std::floor(number(71, 1)), 1.0);
    inserted_ += columns * rows;
    if (inserted_ > max_placements) {
      fail<file_error>(file_.describe(entity), ": the file makes more copies than the limit of ",
                       max_placements);
    }
    const std::size_t block = block_node(value(entity, 2));
    const placement scale = scaling(number(41, 1), number(42, 1), number(43, 1));
    const std::array<double, 2> spacing{number(44, 0), number(45, 0)};
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        assembly_.add(entity.first, block,
                      translation({column * spacing[0], row * spacing[1], 0}) * scale);
      }
    }
  }

  const dxf_file& file_;
  document& result_;
  assembly assembly_;
  std::string_view section_;
  std::optional<std::size_t> block_;
  std::map<std::string, std::size_t> blocks_;
  /// For each stored spline, its entity and its frame within its block.
  std::vector<std::pair<std::size_t, placement>> nodes_;
  std::vector<dxf_spline_site> sites_;
  tally others_;
  double inserted_ = 0;
};

}  // namespace
}  // namespace cad

document parse_dxf(std::string_view content, const std::string& name) {
  const auto file = std::make_shared<const cad::dxf_file>(content, name);
  document result{{}, name, spline_format::dxf};
  std::vector<cad::dxf_spline_site> sites = cad::dxf_reader(*file, result).read();
  result.rewrite = [file, sites = std::move(sites),
                    check = cad::replacement_check(result)](const replacements& changes) {
    check(changes);
    std::vector<cad::splice> splices;
    for (std::size_t i = 0; i < changes.size(); ++i) {
      const std::optional<shape>& change = changes[i];
      if (change) replace_dxf_spline(*file, sites[i], std::get<cad::nurbs_curve>(*change), splices);
    }
    return cad::spliced(file->bytes(), std::move(splices));
  };
  return result;
}

}  // namespace galbe::io
