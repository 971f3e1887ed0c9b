/* A C89 caller of every function of galbe.h, against closed forms. */
#include <galbe.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static galbe_error error;

static void check(int holds, const char* what, int line) {
  if (holds) return;
  printf("line %d: %s (%s)\n", line, what, error.message);
  exit(1);
}

#define CHECK(condition) check((condition), #condition, __LINE__)
#define OK(call) CHECK((call) == GALBE_OK)
#define NEAR(a, b, tolerance) CHECK(fabs((a) - (b)) <= (tolerance))

static const double bezier_knots[] = {0, 0, 0, 1, 1, 1};
static const double arc_by_rows[] = {1, 0, 1, 1, 0, 1};
static const double arc_by_columns[] = {1, 1, 0, 0, 1, 1};
static const double arc_weights[] = {1, 1, 2};
static const double middle[] = {0.5, 1};

/* A quarter of the unit circle, which is at (3/5, 4/5) at u = 1/2. */
static galbe_spline quarter_circle(void) {
  return galbe_curve(2, 3, 2, GALBE_ROW_MAJOR, bezier_knots, arc_by_rows, arc_weights);
}

static void check_quarter_circle(const galbe_spline* c, double tolerance) {
  double xy[2];
  OK(galbe_evaluate(c, 0, 0, 1, middle, NULL, xy, &error));
  NEAR(xy[0], 0.6, tolerance);
  NEAR(xy[1], 0.8, tolerance);
}

static void queries(void) {
  const double far_point[] = {3, 4};
  galbe_points query = galbe_point_array(1, 2, GALBE_ROW_MAJOR, far_point);
  galbe_spline c =
      galbe_curve(2, 3, 2, GALBE_COLUMN_MAJOR, bezier_knots, arc_by_columns, arc_weights);
  galbe_spline copy;
  double values[4], u, distance;
  OK(galbe_evaluate(&c, 1, 0, 2, middle, NULL, values, &error));
  NEAR(values[0], -32.0 / 25, 1e-15);
  NEAR(values[2], 24.0 / 25, 1e-15);
  OK(galbe_copy(&c, GALBE_ROW_MAJOR, &copy, &error));
  CHECK(copy.points[1] == 0 && copy.points[2] == 1 && copy.weights[2] == 2);
  OK(galbe_nearest(&copy, &query, &u, NULL, &distance, &error));
  NEAR(u, 0.5, 1e-12);
  NEAR(distance, 4, 1e-12);
  galbe_free_spline(&copy);
  galbe_free_spline(&copy);
  galbe_free_spline(&c);
  CHECK(copy.points == NULL && c.points == arc_by_columns);
}

static void new_curves(void) {
  galbe_spline c = quarter_circle(), refined, raised, part, reduced;
  double bound;
  OK(galbe_insert_knots(&c, 0, 1, middle, &refined, &error));
  OK(galbe_elevate_degree(&refined, 0, 3, &raised, &error));
  OK(galbe_segment(&raised, 0, 0.25, 1, &part, &error));
  CHECK(refined.count[0] == 4 && raised.degree[0] == 5 && part.knots[0][0] == 0.25);
  check_quarter_circle(&part, 1e-15);
  OK(galbe_reduce_degree(&part, 3, 1e-6, 1, &reduced, &bound, &error));
  CHECK(reduced.degree[0] == 3 && reduced.weights == NULL && bound <= 1e-6);
  check_quarter_circle(&reduced, bound);
  galbe_free_spline(&refined);
  galbe_free_spline(&raised);
  galbe_free_spline(&part);
  galbe_free_spline(&reduced);
}

static void fitting(void) {
  double wave[40][2], heights[3][6][5], gap, u[30], v[30], distances[30];
  galbe_points data;
  galbe_spline fitted;
  int i, j;
  for (i = 0; i < 40; ++i) wave[i][0] = i / 8.0, wave[i][1] = sin(i / 8.0);
  data = galbe_point_array(40, 2, GALBE_ROW_MAJOR, &wave[0][0]);
  OK(galbe_fit_curve(&data, 3, 0, 0, 1e-3, &fitted, &gap, &error));
  CHECK(gap <= 1e-3 && fitted.count[0] < 12 && fitted.points[0] == 0);
  galbe_free_spline(&fitted);
  for (i = 0; i < 5; ++i) { /* the grid heights(5, 6, 3), in Fortran's order */
    for (j = 0; j < 6; ++j)
      heights[0][j][i] = i, heights[1][j][i] = j, heights[2][j][i] = i + 2 * j;
  }
  data = galbe_point_array(30, 3, GALBE_COLUMN_MAJOR, &heights[0][0][0]);
  OK(galbe_fit_surface(&data, 5, 2, 3, 4, 0, &fitted, &gap, &error));
  OK(galbe_nearest(&fitted, &data, u, v, distances, &error));
  CHECK(gap < 1e-8 && distances[1] < 1e-8 && fitted.count[1] == 4);
  NEAR(u[1], 0.25, 1e-8);
  NEAR(v[5], 0.2, 1e-8);
  galbe_free_spline(&fitted);
}

static void surfaces_and_files(void) {
  /* (u, v, u v) */
  const double knots[] = {0, 0, 1, 1}, net[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, v[] = {0.25};
  galbe_spline both[2], raised;
  galbe_model model;
  galbe_points sampled;
  double values[6];
  both[0] = quarter_circle();
  both[1] = galbe_surface(1, 1, 2, 2, 3, GALBE_ROW_MAJOR, knots, knots, net, NULL);
  OK(galbe_write_splines("c89.g2", 2, both, &error));
  OK(galbe_read_splines("c89.g2", GALBE_COLUMN_MAJOR, &model, &error));
  CHECK(model.count == 2 && model.splines[1].points[1] == 1);
  check_quarter_circle(&model.splines[0], 1e-15);
  OK(galbe_elevate_degree(&model.splines[1], 1, 1, &raised, &error));
  OK(galbe_evaluate_grid(&raised, 0, 0, 2, middle, 1, v, values, &error));
  CHECK(raised.degree[1] == 2 && values[1] == 1 && values[2] == 0.25 && values[4] == 0.125);
  OK(galbe_write_splines("c89.csv", 1, both, &error));
  OK(galbe_read_points("c89.csv", GALBE_ROW_MAJOR, &sampled, &error));
  NEAR(pow(sampled.coordinates[6], 2) + pow(sampled.coordinates[7], 2), 1, 1e-15);
  galbe_free_points(&sampled);
  galbe_free_spline(&raised);
  galbe_free_model(&model);
}

static void subdivision(void) {
  const double corners[] = {0, 0, 0, 4, 0, 0, 0, 4, 0, 0, 0, 4};
  const int sizes[] = {3, 3, 3, 3}, faces[] = {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3};
  galbe_mesh tetrahedron = {{0}}, fine, read;
  galbe_points cut;
  tetrahedron.vertices = galbe_point_array(4, 3, GALBE_ROW_MAJOR, corners);
  tetrahedron.face_count = 4;
  tetrahedron.face_sizes = sizes;
  tetrahedron.face_vertices = faces;
  OK(galbe_subdivide_polygon(&tetrahedron.vertices, 2, 1, 1, &cut, &error));
  CHECK(cut.count == 8 && cut.coordinates[0] == 1 && cut.coordinates[3] == 3);
  OK(galbe_subdivide_mesh(&tetrahedron, GALBE_CATMULL_CLARK, 1, 0, &fine, &error));
  OK(galbe_write_mesh("c89.obj", &fine, &error));
  OK(galbe_read_mesh("c89.obj", GALBE_ROW_MAJOR, 1, &read, &error));
  CHECK(read.vertices.count == 14 && read.face_count == 12 && read.face_sizes[11] == 4);
  CHECK(read.face_vertices[5] == fine.face_vertices[5] + 1);
  galbe_free_points(&cut);
  galbe_free_mesh(&fine);
  galbe_free_mesh(&read);
}

/* `user` counts down the calls that are left. */
static int bowl(int count, const double* x, double* value, void* user) {
  *value = pow(x[0] - 3, 2) + pow(x[count - 1] + 1, 2);
  return --*(int*)user == 0;
}

static void solving(void) {
  const double upper[] = {2, 9};
  double x[] = {0, 0}, value;
  int calls_left = 100000;
  galbe_solution solved;
  OK(galbe_minimize(bowl, &calls_left, 2, x, NULL, upper, "bfgs", 0, 1, &value, &error));
  NEAR(x[0], 2, 1e-6);
  NEAR(x[1], -1, 1e-6);
  calls_left = 3;
  CHECK(galbe_minimize(bowl, &calls_left, 2, x, NULL, NULL, NULL, 0, 1, &value, &error) ==
        GALBE_MISSED_TARGET);
  CHECK(calls_left == 0);
  /* After one step, vertex 0 is (3 P0 + P1) / 4. */
  OK(galbe_solve("polygon A closed steps 1\n0 0 fixed\n4 0\n4 4\nend\nA through 1 0.5 at 0\n", NULL,
                 1e-10, 0, GALBE_ROW_MAJOR, &solved, &error));
  NEAR(solved.vertices.coordinates[3], 2, 1e-9);
  CHECK(solved.residual <= 1e-10 && strstr(solved.text, "0 0 fixed") != NULL);
  galbe_free_solution(&solved);
}

static void failures(void) {
  const double beyond[] = {1.5};
  galbe_spline c = quarter_circle(), result;
  galbe_model model;
  double xy[2];
  CHECK(galbe_evaluate(&c, 0, 0, 1, beyond, NULL, xy, &error) == GALBE_OUTSIDE_DOMAIN);
  CHECK(strstr(error.message, "1.5 is outside") != NULL);
  CHECK(galbe_evaluate(NULL, 0, 0, 1, middle, NULL, xy, NULL) == GALBE_BAD_ARGUMENT);
  CHECK(galbe_evaluate(&c, 0, 0, -1, middle, NULL, xy, &error) == GALBE_BAD_ARGUMENT);
  CHECK(galbe_elevate_degree(&c, 1, 1, &result, &error) == GALBE_BAD_ARGUMENT && !result.points);
  CHECK(galbe_elevate_degree(&c, 0, 99, &result, &error) == GALBE_BAD_ARGUMENT);
  CHECK(galbe_reduce_degree(&c, 1, 1e-300, 1, &result, NULL, &error) == GALBE_NO_RESULT);
  CHECK(galbe_read_splines("absent.g2", 0, &model, &error) == GALBE_BAD_FILE && model.count == 0);
  c.order = 7;
  CHECK(galbe_copy(&c, GALBE_ROW_MAJOR, &result, &error) == GALBE_BAD_ARGUMENT);
}

int main(void) {
  CHECK(galbe_version()[1] == '.');
  queries();
  new_curves();
  fitting();
  surfaces_and_files();
  subdivision();
  solving();
  failures();
  return remove("c89.g2") != 0 || remove("c89.csv") != 0 || remove("c89.obj") != 0;
}
