subroutine nothing()
end subroutine

! Its time goes into arithmetic, so two calls only overlap on two cores.
real(8) function harmonic(terms)
  !fbind threadsafe
  integer, intent(in) :: terms
  integer :: i
  harmonic = 0
  do i = 1, terms
    harmonic = harmonic + 1d0/i
  end do
end function
