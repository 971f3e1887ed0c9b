#pragma once

#include "iges_file.hpp"

namespace galbe::io::cad {

/// Gives the splines of `result` their placements and supports, and notes its omissions.
/// `spline_of` tells the stored spline of each entity that is one.
void read_iges_structure(const iges_file& file, const std::map<std::size_t, std::size_t>& spline_of,
                         document& result);

}  // namespace galbe::io::cad
