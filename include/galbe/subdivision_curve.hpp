#pragma once

// Chaikin's curves, and uniform subdivision of a polygon at any degree.
#include <galbe/views/subdivision_curve.hpp>
