#pragma once

#include <galbe/modules/geometry/capsule.hpp>
#include <galbe/modules/geometry/march.hpp>

namespace galbe::GEOMETRY {

/// Calls `vertex(u, position)` at the end of each chord of a polyline that starts where `arc` does.
/// Each stays within `tolerance` of the other; the bound is rigorous.
template <class H, class C, class Vertex>
void flatten(const piece<H>& arc, const C& tolerance, Vertex vertex) {
  piece<H> trial;
  const auto error_of = [&](const C& first, const C& last) {
    trial = arc;
    trial = part(std::move(trial), first, last);
    return enclosure(trial).radius;
  };
  march(tolerance, 2, error_of, [&](const C&) { vertex(trial.span.last, trial.end()); });
}

}  // namespace galbe::GEOMETRY
