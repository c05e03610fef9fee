! Turns made of several maps, RF kicks and the host's own stages. Parts count from 1.

integer function polymap_map_rf_kick(context, variables, amplitude, wavenumber, phase, map, &
    offset) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: variables
    real(c_double), intent(in) :: amplitude, wavenumber, phase
    type(polymap_map), intent(inout) :: map
    real(c_double), intent(in), optional :: offset
    context%fault = ''
    status = c_polymap_map_rf_kick(context%c, int(variables, c_int), amplitude, wavenumber, &
        phase, or_zero(offset), map%c)
end function

!> `stage` must outlive the map and every chain that holds it, and serves maps of one dimension.
!> The map can go backward if the stage is a polymap_reversible_stage.
integer function polymap_map_callback(context, dimension, stage, map, variables) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension
    type(polymap_map), intent(inout) :: map
    integer, intent(in), optional :: variables
    class(polymap_stage), intent(in), pointer :: stage
    type(c_funptr) :: backward
    status = checked(context, [usable(stage, dimension)])
    if (status /= POLYMAP_OK) return
    backward = c_null_funptr
    select type (stage)
    class is (polymap_reversible_stage)
        backward = c_funloc(call_backward)
    end select
    status = c_polymap_map_callback(context%c, int(dimension, c_int), &
        variables_or_any(variables), c_funloc(call_forward), &
        backward, linked(stage), map%c)
    if (status == POLYMAP_OK) stage%link_for_c%dimension = dimension
end function

character(FAULT_LENGTH) function usable(stage, dimension) result(fault)
    class(polymap_stage), intent(in), pointer :: stage
    integer, intent(in) :: dimension
    fault = ''
    if (.not. associated(stage)) then
        fault = 'stage is a null pointer'
    else if (all(stage%link_for_c%dimension /= [0, dimension])) then
        fault = 'stage already serves a map of another dimension'
    end if
end function

integer function polymap_map_chain(context, parts, map, repeats) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(inout) :: map
    type(polymap_map), intent(in) :: parts(:)
    integer, intent(in), optional :: repeats(:)
    type(c_ptr), target :: c_parts(size(parts) + 1) ! never empty, so that it has an address
    integer(c_int64_t), allocatable, target :: c_repeats(:)
    integer :: i
    if (present(repeats)) c_repeats = int(repeats, c_int64_t)
    status = checked(context, [counters('repeats', c_repeats, size(parts)), &
        (live('a part', parts(i)), i=1, size(parts))])
    if (status /= POLYMAP_OK) return
    c_parts = [(parts(i)%c, i=1, size(parts)), c_null_ptr]
    status = c_polymap_map_chain(context%c, c_loc(c_parts), counters_at(c_repeats), &
        size(parts, kind=c_size_t), map%c)
end function

pure integer function polymap_map_part_count(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_part_count(map%c))
end function

integer function polymap_map_get_part(context, map, index, part, repeats) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: index
    type(polymap_map), intent(inout) :: part
    integer, intent(inout), optional :: repeats
    integer(c_int64_t), target :: found
    status = checked(context, [live('map', map), &
        within('index', index, 1, polymap_map_part_count(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_get_part( &
        context%c, map%c, int(index - 1, c_size_t), part%c, c_loc(found))
    if (status == POLYMAP_OK .and. present(repeats)) repeats = int(found)
end function
