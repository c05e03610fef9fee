! Maps as source code, for hosts that run them on their own devices.

integer function polymap_map_export(context, map, direction, name, output) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: direction
    character(*), intent(in) :: name
    type(polymap_output), intent(inout) :: output
    status = checked(context, [live('map', map), live('output', output)])
    if (status == POLYMAP_OK) status = c_polymap_map_export( &
        context%c, map%c, int(direction, c_int), terminated(name), output%c)
end function

!> Allocates `words`, and fills it with the table.
integer function polymap_map_export_table(context, map, direction, words) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: direction
    integer(c_int64_t), allocatable, intent(inout) :: words(:)
    integer(c_int64_t), allocatable, target :: new(:)
    integer(c_size_t), target :: length
    integer :: failure
    status = checked(context, [live('map', map)])
    if (status == POLYMAP_OK) status = c_polymap_map_export_table( &
        context%c, map%c, int(direction, c_int), c_null_ptr, 0_c_size_t, c_loc(length))
    if (status /= POLYMAP_OK) return
    allocate (new(length), stat=failure)
    status = allocated_or_not(context, failure)
    if (status == POLYMAP_OK) status = c_polymap_map_export_table( &
        context%c, map%c, int(direction, c_int), c_loc(new), size(new, kind=c_size_t), &
        c_loc(length))
    if (status == POLYMAP_OK) call move_alloc(new, words)
end function
