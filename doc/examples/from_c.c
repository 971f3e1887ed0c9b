/* Fits a curve from C, and evaluates it. */
#include <galbe.h>
#include <stdio.h>

int main(void) {
  const double measured[5][2] = {{0, 0}, {1, 3}, {2, 4}, {3, 3}, {4, 0}};
  const double u = 0.5;
  double xy[2];
  galbe_points data = galbe_point_array(5, 2, GALBE_ROW_MAJOR, &measured[0][0]);
  galbe_spline curve;
  galbe_error error;
  if (galbe_fit_curve(&data, 3, 0, 0, 1e-6, &curve, NULL, &error) != GALBE_OK ||
      galbe_evaluate(&curve, 0, 0, 1, &u, NULL, xy, &error) != GALBE_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }
  galbe_free_spline(&curve);

  printf("%g %g\n", xy[0], xy[1]);
  return xy[1] > 3.9 && xy[1] < 4.1 ? 0 : 1;
}
