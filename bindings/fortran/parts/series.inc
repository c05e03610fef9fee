! Truncated power series, and the Giorgilli numbering of their terms.

pure integer function polymap_term_count(dimension, degree) result(answer)
    integer, intent(in) :: dimension, degree
    answer = int(c_polymap_term_count(int(dimension, c_int), int(degree, c_int)))
end function

!> The dimension is the size of `exponents`.
integer function polymap_term_index(context, exponents, index) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: exponents(:)
    integer, intent(inout) :: index
    integer(c_size_t), target :: found
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    context%fault = ''
    status = c_polymap_term_index(context%c, size(exponents, kind=c_int), c_loc(c_exponents), &
        c_loc(found))
    if (status == POLYMAP_OK) index = int(found)
end function

!> The dimension is the size of `exponents`.
integer function polymap_term_exponents(context, index, exponents) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: index
    integer, intent(inout) :: exponents(:)
    integer(c_int), target :: found(POLYMAP_MAX_VARIABLES)
    status = checked(context, [within('index', index, 0, huge(index))])
    if (status == POLYMAP_OK) status = c_polymap_term_exponents( &
        context%c, size(exponents, kind=c_int), int(index, c_size_t), c_loc(found))
    if (status == POLYMAP_OK) exponents = found(:size(exponents))
end function

integer function polymap_series_create(context, dimension, degree, series) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension, degree
    type(polymap_series), intent(inout) :: series
    context%fault = ''
    status = c_polymap_series_create(context%c, int(dimension, c_int), int(degree, c_int), &
        series%c)
end function

impure elemental subroutine polymap_series_free(series)
    type(polymap_series), intent(inout) :: series
    call c_polymap_series_free(series%c)
    series%c = c_null_ptr
end subroutine

pure integer function polymap_series_dimension(series) result(answer)
    type(polymap_series), intent(in) :: series
    answer = int(c_polymap_series_dimension(series%c))
end function

pure integer function polymap_series_degree(series) result(answer)
    type(polymap_series), intent(in) :: series
    answer = int(c_polymap_series_degree(series%c))
end function

integer function polymap_series_set_term(context, series, exponents, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(inout) :: series
    integer, intent(in) :: exponents(:)
    real(c_double), intent(in) :: value
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    status = checked(context, [live('series', series), &
        shaped('exponents', shape(exponents), [polymap_series_dimension(series)])])
    if (status == POLYMAP_OK) &
        status = c_polymap_series_set_term(context%c, series%c, c_loc(c_exponents), value)
end function

integer function polymap_series_get_term(context, series, exponents, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: series
    integer, intent(in) :: exponents(:)
    real(c_double), intent(inout), target :: value
    integer(c_int), target :: c_exponents(size(exponents))
    c_exponents = int(exponents, c_int)
    status = checked(context, [live('series', series), &
        shaped('exponents', shape(exponents), [polymap_series_dimension(series)])])
    if (status == POLYMAP_OK) status = c_polymap_series_get_term( &
        context%c, series%c, c_loc(c_exponents), c_loc(value))
end function

!> Declare values(0:last) to subscript it by Giorgilli index.
integer function polymap_series_get_terms(context, series, values) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: series
    real(c_double), intent(inout), contiguous, target :: values(:)
    status = checked(context, [live('series', series)])
    if (status == POLYMAP_OK) status = c_polymap_series_get_terms( &
        context%c, series%c, reals_at(values), size(values, kind=c_size_t))
end function

integer function polymap_series_evaluate(context, series, point, value) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: series
    real(c_double), intent(in), contiguous, target :: point(:)
    real(c_double), intent(inout), target :: value
    status = checked(context, [live('series', series), &
        vector('point', point, polymap_series_dimension(series))])
    if (status == POLYMAP_OK) &
        status = c_polymap_series_evaluate(context%c, series%c, reals_at(point), c_loc(value))
end function

integer function polymap_series_combine(context, a, f, b, g, result) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in) :: a, b
    type(polymap_series), intent(in) :: f, g
    type(polymap_series), intent(inout) :: result
    status = checked(context, [live('f', f), live('g', g)])
    if (status == POLYMAP_OK) &
        status = c_polymap_series_combine(context%c, a, f%c, b, g%c, result%c)
end function

integer function polymap_series_multiply(context, f, g, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: f, g
    type(polymap_series), intent(inout) :: result
    status = checked(context, [live('f', f), live('g', g)])
    if (status == POLYMAP_OK) status = c_polymap_series_multiply(context%c, f%c, g%c, result%c)
end function

integer function polymap_series_bracket(context, f, g, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: f, g
    type(polymap_series), intent(inout) :: result
    status = checked(context, [live('f', f), live('g', g)])
    if (status == POLYMAP_OK) status = c_polymap_series_bracket(context%c, f%c, g%c, result%c)
end function

integer function polymap_series_exp(context, f, g, result) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: f, g
    type(polymap_series), intent(inout) :: result
    status = checked(context, [live('f', f), live('g', g)])
    if (status == POLYMAP_OK) status = c_polymap_series_exp(context%c, f%c, g%c, result%c)
end function
