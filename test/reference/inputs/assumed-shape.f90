module assumed
contains
  subroutine add_rows(a, total, anything)
    real(8), intent(in) :: a(:, :)
    real(8), intent(inout) :: total(:)
    integer, intent(in) :: anything(..)
    total = total + sum(a, 1) + rank(anything)
  end subroutine

  function grow(list) result(last)
    integer, allocatable, intent(inout) :: list(:)
    real(8), pointer :: last(:, :)
    list = [list, 0]
    last => null()
  end function
end module
