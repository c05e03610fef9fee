! Taylor maps in the files of other codes. Maps and knobs count from 1; `index` is 1 by default.

!> A format's name for C, which takes NULL for none. `name` holds the letters.
type(c_ptr) function format_at(format, name) result(address)
    character(*), intent(in), optional :: format
    character(*, c_char), intent(out), target :: name
    address = c_null_ptr
    if (.not. present(format)) return
    name = terminated(format)
    name(len(name):) = c_null_char
    address = bytes_at(name)
end function

integer function polymap_source_open(context, path, source, format, dimension) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: path
    type(polymap_source), intent(inout) :: source
    integer, intent(in), optional :: dimension
    character(*), intent(in), optional :: format
    character(64, c_char), target :: letters
    context%fault = ''
    status = c_polymap_source_open(context%c, terminated(path), format_at(format, letters), &
        int(given(dimension, 0), c_int), source%c)
end function

integer function polymap_source_parse(context, bytes, name, source, format, dimension) &
    result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: name
    type(polymap_source), intent(inout) :: source
    integer, intent(in), optional :: dimension
    character(*, c_char), intent(in), target :: bytes
    character(*), intent(in), optional :: format
    character(64, c_char), target :: letters
    context%fault = ''
    status = c_polymap_source_parse(context%c, bytes_at(bytes), len(bytes, c_size_t), &
        terminated(name), format_at(format, letters), int(given(dimension, 0), c_int), source%c)
end function

impure elemental subroutine polymap_source_free(source)
    type(polymap_source), intent(inout) :: source
    call c_polymap_source_free(source%c)
    source%c = c_null_ptr
end subroutine

function polymap_source_format(source) result(text)
    type(polymap_source), intent(in) :: source
    character(c_strlen(c_polymap_source_format(source%c))) :: text
    text = from_c(c_polymap_source_format(source%c))
end function

function polymap_source_expansion(source) result(text)
    type(polymap_source), intent(in) :: source
    character(c_strlen(c_polymap_source_expansion(source%c))) :: text
    text = from_c(c_polymap_source_expansion(source%c))
end function

pure integer function polymap_source_count(source) result(answer)
    type(polymap_source), intent(in) :: source
    answer = int(c_polymap_source_count(source%c))
end function

function polymap_source_name(source, index) result(text)
    type(polymap_source), intent(in) :: source
    integer, intent(in) :: index
    character(c_strlen(c_polymap_source_name(source%c, int(index - 1, c_size_t)))) :: text
    text = from_c(c_polymap_source_name(source%c, int(index - 1, c_size_t)))
end function

pure integer function polymap_source_knob_count(source, index) result(answer)
    type(polymap_source), intent(in) :: source
    integer, intent(in), optional :: index
    answer = int(c_polymap_source_knob_count(source%c, int(given(index, 1) - 1, c_size_t)))
end function

integer function polymap_source_set_knob(context, source, knob, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_source), intent(inout) :: source
    integer, intent(in) :: knob
    real(c_double), intent(in) :: value
    status = checked(context, [live('source', source), &
        within('knob', knob, 1, POLYMAP_MAX_KNOBS)])
    if (status == POLYMAP_OK) &
        status = c_polymap_source_set_knob(context%c, source%c, int(knob - 1, c_int), value)
end function

integer function polymap_source_set_variables(context, source, variables) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_source), intent(inout) :: source
    integer, intent(in) :: variables
    status = checked(context, [live('source', source)])
    if (status == POLYMAP_OK) &
        status = c_polymap_source_set_variables(context%c, source%c, int(variables, c_int))
end function

integer function polymap_source_set_entrance(context, source, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_source), intent(inout) :: source
    real(c_double), intent(in), contiguous, target :: orbit(:)
    real(c_double), target :: padded(POLYMAP_MAX_VARIABLES)
    status = checked(context, [live('source', source), &
        vector('orbit', orbit, merge(size(orbit), 6, any(size(orbit) == [8, 10, 12])))])
    if (status /= POLYMAP_OK) return
    padded = 0
    padded(:size(orbit)) = orbit
    status = c_polymap_source_set_entrance(context%c, source%c, reals_at(padded))
end function

integer function polymap_source_compose(context, source, taylor) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_source), intent(in) :: source
    type(polymap_taylor), intent(inout) :: taylor
    status = checked(context, [live('source', source)])
    if (status == POLYMAP_OK) status = c_polymap_source_compose(context%c, source%c, taylor%c)
end function

integer function polymap_source_get(context, source, taylor, index) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_source), intent(in) :: source
    type(polymap_taylor), intent(inout) :: taylor
    integer, intent(in), optional :: index
    status = checked(context, [live('source', source), &
        within('index', given(index, 1), 1, polymap_source_count(source))])
    if (status == POLYMAP_OK) status = c_polymap_source_get( &
        context%c, source%c, int(given(index, 1) - 1, c_size_t), taylor%c)
end function

integer function polymap_taylor_read(context, path, taylor) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: path
    type(polymap_taylor), intent(inout) :: taylor
    context%fault = ''
    status = c_polymap_taylor_read(context%c, terminated(path), taylor%c)
end function

integer function polymap_taylor_convert(context, taylor, variables, result, beta0, length) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    integer, intent(in) :: variables
    type(polymap_taylor), intent(inout) :: result
    real(c_double), intent(in), optional :: beta0, length
    status = checked(context, [live('taylor', taylor)])
    if (status == POLYMAP_OK) status = c_polymap_taylor_convert( &
        context%c, taylor%c, int(variables, c_int), or_zero(beta0), or_zero(length), result%c)
end function

integer function polymap_taylor_print(context, taylor, format, output) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    character(*), intent(in) :: format
    type(polymap_output), intent(inout) :: output
    status = checked(context, [live('taylor', taylor), live('output', output)])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_print(context%c, taylor%c, terminated(format), output%c)
end function

integer function polymap_taylor_write(context, taylor, format, path) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    character(*), intent(in) :: format, path
    status = checked(context, [live('taylor', taylor)])
    if (status == POLYMAP_OK) status = c_polymap_taylor_write( &
        context%c, taylor%c, terminated(format), terminated(path))
end function
