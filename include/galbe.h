/* Galbe's C interface. Valid as C89 and as C++98.
 *
 * A function that can fail returns a status, and writes the cause into `error` unless that is null.
 * No exception escapes, and no state is kept, so threads may call at once. On failure a result
 * structure is empty. Your arrays are only read, and only during the call.
 */
#ifndef GALBE_H
#define GALBE_H

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
#ifdef __cplusplus
extern "C" {
#endif

typedef enum galbe_status {
  GALBE_OK = 0,
  GALBE_BAD_ARGUMENT = 1,
  GALBE_OUTSIDE_DOMAIN = 2,
  GALBE_BAD_FILE = 3,
  GALBE_NO_RESULT = 4,     /* the arguments are sound, but nothing meets them */
  GALBE_MISSED_TARGET = 5, /* the results are filled in, with the best that was found */
  GALBE_OUT_OF_MEMORY = 6,
  GALBE_FAILURE = 7
} galbe_status;

typedef struct galbe_error {
  char message[512];
} galbe_error;

/* How an array of points is stored. */
enum {
  GALBE_ROW_MAJOR = 0,   /* C's p[count][dimension], or p[count_u][count_v][dimension] */
  GALBE_COLUMN_MAJOR = 1 /* Fortran's p(count, dimension), or p(count_u, count_v, dimension) */
};

const char* galbe_version(void);

/* ---- Structures. They describe arrays, either yours (`owner` is null) or Galbe's. Release what
 * Galbe made with the matching free function, which ignores yours and leaves the structure empty.
 * A result has the storage order of the input. */

typedef struct galbe_points {
  int count;
  int dimension;
  int order;
  const double* coordinates;
  void* owner;
} galbe_points;

/* A curve or a surface; a curve uses element 0 of each pair. The points are in space, not
 * multiplied by their weights. A spline that Galbe made keeps its evaluation tables between calls,
 * so give yours to galbe_copy first if you will query it often. */
typedef struct galbe_spline {
  int directions; /* 1 for a curve, 2 for a surface */
  int degree[2];
  int count[2]; /* of control points */
  int dimension;
  int order;
  const double* knots[2]; /* count + degree + 1 each */
  const double* points;
  const double* weights; /* one per point, in the same order; null for a polynomial spline */
  void* owner;
} galbe_spline;

typedef struct galbe_model {
  int count;
  const galbe_spline* splines; /* freed with the model, not one by one */
  void* owner;
} galbe_model;

typedef struct galbe_mesh {
  galbe_points vertices; /* of dimension 3 */
  int face_count;
  int first_index; /* the number of the first vertex: 0 in C, 1 in Fortran */
  const int* face_sizes;
  const int* face_vertices; /* the faces, end to end */
  void* owner;
} galbe_mesh;

typedef struct galbe_solution {
  galbe_points vertices; /* of all the shapes, in the problem's order */
  double residual;       /* the worst constraint, as a distance */
  double displacement;
  const char* text; /* the problem, with the solved vertices */
  void* owner;
} galbe_solution;

galbe_points galbe_point_array(int count, int dimension, int order, const double* coordinates);
galbe_spline galbe_curve(int degree, int count, int dimension, int order, const double* knots,
                         const double* points, const double* weights);
galbe_spline galbe_surface(int degree_u, int degree_v, int count_u, int count_v, int dimension,
                           int order, const double* knots_u, const double* knots_v,
                           const double* points, const double* weights);

void galbe_free_points(galbe_points* points);
void galbe_free_spline(galbe_spline* spline);
void galbe_free_model(galbe_model* model);
void galbe_free_mesh(galbe_mesh* mesh);
void galbe_free_solution(galbe_solution* solution);

/* Checks a spline, and copies it in the storage order `order`. */
galbe_status galbe_copy(const galbe_spline* spline, int order, galbe_spline* result,
                        galbe_error* error);

/* ---- Queries. `values` receives points in the spline's storage order. For a curve, `v` and
 * `derivative_v` are not used. Derivatives of order 0 are the points themselves. */

galbe_status galbe_evaluate(const galbe_spline* spline, int derivative_u, int derivative_v,
                            int count, const double* u, const double* v, double* values,
                            galbe_error* error);

/* A surface at every pair (u[i], v[j]). */
galbe_status galbe_evaluate_grid(const galbe_spline* surface, int derivative_u, int derivative_v,
                                 int count_u, const double* u, int count_v, const double* v,
                                 double* values, galbe_error* error);

/* For each of `points`, the parameters of the globally nearest point, and its distance. */
galbe_status galbe_nearest(const galbe_spline* spline, const galbe_points* points, double* u,
                           double* v, double* distances, galbe_error* error);

/* ---- New splines. `direction` is 0 for u, as on a curve, and 1 for v. */

galbe_status galbe_insert_knots(const galbe_spline* spline, int direction, int count,
                                const double* knots, galbe_spline* result, galbe_error* error);
galbe_status galbe_elevate_degree(const galbe_spline* spline, int direction, int times,
                                  galbe_spline* result, galbe_error* error);
galbe_status galbe_segment(const galbe_spline* spline, int direction, double first, double last,
                           galbe_spline* result, galbe_error* error);

/* `error_bound`, unless null, receives a proved bound that is at most `tolerance`. If `polynomial`
 * is not 0, the result has no weights. */
galbe_status galbe_reduce_degree(const galbe_spline* spline, int degree, double tolerance,
                                 int polynomial, galbe_spline* result, double* error_bound,
                                 galbe_error* error);

/* A curve near `points`, over [0, 1]. Give `control_points` or `tolerance`, and 0 for the other;
 * with both 0 it interpolates. `max_error`, unless null, receives the largest distance. */
galbe_status galbe_fit_curve(const galbe_points* points, int degree, int closed, int control_points,
                             double tolerance, galbe_spline* result, double* max_error,
                             galbe_error* error);

/* The same for a surface. `points` are a grid of `grid_u` values of u, or if that is 0, scattered
 * heights over x and y. */
galbe_status galbe_fit_surface(const galbe_points* points, int grid_u, int degree,
                               int control_points_u, int control_points_v, double tolerance,
                               galbe_spline* result, double* max_error, galbe_error* error);

/* ---- Subdivision. */

/* Uniform subdivision; degree 2 is Chaikin's. */
galbe_status galbe_subdivide_polygon(const galbe_points* polygon, int degree, int closed, int steps,
                                     galbe_points* result, galbe_error* error);

enum { GALBE_CATMULL_CLARK = 0, GALBE_DOO_SABIN = 1 };

/* If `limit` is not 0, the last vertices move onto the limit surface. A mesh that Galbe read keeps
 * its creases, groups and texture coordinates through subdivision and writing. */
galbe_status galbe_subdivide_mesh(const galbe_mesh* mesh, int scheme, int steps, int limit,
                                  galbe_mesh* result, galbe_error* error);

/* ---- Solving. `solver` is a name that the galbe command takes; null or "" is "auto". */

/* `problem` is the text of a problem file. */
galbe_status galbe_solve(const char* problem, const char* solver, double tolerance, int least_move,
                         int order, galbe_solution* result, galbe_error* error);

/* Writes the value at `x`. Returns 0 to go on and anything else to end the search. A value that is
 * not finite marks a failed evaluation. */
typedef int (*galbe_objective)(int count, const double* x, double* value, void* user);

/* Minimises from `x`, which receives the best point, and `value` its value. `lower` and `upper` may
 * be null, and a `budget` of 0 leaves it to the solver. The status is GALBE_MISSED_TARGET if the
 * search ended before it converged. */
galbe_status galbe_minimize(galbe_objective objective, void* user, int count, double* x,
                            const double* lower, const double* upper, const char* solver,
                            int budget, int seed, double* value, galbe_error* error);

/* ---- Files, in the formats of the galbe command. After a success, `error` holds any warnings. */

galbe_status galbe_read_splines(const char* path, int order, galbe_model* result,
                                galbe_error* error);
galbe_status galbe_write_splines(const char* path, int count, const galbe_spline* splines,
                                 galbe_error* error);
galbe_status galbe_read_points(const char* path, int order, galbe_points* result,
                               galbe_error* error);
galbe_status galbe_read_mesh(const char* path, int order, int first_index, galbe_mesh* result,
                             galbe_error* error);
galbe_status galbe_write_mesh(const char* path, const galbe_mesh* mesh, galbe_error* error);

#ifdef __cplusplus
}
#endif
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#endif
