module elementals
contains
  elemental real(8) function power(x, n)
    real(8), intent(in) :: x
    integer, intent(in) :: n
    power = x**n
  end function

  elemental subroutine halve(n, odd)
    integer, intent(inout) :: n
    logical, intent(out) :: odd
    odd = mod(n, 2) /= 0
    n = n/2
  end subroutine
end module
