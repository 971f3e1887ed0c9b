#pragma once

#include "iges_file.hpp"

namespace galbe::io::cad {

/// Gives the splines of `result` their placements and supports, and notes its omissions.
/// `spline_of` tells the stored spline of each entity that is one.
void read_iges_structure(const iges_file& file, const std::map<std::size_t, std::size_t>& spline_of,
                         document& result);

/// The transform that `pointer`, a field of `from`, names; each may name another.
placement read_iges_transform(const iges_file& file, long long pointer, std::size_t from);

trim_support read_iges_support(const iges_file& file, std::size_t surface,
                               const std::map<std::size_t, std::size_t>& spline_of,
                               const document& splines);

}  // namespace galbe::io::cad
