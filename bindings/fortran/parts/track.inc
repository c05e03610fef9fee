! Applying and iterating maps on the host's own arrays. These are recursive, since a callback may
! track too.

recursive integer function map_apply_many(context, map, z, direction) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), target :: z(:, :)
    integer, intent(in), optional :: direction
    type(layout) :: at
    status = checked(context, [live('map', map), particles(z, polymap_map_dimension(map))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_map_apply(context%c, map%c, heading(direction), at%start, at%count, &
        at%particle_stride, at%coordinate_stride)
end function

recursive integer function map_apply_one(context, map, z, direction) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), contiguous, target :: z(:)
    integer, intent(in), optional :: direction
    status = checked(context, [live('map', map), vector('z', z, polymap_map_dimension(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_apply( &
        context%c, map%c, heading(direction), reals_at(z), 1_c_size_t, &
        size(z, kind=c_intptr_t), 1_c_intptr_t)
end function

recursive integer function map_track_64(context, map, z, turns, completed, options) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), target :: z(:, :)
    integer(c_int64_t), intent(in) :: turns
    type(polymap_options), intent(in), optional :: options
    integer(c_int64_t), intent(inout), optional, target :: completed(:)
    type(layout) :: at
    status = checked(context, [live('map', map), live_options(options), &
        particles(z, polymap_map_dimension(map)), tally(completed, size(z, 2))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_map_track(context%c, map%c, options_at(options), at%start, at%count, &
        at%particle_stride, at%coordinate_stride, turns, tally_at(completed))
end function

recursive integer function map_track_32(context, map, z, turns, completed, options) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), target :: z(:, :)
    integer(c_int32_t), intent(in) :: turns
    type(polymap_options), intent(in), optional :: options
    integer(c_int64_t), intent(inout), optional, target :: completed(:)
    status = map_track_64(context, map, z, int(turns, c_int64_t), completed, options)
end function

!> One array for each of the map's coordinates, all with the same stride. They may be the columns
!> of z(n, 6).
recursive integer function map_track_arrays_64(context, map, turns, q1, p1, q2, p2, q3, p3, &
    completed, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer(c_int64_t), intent(in) :: turns
    real(c_double), intent(inout), target :: q1(:), p1(:)
    real(c_double), intent(inout), optional, target :: q2(:), p2(:), q3(:), p3(:)
    integer(c_int64_t), intent(inout), optional, target :: completed(:)
    type(polymap_options), intent(in), optional :: options
    type(c_ptr), target :: starts(6)
    integer(c_intptr_t) :: stride
    stride = 1
    if (size(q1) > 1) stride = distance(q1(1), q1(2))
    status = checked(context, [live('map', map), live_options(options), &
        column(1, 'q1', q1), column(2, 'p1', p1), column(3, 'q2', q2), column(4, 'p2', p2), &
        column(5, 'q3', q3), column(6, 'p3', p3), tally(completed, size(q1))])
    if (status == POLYMAP_OK) status = c_polymap_map_track_arrays( &
        context%c, map%c, options_at(options), c_loc(starts), size(q1, kind=c_size_t), stride, &
        turns, tally_at(completed))
contains
    !> Checks the array of coordinate k, and notes where it starts.
    character(FAULT_LENGTH) function column(k, name, x) result(fault)
        integer, intent(in) :: k
        character(*), intent(in) :: name
        real(c_double), intent(in), optional, target :: x(:)
        starts(k) = c_null_ptr
        fault = vector(name, x, size(q1))
        if (present(x) .neqv. k <= polymap_map_dimension(map)) &
            write (fault, '("the map needs ", i0, " arrays")') polymap_map_dimension(map)
        if (fault /= '' .or. .not. present(x)) return
        if (size(x) > 0) starts(k) = c_loc(x(1))
        if (size(x) < 2) return
        if (distance(x(1), x(2)) /= stride) fault = name//' does not have the stride of q1'
    end function
end function

recursive integer function map_track_arrays_32(context, map, turns, q1, p1, q2, p2, q3, p3, &
    completed, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer(c_int32_t), intent(in) :: turns
    type(polymap_options), intent(in), optional :: options
    real(c_double), intent(inout), target :: q1(:), p1(:)
    real(c_double), intent(inout), optional, target :: q2(:), p2(:), q3(:), p3(:)
    integer(c_int64_t), intent(inout), optional, target :: completed(:)
    status = map_track_arrays_64(context, map, int(turns, c_int64_t), q1, p1, q2, p2, q3, p3, &
        completed, options)
end function

!> jacobian(i, j) is the derivative of output i with respect to input j.
integer function polymap_map_jacobian(context, map, point, jacobian, image, direction) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in), contiguous, target :: point(:)
    real(c_double), intent(inout), contiguous, target :: jacobian(:, :)
    real(c_double), intent(inout), optional, target :: image(:)
    integer, intent(in), optional :: direction
    integer :: n
    n = polymap_map_dimension(map)
    status = checked(context, [live('map', map), vector('point', point, n), &
        square('jacobian', jacobian, n), dense_vector('image', image, n)])
    if (status == POLYMAP_OK) status = c_polymap_map_jacobian( &
        context%c, map%c, heading(direction), reals_at(point), reals_at(jacobian), &
        vector_at(image))
    call from_rows(status, jacobian)
end function

!> A recorder reads the turn counts during the call, so a contiguous copy of them would not do.
character(FAULT_LENGTH) function tally(completed, count) result(fault)
    integer(c_int64_t), intent(in), optional, target :: completed(:)
    integer, intent(in) :: count
    integer(c_intptr_t) :: step
    fault = counters('completed', completed, count)
    if (fault /= '' .or. .not. present(completed) .or. count < 2) return
    step = transfer(c_loc(completed(2)), step) - transfer(c_loc(completed(1)), step)
    if (step /= storage_size(completed)/8) fault = 'completed is not contiguous'
end function

type(c_ptr) function tally_at(completed) result(address)
    integer(c_int64_t), intent(in), optional, target :: completed(:)
    address = c_null_ptr
    if (.not. present(completed)) return
    if (size(completed) > 0) address = c_loc(completed(1))
end function
