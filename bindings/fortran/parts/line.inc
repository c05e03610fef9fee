! Beam lines. `first` and `last` count from 1 and are both included; by default they span the line.

integer function polymap_line_create(context, beta, line) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in) :: beta
    type(polymap_line), intent(inout) :: line
    context%fault = ''
    status = c_polymap_line_create(context%c, beta, line%c)
end function

impure elemental subroutine polymap_line_free(line)
    type(polymap_line), intent(inout) :: line
    call c_polymap_line_free(line%c)
    line%c = c_null_ptr
end subroutine

pure integer function polymap_line_element_count(line) result(answer)
    type(polymap_line), intent(in) :: line
    answer = int(c_polymap_line_element_count(line%c))
end function

pure real(c_double) function polymap_line_length(line) result(answer)
    type(polymap_line), intent(in) :: line
    answer = c_polymap_line_length(line%c)
end function

pure real(c_double) function polymap_line_beta(line) result(answer)
    type(polymap_line), intent(in) :: line
    answer = c_polymap_line_beta(line%c)
end function

integer function polymap_line_add_drift(context, line, length) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    real(c_double), intent(in) :: length
    status = checked(context, [live('line', line)])
    if (status == POLYMAP_OK) status = c_polymap_line_add_drift(context%c, line%c, length)
end function

integer function polymap_line_add_bend(context, line, length, angle) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    real(c_double), intent(in) :: length, angle
    status = checked(context, [live('line', line)])
    if (status == POLYMAP_OK) status = c_polymap_line_add_bend(context%c, line%c, length, angle)
end function

integer function polymap_line_add_quadrupole(context, line, length, k1) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    real(c_double), intent(in) :: length, k1
    status = checked(context, [live('line', line)])
    if (status == POLYMAP_OK) &
        status = c_polymap_line_add_quadrupole(context%c, line%c, length, k1)
end function

integer function polymap_line_add_sextupole(context, line, length, k2) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    real(c_double), intent(in) :: length, k2
    status = checked(context, [live('line', line)])
    if (status == POLYMAP_OK) &
        status = c_polymap_line_add_sextupole(context%c, line%c, length, k2)
end function

!> Each array begins with the dipole strength. They may differ in size.
integer function polymap_line_add_multipole(context, line, normal, skew) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    real(c_double), intent(in), optional :: normal(:), skew(:)
    real(c_double), target :: padded(POLYMAP_MAX_MULTIPOLE_TERMS, 2)
    integer :: terms
    terms = 0
    if (present(normal)) terms = size(normal)
    if (present(skew)) terms = max(terms, size(skew))
    status = checked(context, [live('line', line), &
        within('the number of strengths', terms, 0, POLYMAP_MAX_MULTIPOLE_TERMS)])
    if (status /= POLYMAP_OK) return
    padded = 0
    if (present(normal)) padded(:size(normal), 1) = normal
    if (present(skew)) padded(:size(skew), 2) = skew
    status = c_polymap_line_add_multipole(context%c, line%c, c_loc(padded(1, 1)), &
        c_loc(padded(1, 2)), int(terms, c_size_t))
end function

integer function polymap_line_add_cavity(context, line, amplitude, frequency, phase) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    real(c_double), intent(in) :: amplitude, frequency, phase
    status = checked(context, [live('line', line)])
    if (status == POLYMAP_OK) &
        status = c_polymap_line_add_cavity(context%c, line%c, amplitude, frequency, phase)
end function

integer function polymap_line_add_line(context, line, other, repeats) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(inout) :: line
    type(polymap_line), intent(in) :: other
    integer, intent(in), optional :: repeats
    status = checked(context, [live('line', line), live('other', other), &
        within('repeats', given(repeats, 1), 0, huge(0))])
    if (status == POLYMAP_OK) status = c_polymap_line_add_line( &
        context%c, line%c, other%c, int(given(repeats, 1), c_size_t))
end function

!> Checks `first` and `last`, and gives C's range: from 0, and without its end.
character(FAULT_LENGTH) function spanned(line, first, last, span) result(fault)
    type(polymap_line), intent(in) :: line
    integer, intent(in), optional :: first, last
    integer(c_size_t), intent(out) :: span(2)
    integer :: count
    count = polymap_line_element_count(line)
    span = [given(first, 1) - 1, given(last, count)]
    fault = within('first', given(first, 1), 1, count + 1)
    if (fault == '') fault = within('last', given(last, count), given(first, 1) - 1, count)
end function

integer function polymap_line_to_taylor(context, line, order, taylor, first, last, entrance) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(in) :: line
    integer, intent(in) :: order
    type(polymap_taylor), intent(inout) :: taylor
    integer, intent(in), optional :: first, last
    real(c_double), intent(in), optional, target :: entrance(:)
    integer(c_size_t) :: span(2)
    status = checked(context, [live('line', line), spanned(line, first, last, span), &
        dense_vector('entrance', entrance, 6)])
    if (status == POLYMAP_OK) status = c_polymap_line_to_taylor( &
        context%c, line%c, span(1), span(2), vector_at(entrance), int(order, c_int), taylor%c)
    call count_from_one(context, status)
end function

integer function line_apply_many(context, line, z, first, last) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(in) :: line
    real(c_double), intent(inout), target :: z(:, :)
    integer, intent(in), optional :: first, last
    integer(c_size_t) :: span(2)
    type(layout) :: at
    status = checked(context, [live('line', line), spanned(line, first, last, span), &
        particles(z, 6)])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_line_apply(context%c, line%c, span(1), span(2), at%start, at%count, &
        at%particle_stride, at%coordinate_stride)
end function

integer function line_apply_one(context, line, z, first, last) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(in) :: line
    real(c_double), intent(inout), contiguous, target :: z(:)
    integer, intent(in), optional :: first, last
    integer(c_size_t) :: span(2)
    status = checked(context, [live('line', line), spanned(line, first, last, span), &
        vector('z', z, 6)])
    if (status == POLYMAP_OK) status = c_polymap_line_apply( &
        context%c, line%c, span(1), span(2), reals_at(z), 1_c_size_t, 6_c_intptr_t, &
        1_c_intptr_t)
end function

integer function polymap_line_closed_orbit(context, line, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_line), intent(in) :: line
    real(c_double), intent(inout), contiguous, target :: orbit(:)
    status = checked(context, [live('line', line), vector('orbit', orbit, 6)])
    if (status == POLYMAP_OK) &
        status = c_polymap_line_closed_orbit(context%c, line%c, reals_at(orbit))
    call count_from_one(context, status)
end function
