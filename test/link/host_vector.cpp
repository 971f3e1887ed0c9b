// A host program with a VectDse of its own, and free functions whose names Galbe also uses.
#include <cmath>
#include <sstream>
#include <valarray>

#include "synaps/geometry/bspline.H"

template <class T>
class VectDse {
 public:
  VectDse() = default;
  VectDse(std::initializer_list<T> cells) : cells_(cells) {}

  unsigned size() const { return cells_.size(); }
  /// Loses the content.
  void resize(unsigned size) { cells_.resize(size); }
  T& operator[](unsigned i) { return cells_[i]; }
  const T& operator[](unsigned i) const { return cells_[i]; }

 private:
  std::valarray<T> cells_;
};

double length(const VectDse<double>& v) { return std::hypot(v[0], v[1]); }

int main() try {
  using vector = VectDse<double>;
  using curve = bspline::curve<double, vector, VectDse<vector>>;
  curve c{2, {{0, 0}, {3, 8}, {6, 0}}, {0, 0, 0, 1, 1, 1}};
  insert1Node(c, 0.25);
  curve higher;
  degreElevate(higher, c);
  std::ostringstream polygon;
  drawPoly(polygon, c);
  const bool right = std::abs(length(evaluate(higher, 0.5)) - 5) < 1e-14 && higher.degree_ == 3 &&
                     polygon.str() == "0 0\n0.75 2\n3.75 6\n6 0\n";
  return right ? 0 : 1;
} catch (const galbe::error&) {
  return 1;
}
