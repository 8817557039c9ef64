module model
  integer, parameter :: levels = 3
  real(8), parameter :: weights(2) = [0.25d0, 0.75d0]
  enum, bind(c)
    enumerator :: calm = 1, stormy
  end enum
  integer :: step = 0
  logical, protected :: ready = .false.
  character(8) :: title = 'none'
  real(8) :: grid(levels, 2)
  real(8), allocatable :: heat(:)
  integer, pointer :: chosen(:) => null()
end module
