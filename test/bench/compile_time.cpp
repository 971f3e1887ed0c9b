// The time to compile a file that evaluates a curve, against the same with Eigen's spline header.
#include "bench.hpp"

namespace {

double compile(const std::string& source) {
  const std::string command =
      "echo '" + source +
      "' | ${CXX:-c++} -std=c++17 -O2 -I.layers -I\"$GALBE_SOURCE/include\" "
      "-isystem /usr/include/eigen3 -x c++ -c - -o /dev/null";
  return bench::seconds([&] {
    if (std::system(command.c_str()) != 0) std::exit(1);
  });
}

}  // namespace

int main() {
  const double ours = compile(
      "#include <galbe/bspline.hpp>\n"
      "double x(const galbe::bspline::vector_curve<double, std::array<double, 3>>& c, double u) {"
      "  return evaluate(c, u)[0]; }");
  std::vector<bench::figure> peers;
#ifdef HAVE_EIGEN
  peers.push_back({"Eigen", compile("#include <unsupported/Eigen/Splines>\n"
                                    "double x(const Eigen::Spline<double, 3>& c, double u) {"
                                    "  return c(u)[0]; }")});
#endif
  bench::compare("compiling a file that evaluates a curve", "s", ours, peers, 1);
}
