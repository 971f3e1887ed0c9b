#include <gsl/gsl_matrix.h>

#include <galbe/adapt/gsl.hpp>
#include <galbe/nurbs.hpp>

#include "views/refused.hpp"
#ifdef HAVE_EIGEN
#include <galbe/adapt/eigen.hpp>
#endif

struct named_vertex {
  std::string name;
  double y;
  double x;
};

template <>
struct galbe::point_traits<named_vertex>
    : galbe::point_members<&named_vertex::x, &named_vertex::y> {};

BOOST_AUTO_TEST_SUITE(any_container)

namespace bspline = galbe::bspline;
using bspline::direction;
using galbe::POINT::equal;
using pair = std::array<double, 2>;

// On these knots and points, every result below is a short binary fraction.
constexpr std::array<double, 7> knots{0, 0, 0, 1, 2, 2, 2};
constexpr std::array<double, 8> packed{0, 0, 1, 4, 3, 4, 4, 0};

bspline::window_curve<double> arch() { return {2, {packed.data(), 4, 2}, {knots.data(), 7}}; }

template <class Curve>
void check_arch(const Curve& c) {
  BOOST_TEST(equal(evaluate(c, 0.5), pair{1, 3}));
  BOOST_TEST(equal(evaluate(derivative(c), 0.5), pair{2, 4}));
  BOOST_TEST(equal(evaluate(split(c, 0.25).second, 0.5), pair{1, 3}));
  BOOST_TEST(galbe::POINT::distance(evaluate(elevate_degree(c), 0.5), pair{1, 3}) < 1e-15);
  BOOST_TEST(equal(bspline::evaluator(c).points({0.5})[0], pair{1, 3}));
}

template <class Point, class Knots = std::vector<double>, class Points = std::vector<Point>>
void check_point_type() {
  auto c = bspline::curve_cast<bspline::curve<double, Knots, Points>>(arch());
  insert_knot(c, 1.5);
  check_arch(c);
  const galbe::Curve view(c);
  BOOST_TEST(equal((view + 2 * view.refined({0.25}))(0.5), pair{3, 9}));
  const galbe::RationalCurve weighted(c, {1, 2, 2, 1, 1});
  BOOST_TEST(equal(weighted(0.5), pair{2 / 1.75, 6 / 1.75}));
}

BOOST_AUTO_TEST_CASE(standard_arrays_and_vectors_are_points) {
  check_point_type<pair>();
  check_point_type<std::vector<double>>();
  static_assert(std::is_same_v<decltype(galbe::circle(pair{}, 1)(0)), pair>);
  TEST_REFUSED((bspline::curve_cast<bspline::vector_curve<double, std::array<double, 3>>>(arch())),
               "2 coordinates, not 3");
}

BOOST_AUTO_TEST_CASE(dense_vectors_are_points_and_sequences) {
  using vector = galbe::VectDse<double>;
  check_point_type<vector, vector, galbe::VectDse<vector>>();
}

BOOST_AUTO_TEST_CASE(a_struct_is_a_point_through_one_trait) { check_point_type<named_vertex>(); }

BOOST_AUTO_TEST_CASE(strided_arrays_are_read_in_place) {
  check_arch(arch());
  // All the x and then all the y, backwards, with a gap; the knots skip every other number.
  std::array<double, 9> planes{4, 3, 1, 0, NAN, 0, 4, 4, 0};
  const std::array<double, 13> spaced{0, 9, 0, 9, 0, 9, 1, 9, 2, 9, 2, 9, 2};
  const bspline::window_curve<double> c{2, {&planes[3], 4, 2, -1, 5}, {spaced.data(), 7, 2}};
  check_arch(c);
  const galbe::Curve view(c);
  planes[3] = 8;
  BOOST_TEST(view(0.5)[0] == 3);
  static_assert(std::is_same_v<decltype(derivative(c)), bspline::dynamic_curve>);
  TEST_REFUSED(galbe::linalg::window<double>(nullptr, 3), "null pointer");
  TEST_REFUSED(galbe::linalg::points_window<double>(planes.data(), -1, 2), "negative: -1");
}

BOOST_AUTO_TEST_CASE(gsl_vectors_and_matrices_are_read_in_place) {
  const gsl_vector_const_view nodes = gsl_vector_const_view_array(knots.data(), 7);
  std::array<double, 12> cells{0, 0, -1, 1, 4, -1, 3, 4, -1, 4, 0, -1};
  gsl_matrix_view wide = gsl_matrix_view_array(cells.data(), 4, 3);
  const gsl_matrix_view points = gsl_matrix_submatrix(&wide.matrix, 0, 0, 4, 2);
  const auto window = galbe::gsl::window_on(nodes.vector);
  const bspline::window_curve<double> c{2, galbe::gsl::rows_of(points.matrix), window};
  check_arch(c);
  BOOST_TEST(galbe::gsl::columns_of(points.matrix)[1][2] == 4);
  BOOST_TEST(galbe::gsl::window_on(gsl_matrix_column(&wide.matrix, 0).vector)[3] == 4);

  const std::array<double, 4> ends{0, 0, 1, 1};
  const bspline::window_surface<double> s{
      2, 1, galbe::gsl::net_of(points.matrix, 1), window, {ends.data(), 4}};
  BOOST_TEST(evaluate(s, 0.5, 0.25)[0] == 1.5);
  BOOST_TEST(evaluate(refine(s, direction::u, {0.5}), 0.5, 0.25)[0] == 1.5);
  BOOST_TEST(bspline::surface_evaluator(s).grid({0.5}, {0.25})(0, 0)[0] == 1.5);
  gsl_matrix_set(&wide.matrix, 0, 0, 8);
  BOOST_TEST(evaluate(c, 0.5)[0] == 3);
  TEST_REFUSED(galbe::gsl::net_of(wide.matrix, 2), "a row of 3 numbers");
}

#ifdef HAVE_EIGEN
BOOST_AUTO_TEST_CASE(eigen_vectors_and_matrices) {
  check_point_type<Eigen::Vector2d>();
  check_arch(
      bspline::curve_cast<bspline::curve<double, Eigen::VectorXd, std::vector<Eigen::VectorXd>>>(
          arch()));
  TEST_REFUSED((bspline::curve_cast<bspline::vector_curve<double, Eigen::Vector3d>>(arch())),
               "2 coordinates, not 3");
  const auto circle = galbe::circle(Eigen::Vector2d(1, 0), 1);
  const Eigen::Vector2d top = circle.transformed(Eigen::Matrix2d{{2, 0}, {0, 3}})(0.25);
  BOOST_TEST(equal(top, pair{2, 3}));

  const Eigen::Map<const Eigen::Matrix<double, 2, 4>> columns(packed.data());
  const Eigen::MatrixXd rows = columns.transpose();
  check_arch(bspline::window_curve<double>{2, galbe::eigen::columns_of(columns), arch().nodes_});
  check_arch(bspline::window_curve<double>{2, galbe::eigen::rows_of(rows), arch().nodes_});
  using mapped = Eigen::Map<const Eigen::Vector2d>;
  const bspline::vector_curve<double, mapped> line{
      1, {mapped(&packed[2]), mapped(&packed[6])}, {0, 0, 1, 1}};
  BOOST_TEST(equal(evaluate(line, 0.5), pair{2.5, 2}));
}
#else
BOOST_AUTO_TEST_CASE(eigen_vectors_and_matrices,
                     *boost::unit_test::precondition([](auto) { return false; })) {}
#endif

BOOST_AUTO_TEST_SUITE_END()
