! What C cannot check. Each check returns its complaint, or blanks; an absent argument passes.

!> Keeps the first complaint in the context, and returns the status so far.
integer function checked(context, faults) result(status)
    type(polymap_context), intent(inout) :: context
    character(FAULT_LENGTH), intent(in) :: faults(:)
    integer :: i
    context%fault = ''
    status = POLYMAP_OK
    do i = 1, size(faults)
        if (faults(i) == '') cycle
        context%fault = faults(i)
        status = POLYMAP_EINVAL
        return
    end do
end function

!> Whether a handle holds an object: it has been made, and not freed since.
elemental logical function polymap_is_made(object)
    class(handle), intent(in) :: object
    polymap_is_made = c_associated(object%c)
end function

character(FAULT_LENGTH) function live(name, object) result(fault)
    character(*), intent(in) :: name
    class(handle), intent(in) :: object
    fault = ''
    if (.not. polymap_is_made(object)) fault = name//' has been freed, or was never made'
end function

character(FAULT_LENGTH) function live_options(options) result(fault)
    type(polymap_options), intent(in), optional :: options
    fault = ''
    if (present(options)) fault = live('options', options)
end function

character(FAULT_LENGTH) function within(name, value, lowest, highest) result(fault)
    character(*), intent(in) :: name
    integer, intent(in) :: value, lowest, highest
    fault = ''
    if (value >= lowest .and. value <= highest) return
    write (fault, '(a, " is ", i0, ", but must be from ", i0, " to ", i0)') &
        name, value, lowest, highest
end function

character(FAULT_LENGTH) function shaped(name, actual, wanted) result(fault)
    character(*), intent(in) :: name
    integer, intent(in) :: actual(:), wanted(:)
    fault = ''
    if (all(actual == wanted .or. wanted == N_ANY)) return
    fault = name//' has the shape '//trim(shape_text(actual))//', but must have '// &
            trim(shape_text(wanted))
end function

character(32) function shape_text(extents) result(text)
    integer, intent(in) :: extents(:)
    character(12) :: extent
    integer :: i
    text = '('
    do i = 1, size(extents)
        write (extent, '(i0)') extents(i)
        if (extents(i) == N_ANY) extent = 'n'
        text = text(:len_trim(text) + min(i - 1, 1))//trim(extent)// &
               merge(')', ',', i == size(extents))
    end do
end function

character(FAULT_LENGTH) function vector(name, x, length) result(fault)
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: x(:)
    integer, intent(in) :: length
    fault = ''
    if (present(x)) fault = shaped(name, shape(x), [length])
end function

character(FAULT_LENGTH) function counters(name, x, length) result(fault)
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in), optional :: x(:)
    integer, intent(in) :: length
    fault = ''
    if (present(x)) fault = shaped(name, shape(x), [length])
end function

character(FAULT_LENGTH) function square(name, x, side) result(fault)
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: x(:, :)
    integer, intent(in) :: side
    fault = ''
    if (present(x)) fault = shaped(name, shape(x), [side, side])
end function

! Optional arrays are checked here and not declared CONTIGUOUS, since a host compiled by gfortran 12
! would then crash when it passes on an absent argument of its own.

character(FAULT_LENGTH) function dense_vector(name, x, length) result(fault)
    character(*), intent(in) :: name
    real(c_double), intent(in), optional, target :: x(:)
    integer, intent(in) :: length
    fault = vector(name, x, length)
    if (fault /= '' .or. .not. present(x) .or. length < 2) return
    if (distance(x(1), x(2)) /= 1) fault = name//' is not contiguous'
end function

character(FAULT_LENGTH) function dense_square(name, x, side) result(fault)
    character(*), intent(in) :: name
    real(c_double), intent(in), optional, target :: x(:, :)
    integer, intent(in) :: side
    type(layout) :: place
    fault = square(name, x, side)
    if (fault /= '' .or. .not. present(x)) return
    place = layout_of(x)
    if (place%coordinate_stride /= 1 .or. place%particle_stride /= side) &
        fault = name//' is not contiguous'
end function

!> A section has whole strides unless it is cut from a packed derived type.
character(FAULT_LENGTH) function particles(z, dimension) result(fault)
    real(c_double), intent(in), target :: z(:, :)
    integer, intent(in) :: dimension
    type(layout) :: place
    fault = shaped('z', shape(z), [dimension, N_ANY])
    if (fault /= '') return
    place = layout_of(z)
    if (place%particle_stride == 0 .or. place%coordinate_stride == 0) &
        fault = 'the elements of z are not a whole number of reals apart'
end function

!> The status for the STAT= of an ALLOCATE statement.
integer function allocated_or_not(context, stat) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: stat
    status = merge(POLYMAP_OK, POLYMAP_ENOMEM, stat == 0)
    if (stat /= 0) context%fault = 'out of memory'
end function
