! Truncated Taylor maps. Outputs count from 1.

integer function polymap_taylor_create(context, dimension, order, taylor) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension, order
    type(polymap_taylor), intent(inout) :: taylor
    context%fault = ''
    status = c_polymap_taylor_create(context%c, int(dimension, c_int), int(order, c_int), &
        taylor%c)
end function

integer function polymap_taylor_identity(context, dimension, order, taylor) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension, order
    type(polymap_taylor), intent(inout) :: taylor
    context%fault = ''
    status = c_polymap_taylor_identity(context%c, int(dimension, c_int), int(order, c_int), &
        taylor%c)
end function

integer function polymap_taylor_truncate(context, taylor, order, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    integer, intent(in) :: order
    type(polymap_taylor), intent(inout) :: result
    status = checked(context, [live('taylor', taylor)])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_truncate(context%c, taylor%c, int(order, c_int), result%c)
end function

impure elemental subroutine polymap_taylor_free(taylor)
    type(polymap_taylor), intent(inout) :: taylor
    call c_polymap_taylor_free(taylor%c)
    taylor%c = c_null_ptr
end subroutine

pure integer function polymap_taylor_dimension(taylor) result(answer)
    type(polymap_taylor), intent(in) :: taylor
    answer = int(c_polymap_taylor_dimension(taylor%c))
end function

pure integer function polymap_taylor_order(taylor) result(answer)
    type(polymap_taylor), intent(in) :: taylor
    answer = int(c_polymap_taylor_order(taylor%c))
end function

pure integer function polymap_taylor_variables(taylor) result(answer)
    type(polymap_taylor), intent(in) :: taylor
    answer = int(c_polymap_taylor_variables(taylor%c))
end function

integer function polymap_taylor_set_variables(context, taylor, variables) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(inout) :: taylor
    integer, intent(in) :: variables
    status = checked(context, [live('taylor', taylor)])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_set_variables(context%c, taylor%c, int(variables, c_int))
end function

integer function polymap_taylor_set_entrance(context, taylor, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(inout) :: taylor
    real(c_double), intent(in), contiguous, target :: orbit(:)
    status = checked(context, [live('taylor', taylor), &
        vector('orbit', orbit, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_set_entrance(context%c, taylor%c, reals_at(orbit))
end function

integer function polymap_taylor_get_entrance(context, taylor, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    real(c_double), intent(inout), contiguous, target :: orbit(:)
    status = checked(context, [live('taylor', taylor), &
        vector('orbit', orbit, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_get_entrance(context%c, taylor%c, reals_at(orbit))
end function

integer function polymap_taylor_set_term(context, taylor, output, exponents, value) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(inout) :: taylor
    integer, intent(in) :: output, exponents(:)
    real(c_double), intent(in) :: value
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    status = checked(context, [live('taylor', taylor), &
        within('output', output, 1, polymap_taylor_dimension(taylor)), &
        shaped('exponents', shape(exponents), [polymap_taylor_dimension(taylor)])])
    if (status == POLYMAP_OK) status = c_polymap_taylor_set_term( &
        context%c, taylor%c, int(output - 1, c_int), c_loc(c_exponents), value)
end function

integer function polymap_taylor_get_term(context, taylor, output, exponents, value) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    integer, intent(in) :: output, exponents(:)
    real(c_double), intent(inout), target :: value
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    status = checked(context, [live('taylor', taylor), &
        within('output', output, 1, polymap_taylor_dimension(taylor)), &
        shaped('exponents', shape(exponents), [polymap_taylor_dimension(taylor)])])
    if (status == POLYMAP_OK) status = c_polymap_taylor_get_term( &
        context%c, taylor%c, int(output - 1, c_int), c_loc(c_exponents), c_loc(value))
end function

integer function polymap_taylor_set_terms(context, taylor, output, values) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(inout) :: taylor
    integer, intent(in) :: output
    real(c_double), intent(in), contiguous, target :: values(:)
    status = checked(context, [live('taylor', taylor), &
        within('output', output, 1, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) status = c_polymap_taylor_set_terms( &
        context%c, taylor%c, int(output - 1, c_int), reals_at(values), &
        size(values, kind=c_size_t))
end function

integer function polymap_taylor_get_terms(context, taylor, output, values) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    integer, intent(in) :: output
    real(c_double), intent(inout), contiguous, target :: values(:)
    status = checked(context, [live('taylor', taylor), &
        within('output', output, 1, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) status = c_polymap_taylor_get_terms( &
        context%c, taylor%c, int(output - 1, c_int), reals_at(values), &
        size(values, kind=c_size_t))
end function

integer function taylor_evaluate_many(context, taylor, z) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    real(c_double), intent(inout), target :: z(:, :)
    type(layout) :: at
    status = checked(context, [live('taylor', taylor), &
        particles(z, polymap_taylor_dimension(taylor))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_taylor_evaluate(context%c, taylor%c, at%start, at%count, &
        at%particle_stride, at%coordinate_stride)
end function

integer function taylor_evaluate_one(context, taylor, z) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    real(c_double), intent(inout), contiguous, target :: z(:)
    status = checked(context, [live('taylor', taylor), &
        vector('z', z, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) status = c_polymap_taylor_evaluate( &
        context%c, taylor%c, reals_at(z), 1_c_size_t, size(z, kind=c_intptr_t), 1_c_intptr_t)
end function

integer function polymap_taylor_compose(context, first, second, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: first, second
    type(polymap_taylor), intent(inout) :: result
    status = checked(context, [live('first', first), live('second', second)])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_compose(context%c, first%c, second%c, result%c)
end function

integer function polymap_taylor_invert(context, taylor, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    type(polymap_taylor), intent(inout) :: result
    status = checked(context, [live('taylor', taylor)])
    if (status == POLYMAP_OK) status = c_polymap_taylor_invert(context%c, taylor%c, result%c)
end function

integer function polymap_taylor_recentre(context, taylor, orbit, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    real(c_double), intent(in), contiguous, target :: orbit(:)
    type(polymap_taylor), intent(inout) :: result
    status = checked(context, [live('taylor', taylor), &
        vector('orbit', orbit, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_recentre(context%c, taylor%c, reals_at(orbit), result%c)
end function

integer function polymap_taylor_closed_orbit(context, taylor, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    real(c_double), intent(inout), contiguous, target :: orbit(:)
    status = checked(context, [live('taylor', taylor), &
        vector('orbit', orbit, polymap_taylor_dimension(taylor))])
    if (status == POLYMAP_OK) &
        status = c_polymap_taylor_closed_orbit(context%c, taylor%c, reals_at(orbit))
end function
