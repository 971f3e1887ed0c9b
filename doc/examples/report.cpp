// A vault and its arch, written with the headers and the names of report RR-4968.
#include <iostream>

#include "synaps/geometry/bspline.H"
#include "synaps/linalg/MatrDse.H"
#include "synaps/linalg/VectDse.H"
#include "synaps/linalg/array1d.H"

using namespace std;

typedef VectDse<double, linalg::rep1d<double> > Vector;

bool near(const Vector& a, const Vector& b) { return (a - b) * (a - b) < 1e-28; }

bool arch() {
  typedef bspline::curve<double, Vector, VectDse<Vector> > bspline;
  bspline low;
  low.degree_ = 2;
  low.nodes_ = Vector(6, "0 0 0 2 2 2");
  low.points_ = {Vector(2, "-1 0"), Vector(2, "0 3"), Vector(2, "1 0")};
  insert1Node(low, 0.5);
  bspline high;
  degreeElevate(high, low);

  ofstream curve("report-curve.dat");
  drawCurve(curve, high);
  ofstream polygon("report-polygon.dat");
  drawPoly(polygon, high);

  degreElevate(high, high);
  return high.degree_ == 4 && near(evaluate(high, 1), Vector(2, "0 1.5"));
}

bool vault() {
  typedef bspline::surface<double, Vector, MatrDse<Vector> > bspline;
  bspline low;
  low.degree1_ = 2;
  low.degree2_ = 1;
  low.nodes1_ = Vector(6, "0 0 0 2 2 2");
  low.nodes2_ = Vector(4, "0 0 1 1");
  low.points_ = MatrDse<Vector>(3, 2);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 2; ++j) low.points_(i, j) = {i - 1.0, 4.0 * j, i == 1 ? 3.0 : 0.0};
  }
  insert1Node1(low, 1.5);
  insert1Node2(low, 0.5);
  insert1Node2(low, 0.75);
  bspline middle;
  bspline high;
  degreeElevate1(middle, low);
  degreeElevate2(high, middle);

  ofstream surface("report-surface.off");
  drawSurface(surface, high);
  ofstream net("report-net.vect");
  drawPoly(net, high);
  return middle.degree1_ == 3 && middle.degree2_ == 1 && high.points_.rows() == 6 &&
         high.points_.cols() == 7 && near(evaluate(high, 1, 0.25), Vector(3, "0 1 1.5"));
}

int main() try { return arch() && vault() ? 0 : 1; } catch (const galbe::error& cause) {
  cerr << cause.what() << '\n';
  return 1;
}
