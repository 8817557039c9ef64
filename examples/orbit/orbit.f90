!> Bodies that attract each other, in units where G = 1.
module gravity
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: advance, energy

contains

  !> Moves the bodies on in time by leapfrog steps.
  subroutine advance(mass, x, v, duration, steps, path)
    real(dp), intent(in) :: mass(:)
    real(dp), intent(inout) :: x(:, :)  !< a row of coordinates for each body
    real(dp), intent(inout) :: v(:, :)  !< their velocities
    real(dp), intent(in) :: duration
    integer, intent(in) :: steps
    real(dp), intent(out) :: path(steps, size(x, 2))  !< where the first body is after each step
    real(dp) :: dt
    integer :: step

    if (any(mass <= 0)) error stop 'every mass must be positive'
    dt = duration/steps
    do step = 1, steps
      x = x + v*dt/2
      v = v + acceleration(mass, x)*dt
      x = x + v*dt/2
      path(step, :) = x(1, :)
    end do
  end subroutine

  !> Kinetic plus potential energy.
  pure real(dp) function energy(mass, x, v)
    real(dp), intent(in) :: mass(:), x(:, :), v(:, :)
    integer :: i, j

    energy = sum(mass*sum(v**2, dim=2))/2
    do i = 1, size(mass)
      do j = 1, i - 1
        energy = energy - mass(i)*mass(j)/norm2(x(i, :) - x(j, :))
      end do
    end do
  end function

  pure function acceleration(mass, x) result(a)
    real(dp), intent(in) :: mass(:), x(:, :)
    real(dp) :: a(size(x, 1), size(x, 2))
    integer :: i, j

    a = 0
    do i = 1, size(mass)
      do j = 1, size(mass)
        if (j /= i) a(i, :) = a(i, :) + mass(j)*(x(j, :) - x(i, :))/norm2(x(j, :) - x(i, :))**3
      end do
    end do
  end function
end module
