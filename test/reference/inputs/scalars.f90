!> Raises to the third power.
pure real(8) function cube(x)
  real(8), intent(in) :: x !< the base
  cube = x**3
end function

subroutine every_kind(small, big, single, wide, z, flag, place, count, done)
  use, intrinsic :: iso_c_binding
  integer(1), value :: small
  integer(8), intent(inout) :: big
  real, intent(in) :: single
  real(16), intent(in) :: wide
  complex(8), intent(inout) :: z
  logical, intent(in) :: flag
  type(c_ptr), intent(inout) :: place
  integer, intent(out) :: count
  logical, intent(out) :: done
  count = small
  done = flag
end subroutine
