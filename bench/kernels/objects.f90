module objects
  implicit none

  type :: point
    real(8) :: x = 1.5d0
    real(8) :: y = 0
    real(8) :: history(16) = 2.5d0
  contains
    procedure :: shifted
  end type

  type :: layer
    real(8), allocatable :: weights(:, :)
  contains
    procedure :: connect
    procedure :: forward
  end type
contains
  function shifted(self, by) result(x)
    class(point), intent(in) :: self
    real(8), intent(in) :: by
    real(8) :: x
    x = self%x + by
  end function

  function gap(a, b) result(distance)
    type(point), intent(in) :: a, b
    real(8) :: distance
    distance = a%x - b%x
  end function

  subroutine connect(self, inputs, outputs)
    class(layer), intent(inout) :: self
    integer, intent(in) :: inputs, outputs
    integer :: i, j
    self%weights = reshape([((1d0/(i + j), i=1, outputs), j=1, inputs)], [outputs, inputs])
  end subroutine

  subroutine forward(self, x, y)
    class(layer), intent(in) :: self
    real(8), intent(in) :: x(:)
    real(8), intent(inout) :: y(:)
    integer :: j
    y = 0
    do j = 1, size(x)
      y = y + self%weights(:, j)*x(j)
    end do
    y = y/(1 + abs(y))
  end subroutine
end module
