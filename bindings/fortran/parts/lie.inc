! Dragt-Finn factorisations, and the paper's solver. Declare its arrays as a(28:209) and b(28:209).

integer function polymap_lie_create(context, dimension, degree, lie) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension, degree
    type(polymap_lie), intent(inout) :: lie
    context%fault = ''
    status = c_polymap_lie_create(context%c, int(dimension, c_int), int(degree, c_int), lie%c)
end function

integer function polymap_lie_from_taylor(context, taylor, lie, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    type(polymap_lie), intent(inout) :: lie
    type(polymap_options), intent(in), optional :: options
    status = checked(context, [live('taylor', taylor), live_options(options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_from_taylor(context%c, taylor%c, options_at(options), lie%c)
end function

integer function polymap_lie_to_taylor(context, lie, order, taylor) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    integer, intent(in) :: order
    type(polymap_taylor), intent(inout) :: taylor
    status = checked(context, [live('lie', lie)])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_to_taylor(context%c, lie%c, int(order, c_int), taylor%c)
end function

integer function polymap_lie_truncate(context, lie, degree, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    integer, intent(in) :: degree
    type(polymap_lie), intent(inout) :: result
    status = checked(context, [live('lie', lie)])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_truncate(context%c, lie%c, int(degree, c_int), result%c)
end function

integer function polymap_lie_concatenate(context, first, second, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: first, second
    type(polymap_lie), intent(inout) :: result
    status = checked(context, [live('first', first), live('second', second)])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_concatenate(context%c, first%c, second%c, result%c)
end function

impure elemental subroutine polymap_lie_free(lie)
    type(polymap_lie), intent(inout) :: lie
    call c_polymap_lie_free(lie%c)
    lie%c = c_null_ptr
end subroutine

pure integer function polymap_lie_dimension(lie) result(answer)
    type(polymap_lie), intent(in) :: lie
    answer = int(c_polymap_lie_dimension(lie%c))
end function

pure integer function polymap_lie_degree(lie) result(answer)
    type(polymap_lie), intent(in) :: lie
    answer = int(c_polymap_lie_degree(lie%c))
end function

!> Without `order`, the largest.
pure real(c_double) function polymap_lie_defect(lie, order) result(answer)
    type(polymap_lie), intent(in) :: lie
    integer, intent(in), optional :: order
    answer = c_polymap_lie_defect(lie%c, int(given(order, 0), c_int))
end function

pure integer function polymap_lie_variables(lie) result(answer)
    type(polymap_lie), intent(in) :: lie
    answer = int(c_polymap_lie_variables(lie%c))
end function

integer function polymap_lie_set_variables(context, lie, variables) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(inout) :: lie
    integer, intent(in) :: variables
    status = checked(context, [live('lie', lie)])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_set_variables(context%c, lie%c, int(variables, c_int))
end function

integer function polymap_lie_set_matrix(context, lie, matrix) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(inout) :: lie
    real(c_double), intent(in) :: matrix(:, :)
    real(c_double), target :: rows(POLYMAP_MAX_VARIABLES**2)
    status = checked(context, [live('lie', lie), &
        square('matrix', matrix, polymap_lie_dimension(lie))])
    if (status /= POLYMAP_OK) return
    rows(:size(matrix)) = [transpose(matrix)]
    status = c_polymap_lie_set_matrix(context%c, lie%c, c_loc(rows))
end function

integer function polymap_lie_get_matrix(context, lie, matrix) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    real(c_double), intent(inout), contiguous, target :: matrix(:, :)
    status = checked(context, [live('lie', lie), &
        square('matrix', matrix, polymap_lie_dimension(lie))])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_get_matrix(context%c, lie%c, reals_at(matrix))
    call from_rows(status, matrix)
end function

integer function polymap_lie_set_orbits(context, lie, entrance, exit_orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(inout) :: lie
    real(c_double), intent(in), contiguous, target :: entrance(:), exit_orbit(:)
    status = checked(context, [live('lie', lie), &
        vector('entrance', entrance, polymap_lie_dimension(lie)), &
        vector('exit_orbit', exit_orbit, polymap_lie_dimension(lie))])
    if (status == POLYMAP_OK) status = c_polymap_lie_set_orbits( &
        context%c, lie%c, reals_at(entrance), reals_at(exit_orbit))
end function

integer function polymap_lie_get_orbits(context, lie, entrance, exit_orbit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    real(c_double), intent(inout), contiguous, target :: entrance(:), exit_orbit(:)
    status = checked(context, [live('lie', lie), &
        vector('entrance', entrance, polymap_lie_dimension(lie)), &
        vector('exit_orbit', exit_orbit, polymap_lie_dimension(lie))])
    if (status == POLYMAP_OK) status = c_polymap_lie_get_orbits( &
        context%c, lie%c, reals_at(entrance), reals_at(exit_orbit))
end function

integer function polymap_lie_set_coefficient(context, lie, index, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(inout) :: lie
    integer, intent(in) :: index
    real(c_double), intent(in) :: value
    status = checked(context, [live('lie', lie), within('index', index, 0, huge(index))])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_set_coefficient(context%c, lie%c, int(index, c_size_t), value)
end function

integer function polymap_lie_get_coefficient(context, lie, index, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    integer, intent(in) :: index
    real(c_double), intent(inout), target :: value
    status = checked(context, [live('lie', lie), within('index', index, 0, huge(index))])
    if (status == POLYMAP_OK) status = c_polymap_lie_get_coefficient( &
        context%c, lie%c, int(index, c_size_t), c_loc(value))
end function

integer function polymap_lie_set_term(context, lie, exponents, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(inout) :: lie
    integer, intent(in) :: exponents(:)
    real(c_double), intent(in) :: value
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    status = checked(context, [live('lie', lie), &
        shaped('exponents', shape(exponents), [polymap_lie_dimension(lie)])])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_set_term(context%c, lie%c, c_loc(c_exponents), value)
end function

integer function polymap_lie_get_term(context, lie, exponents, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    integer, intent(in) :: exponents(:)
    real(c_double), intent(inout), target :: value
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    status = checked(context, [live('lie', lie), &
        shaped('exponents', shape(exponents), [polymap_lie_dimension(lie)])])
    if (status == POLYMAP_OK) &
        status = c_polymap_lie_get_term(context%c, lie%c, c_loc(c_exponents), c_loc(value))
end function

integer function polymap_paper_solve(context, a, b) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: a(:)
    real(c_double), intent(inout), contiguous, target :: b(:)
    status = checked(context, [vector('a', a, POLYMAP_PAPER_COEFFICIENTS), &
        vector('b', b, POLYMAP_PAPER_COEFFICIENTS)])
    if (status == POLYMAP_OK) &
        status = c_polymap_paper_solve(context%c, reals_at(a), reals_at(b))
end function

integer function polymap_paper_generator(context, b, factor, generator) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: b(:)
    integer, intent(in) :: factor
    type(polymap_series), intent(inout) :: generator
    status = checked(context, [vector('b', b, POLYMAP_PAPER_COEFFICIENTS)])
    if (status == POLYMAP_OK) status = c_polymap_paper_generator( &
        context%c, reals_at(b), int(factor, c_int), generator%c)
end function

integer function polymap_paper_apply(context, b, factor, point, direction) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: b(:)
    integer, intent(in) :: factor
    real(c_double), intent(inout), contiguous, target :: point(:)
    integer, intent(in), optional :: direction
    status = checked(context, [vector('b', b, POLYMAP_PAPER_COEFFICIENTS), &
        vector('point', point, 6)])
    if (status == POLYMAP_OK) status = c_polymap_paper_apply( &
        context%c, reals_at(b), int(factor, c_int), heading(direction), reals_at(point))
end function
