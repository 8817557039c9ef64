module unlimited
contains
  function same(value)
    class(*), intent(in) :: value
    class(*), allocatable :: same
    allocate (same, source=value)
  end function
end module
