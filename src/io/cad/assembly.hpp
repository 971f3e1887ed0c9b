#pragma once

#include <memory>
#include <unordered_map>

#include "placement.hpp"

namespace galbe::io::cad {

/// Which entity of a file holds which, and where. One that nothing holds stands in the model.
class assembly {
 public:
  using node = std::size_t;

  /// `describe` gives "FILE, line 3, entity 5" for messages.
  explicit assembly(std::function<std::string(node)> describe) : describe_(std::move(describe)) {}

  void add(node parent, node child, const placement& map = {});
  /// Moves `n` within each of its parents.
  void move(node n, const placement& map);
  /// Makes `n` a definition, which appears only where something holds it.
  void hide(node n) { entries_[n].hidden = true; }

  /// The distinct maps from `n` to the model. Call it once the assembly is complete.
  const std::vector<placement>& placements(node n) { return *resolve(n, 0); }
  /// The greatest `stretch` of those, and at least 1.
  double greatest_stretch(node n);
  /// Gives `spline` the placements and the visibility of `n`.
  void place(node n, stored_spline& spline);

 private:
  using list = std::shared_ptr<const std::vector<placement>>;
  struct link {
    node parent;
    std::size_t map;  ///< in `maps_`
  };
  struct entry {
    std::vector<link> parents;
    std::size_t own_map = 0;
    bool hidden = false;
    bool resolving = false;
    int height = 0;
    list resolved;
  };

  std::size_t keep(const placement& map);
  list resolve(node n, int depth);
  list combine(node n, const entry& held);
  void count(node n, std::size_t copies);

  std::function<std::string(node)> describe_;
  std::unordered_map<node, entry> entries_;
  std::vector<placement> maps_{placement()};
  list once_ = std::make_shared<std::vector<placement>>(1);
  std::size_t copies_ = 0;
};

}  // namespace galbe::io::cad
