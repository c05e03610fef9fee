! Files that appear whole or not at all. Bytes are strings, with their trailing blanks.

integer function polymap_output_open(context, path, output) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: path
    type(polymap_output), intent(inout) :: output
    context%fault = ''
    status = c_polymap_output_open(context%c, terminated(path), output%c)
end function

!> `descriptor` is the operating system's number for the file, not a Fortran unit.
integer function polymap_output_attach(context, descriptor, name, output) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: descriptor
    character(*), intent(in) :: name
    type(polymap_output), intent(inout) :: output
    context%fault = ''
    status = c_polymap_output_attach(context%c, int(descriptor, c_int), terminated(name), &
        output%c)
end function

integer function polymap_output_write(context, output, bytes) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_output), intent(inout) :: output
    character(*, c_char), intent(in), target :: bytes
    status = checked(context, [live('output', output)])
    if (status == POLYMAP_OK) status = c_polymap_output_write( &
        context%c, output%c, bytes_at(bytes), len(bytes, c_size_t))
end function

integer function polymap_output_commit(context, output) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_output), intent(inout) :: output
    status = checked(context, [live('output', output)])
    if (status == POLYMAP_OK) status = c_polymap_output_commit(context%c, output%c)
end function

impure elemental subroutine polymap_output_discard(output)
    type(polymap_output), intent(inout) :: output
    call c_polymap_output_discard(output%c)
end subroutine

impure elemental subroutine polymap_output_free(output)
    type(polymap_output), intent(inout) :: output
    call c_polymap_output_free(output%c)
    output%c = c_null_ptr
end subroutine

!> `previous` is the checksum of the bytes before these, if there were any.
integer(c_int64_t) function polymap_checksum(bytes, previous) result(checksum)
    character(*, c_char), intent(in), target :: bytes
    integer(c_int64_t), intent(in), optional :: previous
    checksum = 0
    if (present(previous)) checksum = previous
    checksum = c_polymap_checksum(checksum, bytes_at(bytes), len(bytes, c_size_t))
end function
