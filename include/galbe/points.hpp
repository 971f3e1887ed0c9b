#pragma once

// Lists of points and airfoil sections as files: CSV, gnuplot data, Selig and Lednicer.
#include <galbe/domains/io/airfoil.hpp>
#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/points.hpp>
#include <galbe/domains/io/text.hpp>
