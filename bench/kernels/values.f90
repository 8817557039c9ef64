! What fbind and f2py both wrap as it stands. The bodies are tiny, so that the time is that of the call.

real(8) function add(a, b)
  real(8), intent(in) :: a, b
  add = a + b
end function

subroutine powers(x, square, cube, fourth)
  real(8), intent(in) :: x
  real(8), intent(out) :: square, cube, fourth
  square = x**2
  cube = x**3
  fourth = x**4
end subroutine

subroutine rotated(z, w)
  complex(8), intent(in) :: z
  complex(8), intent(out) :: w
  w = z*(0, 1)
end subroutine

integer function letters(text)
  character(*), intent(in) :: text
  letters = len_trim(text)
end function

subroutine greeting(text)
  character(16), intent(out) :: text
  text = 'hello world'
end subroutine

real(8) function dot(n, x, y)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n), y(n)
  dot = sum(x*y)
end function

real(8) function energy(n, z)
  integer, intent(in) :: n
  complex(8), intent(in) :: z(n)
  energy = sum(real(z)**2 + aimag(z)**2)
end function

real(4) function weighted(n, counts, weights, base, negative)
  integer, intent(in) :: n, counts(n)
  real(4), intent(in) :: weights(n)
  integer(8), intent(in) :: base
  logical, intent(in) :: negative
  weighted = merge(-1, 1, negative)*(base + sum(counts*weights))
end function

integer(8) function largest(n, k)
  integer, intent(in) :: n
  integer(8), intent(in) :: k(n)
  largest = maxval(k)
end function

integer function how_many(n, mask)
  integer, intent(in) :: n
  logical, intent(in) :: mask(n)
  how_many = count(mask)
end function

subroutine above(n, x, mask)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n)
  logical, intent(out) :: mask(n)
  mask = x > 4
end subroutine

integer function longest(n, words)
  integer, intent(in) :: n
  character(8), intent(in) :: words(n)
  longest = maxval(len_trim(words))
end function

subroutine conjugated(n, z, w)
  integer, intent(in) :: n
  complex(8), intent(in) :: z(n)
  complex(8), intent(out) :: w(n)
  w = conjg(z)
end subroutine

subroutine split(n, x, whole, rest, info)
  integer, intent(in) :: n
  real(8), intent(in) :: x(n)
  integer, intent(out) :: whole(n), info
  real(8), intent(out) :: rest(n)
  whole = int(x/2)
  rest = x - 2*whole
  info = 0
end subroutine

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

subroutine magnitudes(n, x)
  integer, intent(in) :: n
  real(8), intent(inout) :: x(n)
  x = abs(x)
end subroutine

real(8) function corner(m, n, a)
  integer, intent(in) :: m, n
  real(8), intent(in) :: a(m, n)
  corner = a(1, n)
end function

real(8) function edge(l, m, n, a)
  integer, intent(in) :: l, m, n
  real(8), intent(in) :: a(l, m, n)
  edge = a(l, 1, n)
end function

subroutine apply(a, x, y)
  real(8), intent(in) :: a(3, 3), x(3)
  real(8), intent(out) :: y(3)
  y = matmul(a, x)
end subroutine

subroutine transposed(n, a, b)
  integer, intent(in) :: n
  real(8), intent(in) :: a(n, n)
  real(8), intent(out) :: b(n, n)
  b = transpose(a)
end subroutine

subroutine gemv(trans, m, n, a, lda, x, y)
  character, intent(in) :: trans
  integer, intent(in) :: m, n, lda
  real(8), intent(in) :: a(lda, *), x(*)
  real(8), intent(inout) :: y(*)
  if (trans == 'N') then
    y(:m) = matmul(a(:m, :n), x(:n))
  else
    y(:n) = matmul(x(:m), a(:m, :n))
  end if
end subroutine

! LAPACK's dgesv, with its own arguments and their intents.
subroutine gesv(n, nrhs, a, lda, ipiv, b, ldb, info)
  integer, intent(in) :: n, nrhs, lda, ldb
  real(8), intent(inout) :: a(lda, *), b(ldb, *)
  integer, intent(inout) :: ipiv(*)
  integer, intent(out) :: info
  call dgesv(n, nrhs, a, lda, ipiv, b, ldb, info)
end subroutine

module modern
  implicit none
  real(8) :: level = 1.5d0, setting = 0, grid(100) = 2.5d0
  real(8), allocatable :: field(:, :)
contains
  subroutine total(x, s)
    real(8), intent(in) :: x(:)
    real(8), intent(out) :: s
    s = sum(x)
  end subroutine

  subroutine top_row(a, s)
    real(8), intent(in) :: a(:, :)
    real(8), intent(out) :: s
    s = sum(a(1, :))
  end subroutine

  subroutine copy_corner(a, b)
    real(8), intent(in) :: a(:, :)
    real(8), intent(inout) :: b(:, :)
    b(1, 1) = a(size(a, 1), 1)
  end subroutine

  ! f2py passes 0 for an argument that was left out, which comes to the same here.
  subroutine raised(x, y, by)
    real(8), intent(in) :: x
    real(8), intent(out) :: y
    real(8), intent(in), optional :: by
    y = x
    if (present(by)) y = y + by
  end subroutine

  elemental function doubled(x) result(y)
    real(8), intent(in) :: x
    real(8) :: y
    y = 2*x
  end function
end module
