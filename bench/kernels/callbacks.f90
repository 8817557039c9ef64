real(8) function sum_of(f, count)
  interface
    function f(x) result(y)
      real(8), intent(in) :: x
      real(8) :: y
    end function
  end interface
  integer, intent(in) :: count
  integer :: i
  sum_of = 0
  do i = 1, count
    sum_of = sum_of + f(i + 0.5d0)
  end do
end function

real(8) function iterate(g, n, count)
  interface
    subroutine g(n, x, y)
      integer, intent(in) :: n
      real(8), intent(in) :: x(n)
      real(8), intent(inout) :: y(n)
    end subroutine
  end interface
  integer, intent(in) :: n, count
  real(8) :: x(n), y(n)
  integer :: i
  x = 0
  y = 0
  do i = 1, count
    x(1) = i
    call g(n, x, y)
  end do
  iterate = y(1)
end function

! The classical Runge-Kutta method for y' = g(y), from time 0 to 1.
subroutine integrate(g, n, start, steps, y)
  interface
    subroutine g(n, x, y)
      integer, intent(in) :: n
      real(8), intent(in) :: x(n)
      real(8), intent(inout) :: y(n)
    end subroutine
  end interface
  integer, intent(in) :: n, steps
  real(8), intent(in) :: start(n)
  real(8), intent(out) :: y(n)
  real(8) :: h, k(n, 4)
  integer :: step
  h = 1d0/steps
  y = start
  k = 0
  do step = 1, steps
    call g(n, y, k(:, 1))
    call g(n, y + h/2*k(:, 1), k(:, 2))
    call g(n, y + h/2*k(:, 2), k(:, 3))
    call g(n, y + h*k(:, 3), k(:, 4))
    y = y + h/6*(k(:, 1) + 2*k(:, 2) + 2*k(:, 3) + k(:, 4))
  end do
end subroutine
