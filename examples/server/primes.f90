!> How many primes there are below a limit, by the sieve of Eratosthenes.
integer function count_primes(below)
  !fbind threadsafe
  implicit none
  integer, intent(in) :: below
  logical(1), allocatable :: prime(:)
  integer :: p

  if (below < 2 .or. below > 1000000000) stop 'the limit must be from 2 to a billion'
  allocate (prime(2:below - 1), source=.true._1)
  do p = 2, int(sqrt(dble(below - 1)))
    if (prime(p)) prime(p*p::p) = .false.
  end do
  count_primes = count(prime)
end function
