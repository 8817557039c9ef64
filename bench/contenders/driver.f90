! The kernels called from Fortran. Prints nanoseconds for each piece of work, as JSON.
program driver
  implicit none
  integer, parameter :: large = 10000000, batch = 2000
  real(8), allocatable :: x(:), y(:)
  real(8) :: in_place, into_buffer, start
  integer :: round, i

  allocate (x(large), y(1000), source=1d0)
  in_place = huge(1d0)
  into_buffer = huge(1d0)
  do round = 1, 40
    start = now()
    call negate(large, x)
    in_place = min(in_place, now() - start)
    start = now()
    do i = 1, batch
      call twice_into(1000, x, y)
    end do
    into_buffer = min(into_buffer, (now() - start)/batch)
  end do
  if (x(large) /= 1 .or. y(1000) /= 2) error stop 'wrong result'
  print '(a, f0.1, a, f0.1, a)', '{"inPlace": ', in_place, ', "intoBuffer": ', into_buffer, '}'

contains

  real(8) function now()
    integer(8) :: count, rate
    call system_clock(count, rate)
    now = count*(1d9/rate)
  end function
end program
