!> A little of everything that a package can export.
module garden
  use, intrinsic :: iso_c_binding, only: c_ptr, c_loc
  implicit none
  private :: sum_of_reals, sum_of_integers, joined
  integer, parameter :: dp = kind(1d0)
  enum, bind(c)
    enumerator :: spring = 1, summer
  end enum
  integer, target :: day = 0
  character(8) :: keeper = 'nobody'
  real(dp) :: grid(2, 3) = 0
  real(dp), allocatable :: rain(:)

  type :: point
    real(dp) :: x = 0, y = 0
  end type
  type, abstract :: bed
    type(point) :: corner
  contains
    procedure(measure), deferred :: area
  end type
  type, extends(bed) :: square_bed
    real(dp) :: side = 1
    integer, allocatable :: rows(:)
  contains
    procedure :: area
    procedure, nopass :: corners
  end type

  abstract interface
    real(dp) function measure(self)
      import
      class(bed), intent(in) :: self
    end function
    subroutine field(n, y, slope)
      import
      integer, intent(in) :: n
      real(dp), intent(in) :: y(n)
      real(dp), intent(out) :: slope(n)
    end subroutine
  end interface
  interface square_bed
    module procedure with_side
  end interface
  interface total
    module procedure sum_of_reals, sum_of_integers
  end interface
  interface operator(+)
    module procedure joined
  end interface
contains
  type(square_bed) function with_side(side)
    real(dp), intent(in) :: side
    with_side%side = side
  end function

  real(dp) function area(self)
    class(square_bed), intent(in) :: self
    area = self%side**2
  end function

  integer function corners()
    corners = 4
  end function

  function copy_of(old) result(new)
    class(bed), intent(in) :: old
    class(bed), allocatable :: new
    allocate (new, source=old)
  end function

  subroutine point_move_by(self, step)
    type(point), intent(inout) :: self
    real(dp), intent(in) :: step
    self%x = self%x + step
  end subroutine

  type(point) function joined(a, b)
    type(point), intent(in) :: a, b
    joined = point(a%x + b%x, a%y + b%y)
  end function

  real(dp) function sum_of_reals(x)
    real(dp), intent(in) :: x(:)
    sum_of_reals = sum(x)
  end function

  integer(8) function sum_of_integers(x)
    integer, intent(in) :: x(:)
    sum_of_integers = sum(x)
  end function

  !> The product of a matrix and a vector.
  subroutine apply(m, n, a, x, y, scale, norm)
    integer, intent(in) :: m, n
    real(dp), intent(in) :: a(m, n), x(n)
    real(dp), intent(out) :: y(m)
    real(dp), intent(in), optional :: scale
    real(dp), intent(out), optional :: norm
    y = matmul(a, x)
    if (present(scale)) y = scale*y
    if (present(norm)) norm = norm2(y)
  end subroutine

  function outer(x, y)
    real, intent(in) :: x(:), y(:)
    real :: outer(size(x), size(y))
    outer = spread(x, 2, size(y))*spread(y, 1, size(x))
  end function

  elemental real(dp) function cube(x)
    real(dp), intent(in) :: x
    cube = x**3
  end function

  function describe(z, name, is_real, count) result(text)
    complex(dp), intent(inout) :: z
    character(*), intent(in) :: name
    logical, intent(out) :: is_real
    integer, intent(inout) :: count
    character(:), allocatable :: text
    is_real = z%im == 0
    z = conjg(z)
    count = count + 1
    text = 'dear '//name
  end function

  subroutine euler(f, y, h)
    procedure(field) :: f
    real(dp), intent(inout) :: y(:)
    real(dp), intent(in) :: h
    real(dp) :: slope(size(y))
    call f(size(y), y, slope)
    y = y + h*slope
  end subroutine

  type(c_ptr) function place_of_day()
    place_of_day = c_loc(day)
  end function

  subroutine give_up()
    error stop 3
  end subroutine
end module
