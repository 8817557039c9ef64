module optionals
contains
  subroutine step(x, tol, label, weights, stat, trace)
    real(8), intent(inout) :: x
    real(8), intent(in), optional :: tol, weights(:)
    character(*), intent(in), optional :: label
    integer, intent(out), optional :: stat
    real(8), intent(out), optional :: trace(3)
    if (present(stat)) stat = 0
    if (present(trace)) trace = x
  end subroutine
end module
