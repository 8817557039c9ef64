module strings
contains
  function greeting(side, name, code, said) result(text)
    character, intent(in) :: side
    character(*), intent(in) :: name
    character(4), intent(inout) :: code
    character(*), intent(out) :: said
    character(:), allocatable :: text
    said = side//code
    text = 'hello '//name
  end function

  function initials(words)
    character(*), intent(in) :: words(:)
    character(2) :: initials(size(words))
    initials = words
  end function
end module
