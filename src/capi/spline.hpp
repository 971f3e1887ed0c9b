#pragma once

#include <galbe/domains/io/model.hpp>
#include <mutex>
#include <typeindex>
#include <unordered_map>

#include "arrays.hpp"

// Between `galbe_spline` and the library's splines.
namespace galbe::capi {

/// A spline that Galbe made: the arrays that the caller sees, and what queries have prepared.
class spline_owner : public ownership {
 public:
  spline_owner(io::shape shape, int order);

  const io::shape& shape() const { return shape_; }
  const galbe_spline& description() const { return description_; }

  /// The evaluator or projector `Tool` of `spline`, which is the content of `shape()`.
  template <class Tool, class Spline>
  Tool prepared(const Spline& spline) {
    const std::lock_guard<std::mutex> lock(mutex_);
    std::shared_ptr<void>& tool = tools_[typeid(Tool)];
    if (!tool) tool = std::make_shared<Tool>(spline);
    return *static_cast<const Tool*>(tool.get());
  }

 private:
  io::shape shape_;
  galbe_spline description_{};
  std::vector<double> points_;
  std::vector<double> weights_;
  std::mutex mutex_;
  std::unordered_map<std::type_index, std::shared_ptr<void>> tools_;
};

/// The spline, checked.
io::shape shape_of(const galbe_spline* spline);

/// A copy of `shape` that the caller frees.
galbe_spline hand_over(io::shape shape, int order);

/// The evaluator or projector `Tool` of a spline of the kind `Spline`; kept, if Galbe made it.
template <class Tool, class Spline>
Tool tool_for(const galbe_spline& spline) {
  auto* owner = static_cast<spline_owner*>(spline.owner);
  if (owner == nullptr) return Tool(std::get<Spline>(shape_of(&spline)));
  return owner->prepared<Tool>(std::get<Spline>(owner->shape()));
}

}  // namespace galbe::capi
