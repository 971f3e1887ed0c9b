#pragma once

// Splines on the caller's own data: raw strided arrays, and structs as points.
#include <galbe/bspline.hpp>
#include <galbe/domains/bspline/window.hpp>
#include <galbe/modules/point/members.hpp>
