#pragma once

namespace galbe::GEOMETRY {

/// How two shapes meet.
enum class contact {
  transversal,  ///< at a point, at an angle
  tangent,      ///< at a point, with a common tangent
  overlap       ///< along a stretch
};

/// How near two shapes must be to meet, and how small the sine of their angle to be tangent.
template <class C>
struct contact_tolerance {
  C distance;
  C sine;
};

}  // namespace galbe::GEOMETRY
