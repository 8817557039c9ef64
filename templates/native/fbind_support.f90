!> What generated shims need from the runtime. A record is a run of slots in a call frame.
module fbind_support
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: compiler_version
  use fbind_layout, only: ITEM, RANK, AXES, OBJECT_SLOTS, KNOWN_WHOLE, KNOWN_NULLABLE, LAST_ENTERED, &
                          KNOWN_TEXT, KNOWN_PADDED
  implicit none
  private :: compiler_version, address_slot, item_slot, axes_slot, rank_slot
  private :: ITEM, RANK, AXES, OBJECT_SLOTS, KNOWN_WHOLE, KNOWN_NULLABLE, LAST_ENTERED
  private :: KNOWN_TEXT, KNOWN_PADDED

  integer, parameter :: address_slot = 1, item_slot = ITEM + 1, rank_slot = RANK + 1, axes_slot = AXES + 1

  !> What is known of a value: whether it lies in one piece, and whether it may be unallocated or disassociated.
  integer(c_int), parameter :: fbind_strided = 0, fbind_whole = KNOWN_WHOLE, fbind_nullable = KNOWN_NULLABLE

  !> Whether it is a string, and whether its trailing blanks are padding.
  integer(c_int), parameter :: fbind_text = KNOWN_TEXT, fbind_padded = KNOWN_PADDED

  !> In place of a callback's number: that of the stub through which the trampoline was entered.
  integer(c_int), parameter :: fbind_entered_callback = LAST_ENTERED

  !> MinGW's version has no dot, as in 12-win32.
  logical, parameter :: fbind_before_gfortran_13 = &
                        any(index(compiler_version(), ['GCC version 10', 'GCC version 11', 'GCC version 12']) == 1)

  !> Stands in an interface for a bound that cannot be written outside its own module.
  integer :: fbind_unknown = 1

  interface
    !> Where the elements of an array that JavaScript passed are; null if it passed none.
    type(c_ptr) function fbind_data(record) bind(c)
      import
      real(c_double), intent(in) :: record(*)
    end function

    !> Where an object is.
    type(c_ptr) function fbind_address(record) bind(c)
      import
      real(c_double), intent(in) :: record(*)
    end function

    subroutine fbind_give(value, record, known) bind(c)
      import
      type(*), intent(in), optional :: value(..)
      real(c_double) :: record(*)
      integer(c_int), value :: known
    end subroutine

    subroutine fbind_give_null(record) bind(c)
      import
      real(c_double) :: record(*)
    end subroutine

    subroutine fbind_show(value, record, known) bind(c)
      import
      type(*), intent(in), target :: value(..)
      real(c_double) :: record(*)
      integer(c_int), value :: known
    end subroutine

    subroutine fbind_lend(value, record, known) bind(c)
      import
      type(*), target, optional :: value(..)
      real(c_double) :: record(*)
      integer(c_int), value :: known
    end subroutine

    subroutine fbind_lend_packed(value, rank, extents, item, record, snapshot) bind(c)
      import
      type(*), target :: value(*)
      integer(c_int), value :: rank, item
      integer(c_int64_t), intent(in) :: extents(*)
      real(c_double) :: record(*)
      real(c_double), optional :: snapshot(*)
    end subroutine

    subroutine fbind_take_back(value, size, item, record, snapshot) bind(c)
      import
      type(*) :: value(*)
      integer(c_int64_t), value :: size
      integer(c_int), value :: item
      real(c_double), intent(in) :: record(*), snapshot(*)
    end subroutine

    subroutine fbind_receive(value, record) bind(c)
      import
      type(*) :: value(..)
      real(c_double) :: record(*)
    end subroutine

    subroutine fbind_measure(record) bind(c)
      import
      real(c_double) :: record(*)
    end subroutine

    subroutine fbind_note(box, bits, kind, record) bind(c)
      import
      type(c_ptr), value :: box
      integer(c_int64_t), value :: bits
      integer(c_int), value :: kind
      real(c_double) :: record(*)
    end subroutine

    subroutine fbind_open(box, record) bind(c)
      import
      type(c_ptr), value :: box
      real(c_double), intent(in) :: record(*)
    end subroutine

    type(c_ptr) function fbind_new(blank, bits, count) bind(c)
      import
      type(c_ptr), value :: blank
      integer(c_int64_t), value :: bits, count
    end function

    type(c_ptr) function fbind_box() bind(c, name='fbind_call_box')
      import
    end function

    subroutine fbind_hand_over(record, rank, how) bind(c)
      import
      real(c_double) :: record(*)
      integer(c_int), value :: rank, how
    end subroutine

    subroutine fbind_refuse(message) bind(c)
      import
      character(kind=c_char), intent(in) :: message(*)
    end subroutine

    type(c_ptr) function fbind_gather(record) bind(c)
      import
      real(c_double) :: record(*)
    end function

    subroutine fbind_rebase(box, record) bind(c)
      import
      type(c_ptr), value :: box
      real(c_double) :: record(*)
    end subroutine

    subroutine fbind_free_block(address) bind(c)
      import
      real(c_double), intent(in) :: address
    end subroutine

    real(c_double) function fbind_procedure_number(procedure) bind(c)
      import
      type(c_funptr), value :: procedure
    end function

    integer(c_int) function fbind_external_callback(index, name) bind(c)
      import
      integer(c_int), value :: index
      character(kind=c_char), intent(in) :: name(*)
    end function

    type(c_ptr) function fbind_frame(own) bind(c)
      import
      real(c_double), target :: own(*)
    end function

    subroutine fbind_call_back(callback, frame, slots) bind(c)
      import
      integer(c_int), value :: callback, slots
      real(c_double) :: frame(*)
    end subroutine
  end interface

contains

  logical function fbind_has_data(record)
    real(c_double), intent(in) :: record(*)
    fbind_has_data = transfer(record(address_slot), 0_c_int64_t) /= 0
  end function

  logical function fbind_is_set(slot)
    real(c_double), intent(in) :: slot
    fbind_is_set = abs(slot) > 0
  end function

  pure integer(c_int64_t) function fbind_extent(record, axis)
    real(c_double), intent(in) :: record(*)
    integer(c_int), intent(in) :: axis
    fbind_extent = int(record(axes_slot + 2*(axis - 1)), c_int64_t)
  end function

  pure integer(c_int64_t) function fbind_count(record)
    real(c_double), intent(in) :: record(*)
    integer(c_int) :: axis
    fbind_count = product([(fbind_extent(record, axis), axis=1, int(record(rank_slot)))])
  end function

  !> The bytes of one element.
  pure integer(c_int64_t) function fbind_item(record)
    real(c_double), intent(in) :: record(*)
    fbind_item = int(record(item_slot), c_int64_t)
  end function

  !> Starts the record of an array of objects.
  subroutine fbind_set_shape(record, extents)
    real(c_double) :: record(*)
    integer(c_int64_t), intent(in) :: extents(:)
    integer :: axis
    record(1:OBJECT_SLOTS) = 0
    record(OBJECT_SLOTS + address_slot) = 1
    record(OBJECT_SLOTS + rank_slot) = size(extents)
    do axis = 1, size(extents)
      record(OBJECT_SLOTS + axes_slot + 2*(axis - 1)) = real(extents(axis), c_double)
      record(OBJECT_SLOTS + axes_slot + 2*axis - 1) = 0
    end do
  end subroutine

  subroutine fbind_set_stride(record, axis, neighbour)
    real(c_double) :: record(*)
    integer(c_int), intent(in) :: axis
    real(c_double), intent(in) :: neighbour(OBJECT_SLOTS)
    record(OBJECT_SLOTS + axes_slot + 2*axis - 1) = neighbour(address_slot) - record(address_slot)
  end subroutine

  subroutine fbind_open_unit(unit, path, action, status, form, access, position) bind(c)
    real(c_double), intent(out) :: unit
    real(c_double), intent(in) :: path(*), action(*), status(*), form(*), access(*), position(*)
    integer :: number
    if (fbind_item(action) == 0) then
      open (newunit=number, file=text(path), status=text(status), form=text(form), access=text(access), &
            position=text(position))
    else
      open (newunit=number, file=text(path), status=text(status), form=text(form), access=text(access), &
            position=text(position), action=text(action))
    end if
    unit = number
  contains
    function text(record)
      real(c_double), intent(in) :: record(*)
      character(len=fbind_item(record)) :: text
      character(len=fbind_item(record)), pointer :: given
      call c_f_pointer(fbind_data(record), given)
      text = given
    end function
  end subroutine

  logical(c_bool) function fbind_move_stream(unit, offset) bind(c)
    integer(c_int32_t), value :: unit
    integer(c_int64_t), value :: offset
    character(16) :: access, form
    inquire (unit, access=access, form=form)
    fbind_move_stream = access == 'STREAM'
    if (.not. fbind_move_stream) return
    if (form == 'FORMATTED') then
      write (unit, '()', advance='no', pos=offset + 1)
    else
      write (unit, pos=offset + 1)
    end if
  end function

  subroutine fbind_close_unit(unit) bind(c)
    real(c_double), intent(in) :: unit
    close (int(unit))
  end subroutine
end module
