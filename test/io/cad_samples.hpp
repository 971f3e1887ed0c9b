#pragma once

#include <galbe/exchange.hpp>
#include <string>
#include <vector>

// Small CAD files, written without the library's writers.
namespace cad_samples {

using galbe::bspline::nurbs_curve;
using galbe::bspline::nurbs_surface;
using galbe::linalg::point;

struct iges_entity {
  std::string parameters;
  int transform = 0;
  int form = 0;
};

/// Entity i has the pointer 2 i + 1.
std::string iges(const std::vector<iges_entity>& entities,
                 const std::string& global = ",,,,,,,,,,,,1.,2,2HMM;");

std::string step(const std::string& entities);

/// `groups` is codes and values between spaces; the EOF is added.
std::string dxf(const std::string& groups);

/// A wavy plane quintic Bézier curve inside the unit square.
nurbs_curve quintic();
/// The same as an IGES entity; as the STEP entity #1, on the points #11 to #16 of `dimension`
/// coordinates; and as the groups of a SPLINE that follow its type.
std::string iges_quintic();
std::string step_quintic(int dimension = 3);
std::string dxf_quintic();

const nurbs_curve& curve_of(const galbe::io::shape& spline);
const nurbs_surface& surface_of(const galbe::io::shape& spline);

/// A point lacks no coordinate: missing ones are 0.
double gap(point a, point b);
/// The greatest distance between two splines of one kind, at many equal parameters.
double sampled_gap(const galbe::io::shape& a, const galbe::io::shape& b);

/// `whole` with the first `part`, which it must have, replaced.
std::string with(std::string whole, const std::string& part, const std::string& successor);

/// The message of the error in reading `content`.
std::string refusal(const std::string& content, const std::string& name);

galbe::bspline::reduction_options to_degree(int degree, double tolerance);

/// The bytes of `file` after `lower_degree`.
std::string lowered(const galbe::io::document& file, int degree, double tolerance);

}  // namespace cad_samples
