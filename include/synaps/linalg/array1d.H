#pragma once

// The dense containers, as the global `linalg::rep1d` and `linalg::rep2d`. They join any `linalg`
// that the host has.
#include <galbe/domains/linalg/rep1d.hpp>
#include <galbe/domains/linalg/rep2d.hpp>

namespace linalg {
using galbe::linalg::rep1d;
using galbe::linalg::rep2d;
}  // namespace linalg
