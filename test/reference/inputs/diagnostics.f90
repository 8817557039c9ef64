module diagnostics
  private :: as_number, as_text
  interface look_up
    module procedure as_number, as_text
  end interface
contains
  subroutine as_number(value)
    real(8), intent(out) :: value
    value = 1
  end subroutine

  subroutine as_text(value)
    character(3), intent(out) :: value
    value = 'one'
  end subroutine

  subroutine no_intent(count)
    count = count + 1
  end subroutine

  subroutine never_called(f)
    external :: f
  end subroutine

  subroutine on_images(x)
    real :: x[*]
  end subroutine
end module
