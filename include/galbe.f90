! Galbe's Fortran 2003 module, over the C interface; galbe.h gives each function's contract.
! Compile it with your program, since a compiled module suits only one compiler.
!
! Arrays of points are p(count, dimension), and a surface's p(count_u, count_v, dimension).
! An array that a galbe_spline, galbe_points or galbe_mesh describes must be contiguous, have the
! TARGET attribute, and outlive it.
module galbe
  use, intrinsic :: iso_c_binding
  implicit none
  private :: c_string, address, before_null

  enum, bind(c)
    enumerator :: GALBE_OK = 0, GALBE_BAD_ARGUMENT, GALBE_OUTSIDE_DOMAIN, GALBE_BAD_FILE, &
                  GALBE_NO_RESULT, GALBE_MISSED_TARGET, GALBE_OUT_OF_MEMORY, GALBE_FAILURE
    enumerator :: GALBE_ROW_MAJOR = 0, GALBE_COLUMN_MAJOR
    enumerator :: GALBE_CATMULL_CLARK = 0, GALBE_DOO_SABIN
  end enum

  type, bind(c) :: galbe_error
    character(kind=c_char) :: message(512)
  end type

  type, bind(c) :: galbe_points
    integer(c_int) :: count, dimension, order
    type(c_ptr) :: coordinates, owner
  end type

  type, bind(c) :: galbe_spline
    integer(c_int) :: directions, degree(2), count(2), dimension, order
    type(c_ptr) :: knots(2), points, weights, owner
  end type

  type, bind(c) :: galbe_model
    integer(c_int) :: count
    type(c_ptr) :: splines, owner
  end type

  type, bind(c) :: galbe_mesh
    type(galbe_points) :: vertices
    integer(c_int) :: face_count, first_index
    type(c_ptr) :: face_sizes, face_vertices, owner
  end type

  type, bind(c) :: galbe_solution
    type(galbe_points) :: vertices
    real(c_double) :: residual, displacement
    type(c_ptr) :: text, owner
  end type

  abstract interface
    integer(c_int) function galbe_objective(count, x, value, user) bind(c)
      import
      integer(c_int), value :: count
      real(c_double), intent(in) :: x(count)
      real(c_double), intent(out) :: value
      type(c_ptr), value :: user
    end function
  end interface

  interface galbe_free
    subroutine galbe_free_points(points) bind(c)
      import
      type(galbe_points), intent(inout) :: points
    end subroutine
    subroutine galbe_free_spline(spline) bind(c)
      import
      type(galbe_spline), intent(inout) :: spline
    end subroutine
    subroutine galbe_free_model(model) bind(c)
      import
      type(galbe_model), intent(inout) :: model
    end subroutine
    subroutine galbe_free_mesh(mesh) bind(c)
      import
      type(galbe_mesh), intent(inout) :: mesh
    end subroutine
    subroutine galbe_free_solution(solution) bind(c)
      import
      type(galbe_solution), intent(inout) :: solution
    end subroutine
  end interface

  interface
    integer(c_int) function galbe_copy(spline, order, result, error) bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      integer(c_int), value :: order
      type(galbe_spline), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_evaluate(spline, derivative_u, derivative_v, count, u, v, &
        values, error) bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      integer(c_int), value :: derivative_u, derivative_v, count
      real(c_double), intent(in) :: u(*), v(*)
      real(c_double), intent(out) :: values(*)
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_evaluate_grid(surface, derivative_u, derivative_v, count_u, u, &
        count_v, v, values, error) bind(c)
      import
      type(galbe_spline), intent(in) :: surface
      integer(c_int), value :: derivative_u, derivative_v, count_u, count_v
      real(c_double), intent(in) :: u(*), v(*)
      real(c_double), intent(out) :: values(*)
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_nearest(spline, points, u, v, distances, error) bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      type(galbe_points), intent(in) :: points
      real(c_double), intent(out) :: u(*), v(*), distances(*)
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_insert_knots(spline, direction, count, knots, result, error) &
        bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      integer(c_int), value :: direction, count
      real(c_double), intent(in) :: knots(*)
      type(galbe_spline), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_elevate_degree(spline, direction, times, result, error) bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      integer(c_int), value :: direction, times
      type(galbe_spline), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_segment(spline, direction, first, last, result, error) bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      integer(c_int), value :: direction
      real(c_double), value :: first, last
      type(galbe_spline), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_reduce_degree(spline, degree, tolerance, polynomial, result, &
        error_bound, error) bind(c)
      import
      type(galbe_spline), intent(in) :: spline
      integer(c_int), value :: degree, polynomial
      real(c_double), value :: tolerance
      type(galbe_spline), intent(out) :: result
      real(c_double), intent(out) :: error_bound
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_fit_curve(points, degree, closed, control_points, tolerance, &
        result, max_error, error) bind(c)
      import
      type(galbe_points), intent(in) :: points
      integer(c_int), value :: degree, closed, control_points
      real(c_double), value :: tolerance
      type(galbe_spline), intent(out) :: result
      real(c_double), intent(out) :: max_error
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_fit_surface(points, grid_u, degree, control_points_u, &
        control_points_v, tolerance, result, max_error, error) bind(c)
      import
      type(galbe_points), intent(in) :: points
      integer(c_int), value :: grid_u, degree, control_points_u, control_points_v
      real(c_double), value :: tolerance
      type(galbe_spline), intent(out) :: result
      real(c_double), intent(out) :: max_error
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_subdivide_polygon(polygon, degree, closed, steps, result, error) &
        bind(c)
      import
      type(galbe_points), intent(in) :: polygon
      integer(c_int), value :: degree, closed, steps
      type(galbe_points), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_subdivide_mesh(mesh, scheme, steps, limit, result, error) &
        bind(c)
      import
      type(galbe_mesh), intent(in) :: mesh
      integer(c_int), value :: scheme, steps, limit
      type(galbe_mesh), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_solve(problem, solver, tolerance, least_move, order, result, &
        error) bind(c, name='galbe_solve')
      import
      character(kind=c_char), intent(in) :: problem(*), solver(*)
      real(c_double), value :: tolerance
      integer(c_int), value :: least_move, order
      type(galbe_solution), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_minimize(objective, user, count, x, lower, upper, solver, &
        budget, seed, value, error) bind(c, name='galbe_minimize')
      import
      type(c_funptr), value :: objective
      type(c_ptr), value :: user, lower, upper
      integer(c_int), value :: count, budget, seed
      real(c_double), intent(inout) :: x(*)
      character(kind=c_char), intent(in) :: solver(*)
      real(c_double), intent(out) :: value
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_read_splines(path, order, result, error) &
        bind(c, name='galbe_read_splines')
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: order
      type(galbe_model), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_write_splines(path, count, splines, error) &
        bind(c, name='galbe_write_splines')
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: count
      type(galbe_spline), intent(in) :: splines(*)
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_read_points(path, order, result, error) &
        bind(c, name='galbe_read_points')
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: order
      type(galbe_points), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_read_mesh(path, order, first_index, result, error) &
        bind(c, name='galbe_read_mesh')
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: order, first_index
      type(galbe_mesh), intent(out) :: result
      type(galbe_error), intent(out) :: error
    end function

    integer(c_int) function galbe_c_write_mesh(path, mesh, error) bind(c, name='galbe_write_mesh')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(galbe_mesh), intent(in) :: mesh
      type(galbe_error), intent(out) :: error
    end function
  end interface

contains

  ! ---- Descriptions of your arrays

  type(galbe_points) function galbe_points_on(points)
    real(c_double), intent(in), target :: points(:, :)
    galbe_points_on = galbe_points(size(points, 1), size(points, 2), GALBE_COLUMN_MAJOR, &
                                   c_loc(points(1, 1)), c_null_ptr)
  end function

  ! The degree is size(knots) - size(points, 1) - 1.
  type(galbe_spline) function galbe_curve_on(knots, points, weights) result(curve)
    real(c_double), intent(in), target :: knots(:), points(:, :)
    real(c_double), intent(in), target, optional :: weights(:)
    curve = galbe_spline(1, [size(knots) - size(points, 1) - 1, 0], [size(points, 1), 0], &
                         size(points, 2), GALBE_COLUMN_MAJOR, [address(knots), c_null_ptr], &
                         c_loc(points(1, 1)), address(weights), c_null_ptr)
  end function

  type(galbe_spline) function galbe_surface_on(knots_u, knots_v, points, weights) result(surface)
    real(c_double), intent(in), target :: knots_u(:), knots_v(:), points(:, :, :)
    real(c_double), intent(in), target, optional :: weights(:, :)
    integer(c_int) :: counts(2)
    counts = [size(points, 1), size(points, 2)]
    surface = galbe_spline(2, [size(knots_u), size(knots_v)] - counts - 1, counts, &
                           size(points, 3), GALBE_COLUMN_MAJOR, &
                           [address(knots_u), address(knots_v)], c_loc(points(1, 1, 1)), &
                           c_null_ptr, c_null_ptr)
    if (present(weights)) surface%weights = c_loc(weights(1, 1))
  end function

  ! Vertices are numbered from 1.
  type(galbe_mesh) function galbe_mesh_on(vertices, face_sizes, face_vertices)
    real(c_double), intent(in), target :: vertices(:, :)
    integer(c_int), intent(in), target :: face_sizes(:), face_vertices(:)
    galbe_mesh_on = galbe_mesh(galbe_points_on(vertices), size(face_sizes), 1, &
                               c_loc(face_sizes(1)), c_loc(face_vertices(1)), c_null_ptr)
  end function

  ! ---- Results, as Fortran values

  function galbe_message(error) result(message)
    type(galbe_error), intent(in) :: error
    character(len=:), allocatable :: message
    message = before_null(error%message)
  end function

  function galbe_solved_text(solution) result(text)
    type(galbe_solution), intent(in) :: solution
    character(len=:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(solution%text, letters, [huge(0)])
    text = before_null(letters)
  end function

  function galbe_coordinates(points) result(coordinates)
    type(galbe_points), intent(in) :: points
    real(c_double), pointer :: coordinates(:, :)
    call c_f_pointer(points%coordinates, coordinates, [points%count, points%dimension])
  end function

  ! A surface's come as (count_u * count_v, dimension), with u running fastest.
  function galbe_control_points(spline) result(points)
    type(galbe_spline), intent(in) :: spline
    real(c_double), pointer :: points(:, :)
    call c_f_pointer(spline%points, points, &
                     [product(spline%count(:spline%directions)), spline%dimension])
  end function

  ! As everywhere, `direction` is 0 for u and 1 for v.
  function galbe_knots(spline, direction) result(knots)
    type(galbe_spline), intent(in) :: spline
    integer, intent(in) :: direction
    real(c_double), pointer :: knots(:)
    call c_f_pointer(spline%knots(direction + 1), knots, &
                     [spline%count(direction + 1) + spline%degree(direction + 1) + 1])
  end function

  function galbe_splines(model) result(splines)
    type(galbe_model), intent(in) :: model
    type(galbe_spline), pointer :: splines(:)
    call c_f_pointer(model%splines, splines, [model%count])
  end function

  ! ---- The functions that take text. Trailing blanks are dropped.

  integer function galbe_solve(problem, solver, tolerance, least_move, result, error)
    character(len=*), intent(in) :: problem, solver
    real(c_double), intent(in) :: tolerance
    logical, intent(in) :: least_move
    type(galbe_solution), intent(out) :: result
    type(galbe_error), intent(out) :: error
    galbe_solve = galbe_c_solve(c_string(problem), c_string(solver), tolerance, &
                          merge(1, 0, least_move), GALBE_COLUMN_MAJOR, result, error)
  end function

  integer function galbe_minimize(objective, user, x, solver, budget, seed, value, error, &
                                  lower, upper)
    procedure(galbe_objective) :: objective
    type(c_ptr), intent(in) :: user
    real(c_double), intent(inout) :: x(:)
    character(len=*), intent(in) :: solver
    integer, intent(in) :: budget, seed
    real(c_double), intent(out) :: value
    type(galbe_error), intent(out) :: error
    real(c_double), intent(in), target, optional :: lower(size(x)), upper(size(x))
    galbe_minimize = galbe_c_minimize(c_funloc(objective), user, size(x), x, address(lower), &
                                address(upper), c_string(solver), budget, seed, value, error)
  end function

  integer function galbe_read_splines(path, result, error)
    character(len=*), intent(in) :: path
    type(galbe_model), intent(out) :: result
    type(galbe_error), intent(out) :: error
    galbe_read_splines = galbe_c_read_splines(c_string(path), GALBE_COLUMN_MAJOR, result, error)
  end function

  integer function galbe_write_splines(path, splines, error)
    character(len=*), intent(in) :: path
    type(galbe_spline), intent(in) :: splines(:)
    type(galbe_error), intent(out) :: error
    galbe_write_splines = galbe_c_write_splines(c_string(path), size(splines), splines, error)
  end function

  integer function galbe_read_points(path, result, error)
    character(len=*), intent(in) :: path
    type(galbe_points), intent(out) :: result
    type(galbe_error), intent(out) :: error
    galbe_read_points = galbe_c_read_points(c_string(path), GALBE_COLUMN_MAJOR, result, error)
  end function

  integer function galbe_read_mesh(path, result, error)
    character(len=*), intent(in) :: path
    type(galbe_mesh), intent(out) :: result
    type(galbe_error), intent(out) :: error
    galbe_read_mesh = galbe_c_read_mesh(c_string(path), GALBE_COLUMN_MAJOR, 1, result, error)
  end function

  integer function galbe_write_mesh(path, mesh, error)
    character(len=*), intent(in) :: path
    type(galbe_mesh), intent(in) :: mesh
    type(galbe_error), intent(out) :: error
    galbe_write_mesh = galbe_c_write_mesh(c_string(path), mesh, error)
  end function

  ! ---- Private

  function c_string(text)
    character(len=*), intent(in) :: text
    character(len=len_trim(text) + 1, kind=c_char) :: c_string
    c_string = trim(text)//c_null_char
  end function

  function before_null(letters) result(text)
    character(kind=c_char), intent(in) :: letters(*)
    character(len=:), allocatable :: text
    integer :: length
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(len=length) :: text)
    if (length > 0) text = transfer(letters(:length), text)
  end function

  type(c_ptr) function address(numbers)
    real(c_double), intent(in), target, optional :: numbers(:)
    address = c_null_ptr
    if (present(numbers)) address = c_loc(numbers(1))
  end function

end module
