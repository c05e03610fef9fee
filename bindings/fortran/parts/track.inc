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
    if (records(options)) options%recording%tracked = rows_of(z, completed)
    status = c_polymap_map_track(context%c, map%c, options_at(options), at%start, at%count, &
        at%particle_stride, at%coordinate_stride, turns, tally_at(completed))
    if (records(options)) options%recording%tracked = bunch()
    call count_from_one(context, status)
end function

type(bunch) function rows_of(z, completed) result(tracked)
    real(c_double), intent(inout), target :: z(:, :)
    integer(c_int64_t), intent(inout), optional, target :: completed(:)
    integer :: k
    tracked%dimension = size(z, 1)
    do k = 1, size(z, 1)
        tracked%columns(k)%at => z(k, :)
    end do
    if (present(completed)) tracked%completed => completed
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

!> One array for each of the map's coordinates, such as the columns of z(n, 6). If their strides
!> differ, the call works on a copy.
recursive integer function map_track_arrays_64(context, map, turns, q1, p1, q2, p2, q3, p3, &
    completed, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer(c_int64_t), intent(in) :: turns
    real(c_double), intent(inout), target :: q1(:), p1(:)
    real(c_double), intent(inout), optional, target :: q2(:), p2(:), q3(:), p3(:)
    integer(c_int64_t), intent(inout), optional, target :: completed(:)
    type(polymap_options), intent(in), optional :: options
    type(bunch) :: tracked
    integer :: k
    tracked%dimension = polymap_map_dimension(map)
    tracked%columns(1)%at => q1
    tracked%columns(2)%at => p1
    if (present(q2)) tracked%columns(3)%at => q2
    if (present(p2)) tracked%columns(4)%at => p2
    if (present(q3)) tracked%columns(5)%at => q3
    if (present(p3)) tracked%columns(6)%at => p3
    if (present(completed)) tracked%completed => completed
    status = checked(context, [live('map', map), live_options(options), &
        within('the dimension, for separate arrays,', tracked%dimension, 0, 6), &
        column_fault(tracked, 1, .true.), column_fault(tracked, 2, .true.), &
        column_fault(tracked, 3, present(q2)), column_fault(tracked, 4, present(p2)), &
        column_fault(tracked, 5, present(q3)), column_fault(tracked, 6, present(p3)), &
        tally(completed, size(q1))])
    if (status /= POLYMAP_OK) return
    if (any([(stride_of(tracked%columns(k)%at), k=1, tracked%dimension)] /= stride_of(q1)) .or. &
        stride_of(q1) == 0) then
        allocate (tracked%copy(tracked%dimension, size(q1)), stat=k)
        status = allocated_or_not(context, k)
        if (status /= POLYMAP_OK) return
        call gather(tracked, tracked%copy)
    end if
    status = track_bunch(context, map, tracked, size(q1, kind=c_size_t), turns, options)
    if (.not. associated(tracked%copy)) return
    call scatter(tracked%copy, tracked)
    deallocate (tracked%copy)
end function

character(FAULT_LENGTH) function column_fault(tracked, k, is_given) result(fault)
    type(bunch), intent(in) :: tracked
    integer, intent(in) :: k
    logical, intent(in) :: is_given
    character(2), parameter :: names(6) = ['q1', 'p1', 'q2', 'p2', 'q3', 'p3']
    integer :: other
    fault = ''
    if (is_given .neqv. k <= tracked%dimension) &
        write (fault, '("the map needs ", i0, " arrays")') tracked%dimension
    if (fault /= '' .or. .not. is_given) return
    fault = vector(names(k), tracked%columns(k)%at, size(tracked%columns(1)%at))
    do other = 1, k - 1
        if (associated(tracked%columns(other)%at, tracked%columns(k)%at)) &
            fault = names(other)//' and '//names(k)//' are the same array'
    end do
end function

integer(c_intptr_t) function stride_of(x)
    real(c_double), intent(in), target :: x(:)
    stride_of = 1
    if (size(x) > 1) stride_of = distance(x(1), x(2))
end function

recursive integer function track_bunch(context, map, tracked, count, turns, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    type(bunch), intent(in) :: tracked
    integer(c_size_t), intent(in) :: count
    integer(c_int64_t), intent(in) :: turns
    type(polymap_options), intent(in), optional :: options
    type(c_ptr), target :: starts(POLYMAP_MAX_DIMENSION)
    real(c_double), pointer :: x(:)
    integer :: k
    x => tracked%columns(1)%at
    do k = 1, tracked%dimension
        x => tracked%columns(k)%at
        if (associated(tracked%copy)) x => tracked%copy(k, :)
        starts(k) = vector_at(x)
    end do
    if (records(options)) options%recording%tracked = tracked
    status = c_polymap_map_track_arrays(context%c, map%c, options_at(options), c_loc(starts), &
        count, stride_of(x), turns, tally_at(tracked%completed))
    if (records(options)) options%recording%tracked = bunch()
    call count_from_one(context, status)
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
!> Entries beyond `count` are left alone.
character(FAULT_LENGTH) function tally(completed, count) result(fault)
    integer(c_int64_t), intent(in), optional, target :: completed(:)
    integer, intent(in) :: count
    integer(c_intptr_t) :: step
    fault = ''
    if (.not. present(completed)) return
    if (size(completed) < count) fault = counters('completed', completed, count)
    if (fault /= '' .or. count < 2) return
    step = transfer(c_loc(completed(2)), step) - transfer(c_loc(completed(1)), step)
    if (step /= storage_size(completed)/8) fault = 'completed is not contiguous'
end function

type(c_ptr) function tally_at(completed) result(address)
    integer(c_int64_t), intent(in), optional, target :: completed(:)
    address = c_null_ptr
    if (.not. present(completed)) return
    if (size(completed) > 0) address = c_loc(completed(1))
end function
