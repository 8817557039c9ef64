!> JavaScript from Fortran. A value lasts until the call from JavaScript that made it returns; js_keep makes it last.
!> What JavaScript throws comes out of that call, unless `stat` is given: it is then 1, and `errmsg` has the message.
module fbind_js
  use, intrinsic :: iso_c_binding
  use fbind_support, only: fbind_call_back, fbind_lend, fbind_strided
  use fbind_layout
  implicit none
  private
  public :: js_value, js, js_import, js_global, js_object, js_array, js_lend, js_keep, js_null

  integer, parameter :: operation_slot = BRIDGE_OPERATION + 1, catches_slot = BRIDGE_CATCHES + 1
  integer, parameter :: subject_slot = BRIDGE_SUBJECT + 1, text_slot = BRIDGE_TEXT + 1, data_slot = BRIDGE_DATA + 1

  !> Any JavaScript value; `undefined` to begin with.
  type :: js_value
    real(c_double), private :: tag = JS_TAG_UNDEFINED, payload = 0
  contains
    procedure, private :: get_property, get_element
    generic :: get => get_property, get_element
    procedure :: set => set_property
    procedure :: call => call_function
    procedure :: invoke => call_method
    procedure :: new => construct
    procedure :: is_nullish, as_real, as_integer, as_logical, as_string, as_reals
  end type

  type(js_value), parameter :: js_null = js_value(JS_TAG_NULL, 0)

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

  recursive function request(operation, subject, text, values, data, stat, errmsg) result(reply)
    integer(c_int), intent(in) :: operation
    type(js_value), intent(in), optional :: subject, values(:)
    character(*), intent(in), optional, target :: text
    type(*), optional, target :: data(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(js_value) :: reply
    real(c_double), target :: frame(BRIDGE_SLOTS)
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
    call fbind_call_back(BRIDGE, frame, BRIDGE_SLOTS)
    reply = js_value(frame(subject_slot), frame(subject_slot + 1))
    if (.not. present(stat)) return
    stat = int(frame(catches_slot))
    if (stat == 0) return
    if (present(errmsg)) errmsg = reply%as_string()
    reply = js_value()
  end function

  !> A Node module, found as `require` would find it from the working folder.
  type(js_value) function js_import(name, stat, errmsg)
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    js_import = request(OP_IMPORT, text=trim(name), stat=stat, errmsg=errmsg)
  end function

  type(js_value) function js_global(name)
    character(*), intent(in) :: name
    js_global = request(OP_GLOBAL, text=trim(name))
  end function

  type(js_value) function js_object()
    js_object = request(OP_OBJECT)
  end function

  type(js_value) function js_array(values)
    type(js_value), intent(in) :: values(:)
    js_array = request(OP_ARRAY, values=values)
  end function

  !> The same value, for as long as the package is loaded.
  type(js_value) function js_keep(value)
    type(js_value), intent(in) :: value
    js_keep = request(OP_KEEP, value)
  end function

  type(js_value) function get_property(self, name, stat, errmsg)
    class(js_value), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    get_property = request(OP_PROPERTY, self, trim(name), stat=stat, errmsg=errmsg)
  end function

  !> Counts from 0, as JavaScript does.
  type(js_value) function get_element(self, index, stat, errmsg)
    class(js_value), intent(in) :: self
    integer, intent(in) :: index
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    get_element = request(OP_ELEMENT, self, values=[js(index)], stat=stat, errmsg=errmsg)
  end function

  subroutine set_property(self, name, value, stat, errmsg)
    class(js_value), intent(in) :: self
    character(*), intent(in) :: name
    type(js_value), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(js_value) :: nothing
    nothing = request(OP_SET, self, trim(name), [value], stat=stat, errmsg=errmsg)
  end subroutine

  recursive type(js_value) function call_function(self, arguments, stat, errmsg) result(reply)
    class(js_value), intent(in) :: self
    type(js_value), intent(in), optional :: arguments(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    reply = request(OP_CALL, self, values=arguments, stat=stat, errmsg=errmsg)
  end function

  recursive type(js_value) function call_method(self, name, arguments, stat, errmsg) result(reply)
    class(js_value), intent(in) :: self
    character(*), intent(in) :: name
    type(js_value), intent(in), optional :: arguments(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    reply = request(OP_METHOD, self, trim(name), arguments, stat=stat, errmsg=errmsg)
  end function

  recursive type(js_value) function construct(self, arguments, stat, errmsg) result(reply)
    class(js_value), intent(in) :: self
    type(js_value), intent(in), optional :: arguments(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    reply = request(OP_NEW, self, values=arguments, stat=stat, errmsg=errmsg)
  end function

  !> Whether it is `undefined` or `null`.
  pure logical function is_nullish(self)
    class(js_value), intent(in) :: self
    is_nullish = self%tag < JS_TAG_BOOLEAN
  end function

  !> The number or boolean that an operation gives.
  real(c_double) function number_from(operation, subject)
    integer(c_int), intent(in) :: operation
    type(js_value), intent(in) :: subject
    type(js_value) :: reply
    reply = request(operation, subject)
    number_from = reply%payload
  end function

  real(c_double) function as_real(self)
    class(js_value), intent(in) :: self
    as_real = self%payload
    if (int(self%tag) /= JS_TAG_NUMBER) as_real = number_from(OP_REAL, self)
  end function

  integer function as_integer(self)
    class(js_value), intent(in) :: self
    as_integer = int(number_from(OP_INTEGER, self))
  end function

  logical function as_logical(self)
    class(js_value), intent(in) :: self
    as_logical = number_from(OP_LOGICAL, self) > 0
  end function

  recursive function as_string(self) result(text)
    class(js_value), intent(in) :: self
    character(:), allocatable :: text
    character(kind=c_char), allocatable, target :: bytes(:)
    type(js_value) :: nothing
    integer :: length
    length = int(number_from(OP_STRING_LENGTH, self))
    allocate (bytes(length))
    nothing = request(OP_STRING_TEXT, self, data=bytes)
    text = transfer(bytes, repeat(' ', length))
  end function

  !> The numbers of an array in any form, in column-major order.
  function as_reals(self) result(values)
    class(js_value), intent(in) :: self
    real(c_double), allocatable, target :: values(:)
    type(js_value) :: nothing
    integer(c_int64_t) :: count
    count = int(number_from(OP_ARRAY_SIZE, self), c_int64_t)
    allocate (values(count))
    nothing = request(OP_ARRAY_VALUES, self, data=values)
  end function

  pure type(js_value) function from_double(x)
    real(c_double), intent(in) :: x
    from_double = js_value(JS_TAG_NUMBER, x)
  end function

  pure type(js_value) function from_float(x)
    real(c_float), intent(in) :: x
    from_float = js_value(JS_TAG_NUMBER, x)
  end function

  pure type(js_value) function from_integer(x)
    integer, intent(in) :: x
    from_integer = js_value(JS_TAG_NUMBER, x)
  end function

  pure type(js_value) function from_logical(x)
    logical, intent(in) :: x
    from_logical = js_value(JS_TAG_BOOLEAN, merge(1, 0, x))
  end function

  type(js_value) function from_string(x)
    character(*), intent(in) :: x
    from_string = request(OP_STRING, text=x)
  end function

  ! The subject of a request about an array is the number of its element type.

  type(js_value) function from_doubles(x)
    real(c_double), intent(in) :: x(:)
    from_doubles = request(OP_COPY, js(0), data=x)
  end function

  type(js_value) function from_floats(x)
    real(c_float), intent(in) :: x(:)
    from_floats = request(OP_COPY, js(1), data=x)
  end function

  type(js_value) function from_integers(x)
    integer(c_int32_t), intent(in) :: x(:)
    from_integers = request(OP_COPY, js(2), data=x)
  end function

  type(js_value) function from_matrix(x)
    real(c_double), intent(in) :: x(:, :)
    from_matrix = request(OP_COPY, js(0), data=x)
  end function

  type(js_value) function lend_doubles(x)
    real(c_double), target :: x(..)
    lend_doubles = request(OP_LEND, js(0), data=x)
  end function

  type(js_value) function lend_floats(x)
    real(c_float), target :: x(..)
    lend_floats = request(OP_LEND, js(1), data=x)
  end function

  type(js_value) function lend_integers(x)
    integer(c_int32_t), target :: x(..)
    lend_integers = request(OP_LEND, js(2), data=x)
  end function
end module
