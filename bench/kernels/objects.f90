module objects
  implicit none
  type :: point
    real(8) :: x = 1.5d0
  contains
    procedure :: shifted
  end type
contains
  real(8) function shifted(self, by)
    class(point), intent(in) :: self
    real(8), intent(in) :: by
    shifted = self%x + by
  end function
end module
