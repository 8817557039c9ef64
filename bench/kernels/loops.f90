! Work whose time is the compiler's, for both back ends.
real(8) function add(a, b)
  real(8), intent(in) :: a, b
  add = a + b
end function

! Sweeps of the heat equation over a ramp, which they leave as it is. Gives the value in the middle.
real(8) function relax(n, sweeps)
  integer, intent(in) :: n, sweeps
  real(8), allocatable :: u(:, :), v(:, :)
  integer :: i, j, sweep
  allocate (u(n, n))
  do j = 1, n
    do i = 1, n
      u(i, j) = i + j
    end do
  end do
  v = u
  do sweep = 1, sweeps/2
    call step(n, u, v)
    call step(n, v, u)
  end do
  relax = u(n/2, n/2)
end function

subroutine step(n, u, v)
  integer, intent(in) :: n
  real(8), intent(in) :: u(n, n)
  real(8), intent(inout) :: v(n, n)
  integer :: i, j
  do j = 2, n - 1
    do i = 2, n - 1
      v(i, j) = 0.25d0*(u(i - 1, j) + u(i + 1, j) + u(i, j - 1) + u(i, j + 1))
    end do
  end do
end subroutine

subroutine multiply(n, a, b, c)
  integer, intent(in) :: n
  real(8), intent(in) :: a(n, n), b(n, n)
  real(8), intent(inout) :: c(n, n)
  integer :: i, j, k
  do j = 1, n
    c(:, j) = 0
    do k = 1, n
      do i = 1, n
        c(i, j) = c(i, j) + a(i, k)*b(k, j)
      end do
    end do
  end do
end subroutine

subroutine by_matmul(n, a, b, c)
  integer, intent(in) :: n
  real(8), intent(in) :: a(n, n), b(n, n)
  real(8), intent(inout) :: c(n, n)
  c = matmul(a, b)
end subroutine

real(8) function sines(n)
  integer, intent(in) :: n
  integer :: i
  sines = 0
  do i = 1, n
    sines = sines + sin(i*1d-3)
  end do
end function
