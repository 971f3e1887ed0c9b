#pragma once

// Shape optimisation of a plane arc, coupled with the adaptation of its parameterisation.
#include <galbe/domains/arc/optimize.hpp>
