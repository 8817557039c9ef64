module generics
  implicit none
  interface norm
    module procedure norm_integer, norm_single, norm_double, norm_singles, norm_doubles, norm_matrix, norm_pair
  end interface
contains
  integer function norm_integer(x)
    integer, intent(in) :: x
    norm_integer = abs(x)
  end function

  real(4) function norm_single(x)
    real(4), intent(in) :: x
    norm_single = abs(x)
  end function

  real(8) function norm_double(x)
    real(8), intent(in) :: x
    norm_double = abs(x)
  end function

  real(8) function norm_pair(x, y, weight)
    real(8), intent(in) :: x, y
    real(8), intent(in), optional :: weight
    norm_pair = abs(x) + abs(y)
    if (present(weight)) norm_pair = weight*norm_pair
  end function

  real(4) function norm_singles(x)
    real(4), intent(in) :: x(:)
    norm_singles = sum(abs(x))
  end function

  real(8) function norm_doubles(x)
    real(8), intent(in) :: x(:)
    norm_doubles = sum(abs(x))
  end function

  real(8) function norm_matrix(x)
    real(8), intent(in) :: x(:, :)
    norm_matrix = sum(abs(x))
  end function
end module
