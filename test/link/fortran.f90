! A Fortran 2003 caller of the whole module, against closed forms.
module objectives
  use, intrinsic :: iso_c_binding
  implicit none
contains
  integer(c_int) function distance_to(count, x, value, user) bind(c)
    integer(c_int), value :: count
    real(c_double), intent(in) :: x(count)
    real(c_double), intent(out) :: value
    type(c_ptr), value :: user
    real(c_double), pointer :: goal
    call c_f_pointer(user, goal)
    value = sum((x - goal)**2)
    distance_to = 0
  end function
end module

program caller
  use galbe
  use objectives
  implicit none
  type(galbe_error) :: error
  call curves()
  call surfaces()
  call meshes()
  call solving()
contains
  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (holds) return
    print *, what, ': ', galbe_message(error)
    stop 1
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    call check(status == GALBE_OK, 'a call failed')
  end subroutine

  subroutine curves()
    real(c_double), target :: knots(6) = [0, 0, 0, 1, 1, 1], weights(3) = [1, 1, 2]
    real(c_double), target :: points(3, 2) = reshape([1, 1, 0, 0, 1, 1], [3, 2]), xy(9, 2)
    real(c_double) :: u(9), distances(9), unused(9), bound
    type(galbe_spline) :: arc, steps(5)
    type(galbe_model) :: model
    type(galbe_points) :: sampled
    integer :: i
    arc = galbe_curve_on(knots, points, weights)
    u = [(i / 8d0, i = 0, 8)]
    call ok(galbe_evaluate(arc, 0, 0, 9, u, u, xy, error))
    call check(all(abs(xy(5, :) - [0.6d0, 0.8d0]) < 1d-15), 'the point at 1/2')
    call ok(galbe_insert_knots(arc, 0, 1, [0.5d0], steps(1), error))
    call ok(galbe_elevate_degree(steps(1), 0, 2, steps(2), error))
    call ok(galbe_segment(steps(2), 0, 0d0, 1d0, steps(3), error))
    call ok(galbe_reduce_degree(steps(3), 3, 1d-6, 1, steps(4), bound, error))
    call ok(galbe_write_splines('fortran.igs  ', steps(4:4), error))
    call ok(galbe_read_splines('fortran.igs', model, error))
    call check(size(galbe_splines(model)) == 1 .and. size(galbe_knots(steps(1), 0)) == 7, 'counts')
    call ok(galbe_nearest(steps(4), galbe_points_on(xy), u, unused, distances, error))
    call check(maxval(distances) <= bound .and. bound <= 1d-6, 'the reduced arc')
    call ok(galbe_fit_curve(galbe_points_on(xy), 3, 0, 6, 0d0, steps(5), bound, error))
    call check(bound < 1d-3 .and. size(galbe_control_points(steps(5)), 1) == 6, 'the fit')
    call ok(galbe_write_splines('fortran.csv', [arc], error))
    call ok(galbe_read_points('fortran.csv', sampled, error))
    call check(all(abs(sum(galbe_coordinates(sampled)**2, 2) - 1) < 1d-14), 'the samples')
    call check(galbe_evaluate(arc, 0, 0, 1, [2d0], u, xy, error) == GALBE_OUTSIDE_DOMAIN, 'status')
    call check(index(galbe_message(error), '2 is outside the domain') > 0, 'message')
    do i = 1, size(steps)
      call galbe_free(steps(i))
    end do
    call galbe_free(model)
    call galbe_free(sampled)
  end subroutine

  subroutine surfaces()
    real(c_double), target :: knots(4) = [0, 0, 1, 1], grid(3, 2, 3), flat(6, 3)
    real(c_double), target :: net(2, 2, 3) = reshape([0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 0, 1], [2, 2, 3])
    real(c_double) :: gap
    type(galbe_spline) :: saddle, fitted
    call ok(galbe_copy(galbe_surface_on(knots, knots, net), GALBE_COLUMN_MAJOR, saddle, error))
    call ok(galbe_evaluate_grid(saddle, 0, 0, 3, [0d0, 0.5d0, 1d0], 2, [0.25d0, 1d0], grid, error))
    call check(all(abs(grid(2, 1, :) - [0.5d0, 0.25d0, 0.125d0]) < 1d-15), '(u, v, u v)')
    flat = reshape(grid, [6, 3])
    call ok(galbe_fit_surface(galbe_points_on(flat), 3, 1, 0, 0, 0d0, fitted, gap, error))
    call check(gap < 1d-8 .and. all(fitted%count == [3, 2]), 'the interpolant')
    call galbe_free(saddle)
    call galbe_free(fitted)
  end subroutine

  subroutine meshes()
    real(c_double), target :: square(4, 3) = reshape([0, 4, 4, 0, 0, 0, 4, 4, 0, 0, 0, 0], [4, 3])
    integer(c_int), target :: sizes(1) = [4], face(4) = [1, 2, 3, 4]
    type(galbe_mesh) :: fine, again
    type(galbe_points) :: cut
    call ok(galbe_subdivide_polygon(galbe_points_on(square), 2, 1, 2, cut, error))
    call ok(galbe_subdivide_mesh(galbe_mesh_on(square, sizes, face), GALBE_CATMULL_CLARK, 1, 0, &
                                 fine, error))
    call ok(galbe_write_mesh('fortran.off', fine, error))
    call ok(galbe_read_mesh('fortran.off', again, error))
    call check(cut%count == 16 .and. again%face_count == 4, 'the counts after subdivision')
    call check(abs(sum(galbe_coordinates(again%vertices)) - 36) < 1d-14, 'the centre')
    call galbe_free(cut)
    call galbe_free(fine)
    call galbe_free(again)
  end subroutine

  subroutine solving()
    character, parameter :: nl = achar(10)
    real(c_double), target :: goal = 3
    real(c_double) :: x(2), value
    type(galbe_solution) :: solved
    x = 0
    call ok(galbe_minimize(distance_to, c_loc(goal), x, 'auto', 0, 1, value, error, &
                           upper=[1d0, 9d0]))
    call check(all(abs(x - [1, 3]) < 1d-6), 'the bounded minimum')
    call ok(galbe_solve('polygon A closed limit'//nl//'0 0'//nl//'4 0'//nl//'4 4'//nl//'end'//nl// &
                        'A through 2 -0.5', '', 1d-9, .true., solved, error))
    call check(solved%residual <= 1d-9 .and. index(galbe_solved_text(solved), 'A through') > 0, &
               'the solved problem')
    call galbe_free(solved)
  end subroutine
end program
