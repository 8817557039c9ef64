!> A weight on a string.
module pendulums
  implicit none
contains
  !> The time of one full swing in seconds, at any amplitude.
  pure real(8) function period(length, amplitude)
    real(8), intent(in) :: length    !< in metres
    real(8), intent(in) :: amplitude !< in radians
    real(8) :: means(2)
    integer :: step
    means = [1d0, cos(amplitude/2)]
    do step = 1, 8
      means = [sum(means)/2, sqrt(product(means))]
    end do
    period = 2*acos(-1d0)*sqrt(length/9.80665d0)/means(1)
  end function
end module
