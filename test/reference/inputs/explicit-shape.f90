subroutine twice(n, x, y)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n)
  real(8), intent(out) :: y(n)
  y = 2*x
end subroutine

subroutine mark(m, n, a, lda, z, mask)
  integer, intent(in) :: m, n, lda
  real, intent(inout) :: a(lda, *)
  complex(8), intent(in) :: z(0:n)
  logical, intent(out) :: mask(m, 2*n + 1)
  mask = a(1, 1) > z(0)%re
end subroutine
