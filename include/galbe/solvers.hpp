#pragma once

// Minimisers of any function F(X, U), behind one interface: galbe::optim::minimize.
#include <galbe/domains/gsl/minimizers.hpp>
#include <galbe/domains/optim/minimize.hpp>
