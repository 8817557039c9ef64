!> Integration and maximisation of functions of one variable.
module numerics
  implicit none
  private
  public :: integral, maximise

  abstract interface
    real(8) function curve(x)
      real(8), intent(in) :: x
    end function
  end interface

contains

  !> The area under f from a to b. Intervals are halved until the three-point Gauss rule agrees with itself.
  recursive real(8) function integral(f, a, b, tolerance) result(area)
    procedure(curve) :: f
    real(8), intent(in) :: a, b
    real(8), intent(in), optional :: tolerance  !< the absolute error to allow; 1e-12 by default
    real(8) :: allowed, middle

    allowed = 1d-12
    if (present(tolerance)) allowed = tolerance
    middle = (a + b)/2
    area = gauss(f, a, middle) + gauss(f, middle, b)
    if (abs(area - gauss(f, a, b)) > max(allowed, 100*spacing(area))) then
      area = integral(f, a, middle, allowed/2) + integral(f, middle, b, allowed/2)
    end if
  end function

  recursive real(8) function gauss(f, a, b)
    procedure(curve) :: f
    real(8), intent(in) :: a, b
    real(8) :: middle, offset

    middle = (a + b)/2
    offset = sqrt(0.6d0)*(b - a)/2
    gauss = (5*f(middle - offset) + 8*f(middle) + 5*f(middle + offset))*(b - a)/18
  end function

  !> Finds the one peak of f between a and b by golden sections.
  recursive subroutine maximise(f, a, b, at, height)
    procedure(curve) :: f
    real(8), intent(in) :: a, b
    real(8), intent(out) :: at, height
    real(8), parameter :: golden = (sqrt(5d0) - 1)/2
    real(8) :: low, high, reach

    low = a
    high = b
    do while (high - low > 1d-9*(b - a))
      reach = golden*(high - low)
      if (f(high - reach) > f(low + reach)) then
        high = low + reach
      else
        low = high - reach
      end if
    end do
    at = (low + high)/2
    height = f(at)
  end subroutine
end module
