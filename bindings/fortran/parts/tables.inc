! Tables of particles and pairs. A row of a file is a column here: rows(width, n).

integer function polymap_reader_open(context, path, kind, reader, variables) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: path
    integer, intent(in) :: kind
    type(polymap_reader), intent(inout) :: reader
    integer, intent(in), optional :: variables
    context%fault = ''
    status = c_polymap_reader_open(context%c, terminated(path), int(kind, c_int), &
        variables_or_any(variables), reader%c)
end function

integer function polymap_reader_parse(context, bytes, name, kind, reader, variables) &
    result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: name
    integer, intent(in) :: kind
    type(polymap_reader), intent(inout) :: reader
    integer, intent(in), optional :: variables
    character(*, c_char), intent(in), target :: bytes
    context%fault = ''
    status = c_polymap_reader_parse(context%c, bytes_at(bytes), len(bytes, c_size_t), &
        terminated(name), int(kind, c_int), variables_or_any(variables), reader%c)
end function

impure elemental subroutine polymap_reader_free(reader)
    type(polymap_reader), intent(inout) :: reader
    call c_polymap_reader_free(reader%c)
    reader%c = c_null_ptr
end subroutine

pure integer function polymap_reader_width(reader) result(answer)
    type(polymap_reader), intent(in) :: reader
    answer = int(c_polymap_reader_width(reader%c))
end function

pure integer function polymap_reader_dimension(reader) result(answer)
    type(polymap_reader), intent(in) :: reader
    answer = int(c_polymap_reader_dimension(reader%c))
end function

function polymap_reader_name(reader, column) result(text)
    type(polymap_reader), intent(in) :: reader
    integer, intent(in) :: column
    character(c_strlen(c_polymap_reader_name(reader%c, int(column - 1, c_int)))) :: text
    text = from_c(c_polymap_reader_name(reader%c, int(column - 1, c_int)))
end function

!> Fills rows(:, :count).
integer function polymap_reader_read(context, reader, rows, count) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_reader), intent(inout) :: reader
    real(c_double), intent(inout), contiguous, target :: rows(:, :)
    integer, intent(inout) :: count
    integer(c_size_t), target :: found
    status = checked(context, [live('reader', reader), &
        shaped('rows', shape(rows), [polymap_reader_width(reader), N_ANY])])
    if (status == POLYMAP_OK) status = c_polymap_reader_read( &
        context%c, reader%c, reals_at(rows), size(rows, 2, c_size_t), c_loc(found))
    if (status == POLYMAP_OK) count = int(found)
end function

integer function polymap_writer_open(context, output, path, names, rows, writer) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_output), intent(inout) :: output
    character(*), intent(in) :: path, names
    integer, intent(in) :: rows
    type(polymap_writer), intent(inout) :: writer
    integer :: i
    status = checked(context, [live('output', output), within('rows', rows, 0, huge(rows))])
    if (status == POLYMAP_OK) status = c_polymap_writer_open( &
        context%c, output%c, terminated(path), terminated(names), int(rows, c_size_t), writer%c)
    if (status == POLYMAP_OK) writer%width = count([(ends_word(names, i), i=1, len(names))])
end function

pure logical function ends_word(text, i)
    character(*), intent(in) :: text
    integer, intent(in) :: i
    ends_word = text(i:i) /= ' ' .and. text(i + 1:min(i + 1, len(text))) == ' '
end function

integer function polymap_writer_write(context, writer, rows) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_writer), intent(inout) :: writer
    real(c_double), intent(in), contiguous, target :: rows(:, :)
    status = checked(context, [live('writer', writer), &
        shaped('rows', shape(rows), [writer%width, N_ANY])])
    if (status == POLYMAP_OK) status = c_polymap_writer_write( &
        context%c, writer%c, reals_at(rows), size(rows, 2, c_size_t))
end function

impure elemental subroutine polymap_writer_free(writer)
    type(polymap_writer), intent(inout) :: writer
    call c_polymap_writer_free(writer%c)
    writer%c = c_null_ptr
end subroutine
