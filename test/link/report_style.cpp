// The names and headers of report RR-4968.
#include "synaps/geometry/bspline.H"
#include "synaps/linalg/VectDse.H"
#include "synaps/linalg/array1d.H"

using namespace std;

int main() {
  typedef bspline::curve<double, VectDse<double>, VectDse<VectDse<double> > > roof_type;
  roof_type roof;
  roof.degree_ = 1;
  roof.nodes_ = VectDse<double>(5, "0 0 1 2 2");
  roof.points_ = VectDse<VectDse<double> >(3);
  roof.points_[0] = VectDse<double>(2, "0 0");
  roof.points_[1] = VectDse<double>(2, "2 4");
  roof.points_[2] = VectDse<double>(2, "4 0");
  insert1Node(roof, 0.5);
  roof_type raised;
  degreeElevate(raised, roof);
  ofstream file("roof.dat");
  drawCurve(file, raised);
  return file && raised.points_.size() == 7 && raised.points_[1][1] == 1 ? 0 : 1;
}
