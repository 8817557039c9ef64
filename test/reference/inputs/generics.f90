module generics
  private
  public :: total, operator(.plus.)
  interface total
    module procedure of_reals, of_integers
  end interface
  interface operator(.plus.)
    module procedure of_integers
  end interface
contains
  real(8) function of_reals(x)
    real(8), intent(in) :: x(:)
    of_reals = sum(x)
  end function

  integer function of_integers(a, b)
    integer, intent(in) :: a, b
    of_integers = a + b
  end function
end module
