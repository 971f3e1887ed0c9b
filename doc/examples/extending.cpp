// A module, a container with its domain, and a view, as a user would add them.
#include <boost/operators.hpp>
#include <galbe/bspline.hpp>
#include <galbe/modules/point/metric.hpp>

namespace POLYGON {
template <class Points>
auto length(const Points& points) {
  galbe::coordinate_t<galbe::element_t<Points>> sum(0);
  for (galbe::index_t i = 1; i < galbe::length(points); ++i) {
    sum += galbe::POINT::distance(points[i - 1], points[i]);
  }
  return sum;
}
}  // namespace POLYGON

namespace stairs {
struct flight {
  int count;
  int size() const { return count; }
  std::array<double, 2> operator[](galbe::index_t i) const {
    return {std::floor(0.5 * double(i)), std::ceil(0.5 * double(i))};
  }
};
inline double length(const flight& steps) { return steps.count - 1; }
}  // namespace stairs

template <class R>
class Path : boost::less_than_comparable<Path<R>> {
 public:
  explicit Path(R rep) : rep_(std::move(rep)) {}
  const R& rep() const { return rep_; }
  double length() const {
    using POLYGON::length;
    return length(rep_);
  }
  friend bool operator<(const Path& a, const Path& b) { return a.length() < b.length(); }

 private:
  R rep_;
};

int main() {
  const stairs::flight steps{5};
  const galbe::bspline::curve<double, std::vector<double>, stairs::flight> c{
      2, steps, galbe::BSPLINE::uniform_knots<double>(2, 5)};
  const Path diagonal(std::vector<std::array<double, 2>>{{0, 0}, {3, 4}});
  const bool agree = Path(steps).length() == POLYGON::length(steps) && diagonal.length() == 5;
  return agree && Path(stairs::flight{9}) > Path(steps) && evaluate(c, 1)[0] == 2 ? 0 : 1;
}
