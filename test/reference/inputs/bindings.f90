module bindings
  private
  public :: shape, square, copy_of
  type, abstract :: shape
  contains
    procedure(measure), deferred :: area
  end type
  abstract interface
    real(8) function measure(self)
      import
      class(shape), intent(in) :: self
    end function
  end interface
  type, extends(shape) :: square
    real(8), private :: side = 1
  contains
    procedure :: area
    procedure, nopass :: corners
    final :: forget
  end type
  interface square
    module procedure with_side
  end interface
contains
  type(square) function with_side(side)
    real(8), intent(in) :: side
    with_side%side = side
  end function

  real(8) function area(self)
    class(square), intent(in) :: self
    area = self%side**2
  end function

  integer function corners()
    corners = 4
  end function

  subroutine forget(self)
    type(square), intent(inout) :: self
  end subroutine

  function copy_of(old) result(new)
    class(shape), intent(in) :: old
    class(shape), allocatable :: new
    allocate (new, source=old)
  end function
end module
