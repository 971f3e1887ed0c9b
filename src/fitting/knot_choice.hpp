#pragma once

#include "draft.hpp"

namespace galbe::bspline {

/// The draft's breakpoints, with the costliest span cut in two. On a long curve, also the costliest
/// of each stretch that is out of tolerance, and all that are far out. Within the tolerance, what
/// costs is a detour.
std::vector<double> finer_breaks(const draft& d);

/// The breakpoints without `batch` of them, no two adjacent: the least needed after the first
/// `skipped`.
std::vector<double> coarser_breaks(const dynamic_curve& c, index_t batch, index_t skipped);

}  // namespace galbe::bspline
