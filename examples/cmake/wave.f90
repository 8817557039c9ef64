!> Waves on water.
module waves
  implicit none
  real(8), parameter, private :: gravity = 9.80665d0, pi = acos(-1d0)
contains
  !> The speed of a wave's crests, in m/s.
  pure real(8) function phase_speed(wavelength, depth)
    real(8), intent(in) :: wavelength !< in metres
    real(8), intent(in) :: depth      !< of the water, in metres
    associate (k => 2*pi/wavelength)
      phase_speed = sqrt(gravity/k*tanh(k*depth))
    end associate
  end function
end module
