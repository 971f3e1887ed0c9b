#pragma once

// Rational curves and surfaces, conics, and surfaces swept from curves.
#include <galbe/views.hpp>
#include <galbe/views/conics.hpp>
#include <galbe/views/sweeps.hpp>
