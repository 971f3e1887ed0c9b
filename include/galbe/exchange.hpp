#pragma once

// Spline files: .g2, IGES, STEP and DXF, and their conversion to a lower degree or another format.
#include <galbe/domains/io/any_file.hpp>
#include <galbe/domains/io/cad_formats.hpp>
#include <galbe/domains/io/conversion.hpp>
#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/g2.hpp>
#include <galbe/figures.hpp>
