module callbacks
  abstract interface
    real(8) function curve(x)
      real(8), intent(in) :: x
    end function
    subroutine field(n, y, slope, flag)
      integer, intent(in) :: n
      real(8), intent(in) :: y(n)
      real(8), intent(out) :: slope(n)
      integer, intent(inout) :: flag
    end subroutine
  end interface
  procedure(curve), pointer :: stored => null()
contains
  subroutine euler(f, step_size, y)
    procedure(field) :: f
    procedure(curve) :: step_size
    real(8), intent(inout) :: y(:)
    real(8) :: slope(size(y))
    integer :: flag
    flag = 0
    call f(size(y), y, slope, flag)
    y = y + step_size(y(1))*slope
  end subroutine
end module
