! What every contender calls. The bodies are tiny, so that the time is that of the call.

real(8) function add(a, b)
  real(8), intent(in) :: a, b
  add = a + b
end function

real(8) function dot(n, x, y)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n), y(n)
  dot = sum(x*y)
end function

subroutine twice(n, x, y)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n)
  real(8), intent(out) :: y(n)
  y = 2*x
end subroutine

! f2py cannot fill an intent(out) buffer of the caller's.
subroutine twice_into(n, x, y)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n)
  real(8), intent(inout) :: y(n)
  y = 2*x
end subroutine

subroutine negate(n, x)
  integer, intent(in) :: n
  real(8), intent(inout) :: x(n)
  x = -x
end subroutine

real(8) function corner(m, n, a)
  integer, intent(in) :: m, n
  real(8), intent(in) :: a(m, n)
  corner = a(1, n)
end function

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

real(8) function iterate(g, count)
  interface
    subroutine g(x, y)
      real(8), intent(in) :: x(8)
      real(8), intent(inout) :: y(8)
    end subroutine
  end interface
  integer, intent(in) :: count
  real(8) :: x(8), y(8)
  integer :: i
  y = 0
  do i = 1, count
    x = i
    call g(x, y)
  end do
  iterate = y(8)
end function
