#pragma once

#include <galbe/domains/io/document.hpp>

namespace galbe::io::cad {

placement translation(const linalg::point& shift);
placement scaling(double x, double y, double z);

/// The right-handed frame at `origin` with the axis `z`, whose x axis leans towards `x`.
placement frame(const linalg::point& origin, const linalg::point& z, const linalg::point& x);

/// The inverse of a `frame`.
placement inverse_frame(const placement& map);

}  // namespace galbe::io::cad
