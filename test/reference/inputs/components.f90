module components
  type, bind(c) :: point
    real(8) :: x = 0
  end type
  type :: path
    character(:), allocatable :: name
    real(8), allocatable :: lengths(:)
    type(point) :: ends(2)
    type(path), pointer :: next => null()
  end type
contains
  type(point) function middle(points)
    type(point), intent(in) :: points(:)
    middle%x = sum(points%x)/size(points)
  end function
end module
