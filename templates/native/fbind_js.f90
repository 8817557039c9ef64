!> JavaScript from Fortran. A value lasts until the call from JavaScript that made it returns; js_keep makes it last.
!> What JavaScript throws comes out of that call, unless `stat` is given: it is then 1, and `errmsg` has the message.
module fbind_js
  use, intrinsic :: iso_c_binding
  use fbind_support, only: fbind_call_back, fbind_lend, fbind_strided
  implicit none
  private
  public :: js_value, js, js_import, js_global, js_object, js_array, js_lend, js_keep, js_null

  ! The slots of a request, the tags of a value and the operations, as runtime/bridge.ts has them.
  integer(c_int), parameter :: bridge = -2, slots = 64
  integer, parameter :: operation_slot = 2, catches_slot = 3, subject_slot = 5, text_slot = 7, data_slot = 19
  enum, bind(c)
    enumerator :: undefined_tag, null_tag, boolean_tag, number_tag
  end enum
  enum, bind(c)
    enumerator :: import_op, global_op, property_op, element_op, set_op, call_op, method_op, new_op, string_op
    enumerator :: object_op, array_op, copy_op, lend_op, keep_op, real_op, integer_op, logical_op
    enumerator :: string_length_op, string_text_op, array_size_op, array_values_op
  end enum

  !> Any JavaScript value; `undefined` to begin with.
  type :: js_value
    real(c_double), private :: tag = undefined_tag, payload = 0
  contains
    procedure, private :: get_property, get_element
    generic :: get => get_property, get_element
    procedure :: set => set_property
    procedure :: call => call_function
    procedure :: invoke => call_method
    procedure :: new => construct
    procedure :: is_nullish, as_real, as_integer, as_logical, as_string, as_reals
  end type

  type(js_value), parameter :: js_null = js_value(null_tag, 0)

  !> A number, a boolean, a string, or a typed array that is a copy.
  interface js
    module procedure from_double, from_float, from_integer, from_logical, from_string
    module procedure from_doubles, from_floats, from_integers, from_matrix
  end interface

  !> The array itself, which should be a `target`. JavaScript has it during each call that it is an argument of.
  interface js_lend
    module procedure lend_doubles, lend_floats, lend_integers
  end interface

contains

  recursive function request(operation, subject, text, values, data, stat, errmsg) result(answer)
    integer(c_int), intent(in) :: operation
    type(js_value), intent(in), optional :: subject, values(:)
    character(*), intent(in), optional, target :: text
    type(*), optional, target :: data(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(js_value) :: answer
    real(c_double), target :: frame(slots)
    real(c_double), allocatable, target :: pairs(:)
    integer :: i

    frame = 0
    frame(operation_slot) = operation
    if (present(stat)) frame(catches_slot) = 1
    if (present(subject)) frame(subject_slot:subject_slot + 1) = [subject%tag, subject%payload]
    if (present(text)) call fbind_lend(text, frame(text_slot), fbind_strided)
    if (present(data)) call fbind_lend(data, frame(data_slot), fbind_strided)
    if (present(values)) then
      pairs = [(values(i)%tag, values(i)%payload, i=1, size(values))]
      call fbind_lend(pairs, frame(data_slot), fbind_strided)
    end if
    call fbind_call_back(bridge, frame, slots)
    answer = js_value(frame(subject_slot), frame(subject_slot + 1))
    if (.not. present(stat)) return
    stat = int(frame(catches_slot))
    if (stat == 0) return
    if (present(errmsg)) errmsg = answer%as_string()
    answer = js_value()
  end function

  !> A Node module, found as `require` would find it from the working folder.
  type(js_value) function js_import(name, stat, errmsg)
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    js_import = request(import_op, text=trim(name), stat=stat, errmsg=errmsg)
  end function

  type(js_value) function js_global(name)
    character(*), intent(in) :: name
    js_global = request(global_op, text=trim(name))
  end function

  type(js_value) function js_object()
    js_object = request(object_op)
  end function

  type(js_value) function js_array(values)
    type(js_value), intent(in) :: values(:)
    js_array = request(array_op, values=values)
  end function

  !> The same value, for as long as the package is loaded.
  type(js_value) function js_keep(value)
    type(js_value), intent(in) :: value
    js_keep = request(keep_op, value)
  end function

  type(js_value) function get_property(self, name, stat, errmsg)
    class(js_value), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    get_property = request(property_op, self, trim(name), stat=stat, errmsg=errmsg)
  end function

  !> Counts from 0, as JavaScript does.
  type(js_value) function get_element(self, index, stat, errmsg)
    class(js_value), intent(in) :: self
    integer, intent(in) :: index
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    get_element = request(element_op, self, values=[js(index)], stat=stat, errmsg=errmsg)
  end function

  subroutine set_property(self, name, value, stat, errmsg)
    class(js_value), intent(in) :: self
    character(*), intent(in) :: name
    type(js_value), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(js_value) :: nothing
    nothing = request(set_op, self, trim(name), [value], stat=stat, errmsg=errmsg)
  end subroutine

  recursive type(js_value) function call_function(self, arguments, stat, errmsg) result(answer)
    class(js_value), intent(in) :: self
    type(js_value), intent(in), optional :: arguments(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    answer = request(call_op, self, values=arguments, stat=stat, errmsg=errmsg)
  end function

  recursive type(js_value) function call_method(self, name, arguments, stat, errmsg) result(answer)
    class(js_value), intent(in) :: self
    character(*), intent(in) :: name
    type(js_value), intent(in), optional :: arguments(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    answer = request(method_op, self, trim(name), arguments, stat=stat, errmsg=errmsg)
  end function

  recursive type(js_value) function construct(self, arguments, stat, errmsg) result(answer)
    class(js_value), intent(in) :: self
    type(js_value), intent(in), optional :: arguments(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    answer = request(new_op, self, values=arguments, stat=stat, errmsg=errmsg)
  end function

  !> Whether it is `undefined` or `null`.
  pure logical function is_nullish(self)
    class(js_value), intent(in) :: self
    is_nullish = self%tag < boolean_tag
  end function

  !> The number or boolean that an operation gives.
  real(c_double) function ask(operation, subject)
    integer(c_int), intent(in) :: operation
    type(js_value), intent(in) :: subject
    type(js_value) :: answer
    answer = request(operation, subject)
    ask = answer%payload
  end function

  real(c_double) function as_real(self)
    class(js_value), intent(in) :: self
    as_real = self%payload
    if (int(self%tag) /= number_tag) as_real = ask(real_op, self)
  end function

  integer function as_integer(self)
    class(js_value), intent(in) :: self
    as_integer = int(ask(integer_op, self))
  end function

  logical function as_logical(self)
    class(js_value), intent(in) :: self
    as_logical = ask(logical_op, self) > 0
  end function

  recursive function as_string(self) result(text)
    class(js_value), intent(in) :: self
    character(:), allocatable :: text
    character(kind=c_char), allocatable, target :: bytes(:)
    type(js_value) :: nothing
    integer :: length
    length = int(ask(string_length_op, self))
    allocate (bytes(length))
    nothing = request(string_text_op, self, data=bytes)
    text = transfer(bytes, repeat(' ', length))
  end function

  !> The numbers of an array in any form, in column-major order.
  function as_reals(self) result(values)
    class(js_value), intent(in) :: self
    real(c_double), allocatable, target :: values(:)
    type(js_value) :: nothing
    integer(c_int64_t) :: count
    count = int(ask(array_size_op, self), c_int64_t)
    allocate (values(count))
    nothing = request(array_values_op, self, data=values)
  end function

  pure type(js_value) function from_double(x)
    real(c_double), intent(in) :: x
    from_double = js_value(number_tag, x)
  end function

  pure type(js_value) function from_float(x)
    real(c_float), intent(in) :: x
    from_float = js_value(number_tag, x)
  end function

  pure type(js_value) function from_integer(x)
    integer, intent(in) :: x
    from_integer = js_value(number_tag, x)
  end function

  pure type(js_value) function from_logical(x)
    logical, intent(in) :: x
    from_logical = js_value(boolean_tag, merge(1, 0, x))
  end function

  type(js_value) function from_string(x)
    character(*), intent(in) :: x
    from_string = request(string_op, text=x)
  end function

  ! The subject of a request about an array is the number of its element type.

  type(js_value) function from_doubles(x)
    real(c_double), intent(in) :: x(:)
    from_doubles = request(copy_op, js(0), data=x)
  end function

  type(js_value) function from_floats(x)
    real(c_float), intent(in) :: x(:)
    from_floats = request(copy_op, js(1), data=x)
  end function

  type(js_value) function from_integers(x)
    integer(c_int32_t), intent(in) :: x(:)
    from_integers = request(copy_op, js(2), data=x)
  end function

  type(js_value) function from_matrix(x)
    real(c_double), intent(in) :: x(:, :)
    from_matrix = request(copy_op, js(0), data=x)
  end function

  type(js_value) function lend_doubles(x)
    real(c_double), target :: x(..)
    lend_doubles = request(lend_op, js(0), data=x)
  end function

  type(js_value) function lend_floats(x)
    real(c_float), target :: x(..)
    lend_floats = request(lend_op, js(1), data=x)
  end function

  type(js_value) function lend_integers(x)
    integer(c_int32_t), target :: x(..)
    lend_integers = request(lend_op, js(2), data=x)
  end function
end module
