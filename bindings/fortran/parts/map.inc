! Polynomial maps: what they know of themselves, their factors (counted from 1), and their files.

impure elemental subroutine polymap_map_free(map)
    type(polymap_map), intent(inout) :: map
    call c_polymap_map_free(map%c)
    map%c = c_null_ptr
end subroutine

pure integer function polymap_map_dimension(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_dimension(map%c))
end function

pure integer function polymap_map_order(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_order(map%c))
end function

pure integer function polymap_map_method(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_method(map%c))
end function

pure integer function polymap_map_variables(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_variables(map%c))
end function

pure logical function polymap_map_keeps_energy(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = c_polymap_map_keeps_energy(map%c) /= 0
end function

pure real(c_double) function polymap_map_figure(map, figure) result(answer)
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: figure
    answer = c_polymap_map_figure(map%c, int(figure, c_int))
end function

integer function polymap_map_get_orbit(context, map, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), contiguous, target :: orbit(:)
    status = checked(context, [live('map', map), &
        vector('orbit', orbit, polymap_map_dimension(map))])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_get_orbit(context%c, map%c, reals_at(orbit))
end function

!> z = orbit + matmul(matrix, u).
integer function polymap_map_get_floquet(context, map, matrix, inverse) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), optional, target :: matrix(:, :), inverse(:, :)
    status = checked(context, [live('map', map), &
        dense_square('matrix', matrix, polymap_map_dimension(map)), &
        dense_square('inverse', inverse, polymap_map_dimension(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_get_floquet( &
        context%c, map%c, matrix_at(matrix), matrix_at(inverse))
    call from_rows(status, matrix)
    call from_rows(status, inverse)
end function

integer function polymap_map_amplitudes(context, map, z, amplitudes) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), contiguous, target :: amplitudes(:)
    real(c_double), intent(in), target :: z(:, :)
    type(layout) :: at
    status = checked(context, [live('map', map), particles(z, polymap_map_dimension(map)), &
        vector('amplitudes', amplitudes, size(z, 2))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_map_amplitudes(context%c, map%c, at%start, at%count, &
        at%particle_stride, at%coordinate_stride, reals_at(amplitudes))
end function

integer function polymap_map_reach(context, map, z, fractions) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), contiguous, target :: fractions(:)
    real(c_double), intent(in), target :: z(:, :)
    type(layout) :: at
    status = checked(context, [live('map', map), particles(z, polymap_map_dimension(map)), &
        vector('fractions', fractions, size(z, 2))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_map_reach(context%c, map%c, at%start, at%count, &
        at%particle_stride, at%coordinate_stride, reals_at(fractions))
end function

integer function polymap_map_to_taylor(context, map, order, taylor) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: order
    type(polymap_taylor), intent(inout) :: taylor
    status = checked(context, [live('map', map)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_to_taylor(context%c, map%c, int(order, c_int), taylor%c)
end function

pure integer function polymap_map_factor_count(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_factor_count(map%c))
end function

integer function polymap_map_get_factor_frame(context, map, entrance, into, out_of, &
    exit_orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), optional, target :: entrance(:), into(:, :), &
        out_of(:, :), exit_orbit(:)
    integer :: n
    n = polymap_map_dimension(map)
    status = checked(context, [live('map', map), dense_vector('entrance', entrance, n), &
        dense_square('into', into, n), dense_square('out_of', out_of, n), &
        dense_vector('exit_orbit', exit_orbit, n)])
    if (status == POLYMAP_OK) status = c_polymap_map_get_factor_frame( &
        context%c, map%c, vector_at(entrance), matrix_at(into), matrix_at(out_of), &
        vector_at(exit_orbit))
    call from_rows(status, into)
    call from_rows(status, out_of)
end function

integer function polymap_map_factor_generator(context, map, factor, generator) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: factor
    type(polymap_series), intent(inout) :: generator
    status = checked(context, [live('map', map), &
        within('factor', factor, 1, polymap_map_factor_count(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_factor_generator( &
        context%c, map%c, int(factor - 1, c_size_t), generator%c)
end function

integer function polymap_map_factor_apply(context, map, factor, point, direction) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: factor
    real(c_double), intent(inout), contiguous, target :: point(:)
    integer, intent(in), optional :: direction
    status = checked(context, [live('map', map), &
        within('factor', factor, 1, polymap_map_factor_count(map)), &
        vector('point', point, polymap_map_dimension(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_factor_apply( &
        context%c, map%c, int(factor - 1, c_size_t), heading(direction), reals_at(point))
end function

integer function polymap_map_get_paper_coefficients(context, map, b) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), contiguous, target :: b(:)
    status = checked(context, [live('map', map), vector('b', b, POLYMAP_PAPER_COEFFICIENTS)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_get_paper_coefficients(context%c, map%c, reals_at(b))
end function

integer function polymap_map_save(context, map, path) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    character(*), intent(in) :: path
    status = checked(context, [live('map', map)])
    if (status == POLYMAP_OK) status = c_polymap_map_save(context%c, map%c, terminated(path))
end function

integer function polymap_map_load(context, path, map) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: path
    type(polymap_map), intent(inout) :: map
    context%fault = ''
    status = c_polymap_map_load(context%c, terminated(path), map%c)
end function

!> Allocates `bytes`, and fills it with a .pmap file.
integer function polymap_map_encode(context, map, bytes) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    character(:, c_char), allocatable, intent(inout) :: bytes
    character(:, c_char), allocatable, target :: new
    integer(c_size_t), target :: length
    integer :: failure
    status = checked(context, [live('map', map)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_encode(context%c, map%c, c_null_ptr, 0_c_size_t, c_loc(length))
    if (status /= POLYMAP_OK) return
    allocate (character(length, c_char) :: new, stat=failure)
    status = allocated_or_not(context, failure)
    if (status == POLYMAP_OK) status = c_polymap_map_encode( &
        context%c, map%c, bytes_at(new), len(new, c_size_t), c_loc(length))
    if (status == POLYMAP_OK) call move_alloc(new, bytes)
end function

integer function polymap_map_decode(context, bytes, map) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(inout) :: map
    character(*, c_char), intent(in), target :: bytes
    context%fault = ''
    status = c_polymap_map_decode(context%c, bytes_at(bytes), len(bytes, c_size_t), map%c)
end function

logical function polymap_map_recognise(bytes) result(answer)
    character(*, c_char), intent(in), target :: bytes
    answer = c_polymap_map_recognise(bytes_at(bytes), len(bytes, c_size_t)) /= 0
end function
