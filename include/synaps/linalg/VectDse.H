#pragma once

#include <galbe/views/vect_dse.hpp>

using galbe::VectDse;
