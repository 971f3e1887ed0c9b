#pragma once

// Shapes optimised against costly simulations: any callable, the user's program, or XFOIL.
#include <galbe/domains/simulation/airfoil.hpp>
#include <galbe/domains/simulation/command.hpp>
#include <galbe/domains/simulation/deformation.hpp>
#include <galbe/domains/simulation/journal.hpp>
#include <galbe/domains/simulation/search.hpp>
