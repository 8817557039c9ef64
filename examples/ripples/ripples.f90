!> A ripple tank: the wave equation on a grid, with a wall that has two slits.
module tank
  implicit none
  private
  public :: advance, splash, paint
  integer, parameter, public :: width = 480, height = 270
  !> Cells from one crest to the next.
  real, public :: wavelength = 14
  !> Cells between the slits' centres, and across each.
  real, public :: spacing = 50, opening = 8
  !> The height of the water in each cell.
  real, public, protected :: now(width, height) = 0

  integer, parameter :: paddle = 30, wall = 110, beach = 28
  !> Cells that a wave crosses in a step. Above 1/sqrt(2) the scheme would be unstable.
  real, parameter :: speed = 0.5, pi = acos(-1.0)
  real :: before(width, height) = 0, phase = 0
contains
  subroutine advance(steps)
    integer, intent(in) :: steps
    real :: next(width, height), drag(width, height)
    integer :: step, i, j

    ! The edges soak waves up, as a beach does.
    do concurrent(i=1:width, j=1:height)
      drag(i, j) = 0.25*(max(0, beach - min(i, j, width - i, height - j))/real(beach))**2
    end do
    next = 0
    do step = 1, steps
      do concurrent(j=2:height - 1, i=2:width - 1)
        next(i, j) = now(i, j) + (1 - drag(i, j))*(now(i, j) - before(i, j)) &
                     + speed**2*(now(i - 1, j) + now(i + 1, j) + now(i, j - 1) + now(i, j + 1) - 4*now(i, j))
      end do
      phase = modulo(phase + 2*pi*speed/wavelength, 2*pi)
      next(paddle, 2:height - 1) = next(paddle, 2:height - 1) + 2*pi*speed**2/wavelength*sin(phase)
      do j = 1, height
        if (is_wall(j)) next(wall:wall + 2, j) = 0
      end do
      before = now
      now = next
    end do
  end subroutine

  pure logical function is_wall(j)
    integer, intent(in) :: j
    is_wall = abs(abs(j - (height + 1)/2.0) - spacing/2) > opening/2
  end function

  !> Drops a stone.
  subroutine splash(x, y)
    real, intent(in) :: x, y
    real :: bump
    integer :: i, j
    do j = 2, height - 1
      do i = 2, width - 1
        bump = 2*exp(-min(((i - x)**2 + (j - y)**2)/12, 30.0))
        now(i, j) = now(i, j) + bump
        before(i, j) = before(i, j) + bump
      end do
    end do
  end subroutine

  !> Fills in the pixels of a canvas, row by row.
  subroutine paint(pixels)
    integer, intent(inout) :: pixels(width*height)
    real :: shade
    integer :: i, j
    do j = 1, height
      do i = 1, width
        shade = 0.5 + 0.5*now(i, j)/(0.12 + abs(now(i, j)))
        pixels(i + width*(j - 1)) = colour(6 + 200*shade**4, 20 + 225*shade**2, 55 + 200*shade)
      end do
      if (is_wall(j)) pixels(wall + width*(j - 1):wall + 2 + width*(j - 1)) = colour(255.0, 190.0, 90.0)
    end do
  end subroutine

  pure integer function colour(red, green, blue)
    real, intent(in) :: red, green, blue
    colour = ior(int(red) + 256*int(green) + 65536*int(blue), ishft(255, 24))
  end function
end module
