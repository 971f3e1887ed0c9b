#pragma once

#include <synaps/linalg/VectDse.H>

#include <galbe/views/matr_dse.hpp>

using galbe::MatrDse;
