! Settings for building, fitting and tracking.

!> Makes options, with any of the commonest settings: `region` is [x, y, delta], and `aperture`
!> is [x, y].
integer function polymap_options_create(context, options, method, order, region, tolerance, &
    variables, direction, aperture) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in), optional :: method, order, variables, direction
    real(c_double), intent(in), optional :: region(:), tolerance, aperture(:)
    type(polymap_options) :: new
    integer :: failure
    status = checked(context, [vector('region', region, 3), vector('aperture', aperture, 2)])
    if (status == POLYMAP_OK) status = c_polymap_options_create(context%c, new%c)
    if (status == POLYMAP_OK) then
        allocate (new%recording, stat=failure)
        status = allocated_or_not(context, failure)
    end if
    if (status == POLYMAP_OK .and. present(method)) &
        status = polymap_options_set_method(context, new, method)
    if (status == POLYMAP_OK .and. present(order)) &
        status = polymap_options_set_order(context, new, order)
    if (status == POLYMAP_OK .and. present(region)) &
        status = polymap_options_set_region(context, new, region(1), region(2), region(3))
    if (status == POLYMAP_OK .and. present(tolerance)) &
        status = polymap_options_set_tolerance(context, new, tolerance)
    if (status == POLYMAP_OK .and. present(variables)) &
        status = polymap_options_set_variables(context, new, variables)
    if (status == POLYMAP_OK .and. present(direction)) &
        status = polymap_options_set_direction(context, new, direction)
    if (status == POLYMAP_OK .and. present(aperture)) &
        status = polymap_options_set_aperture(context, new, aperture(1), aperture(2))
    if (status == POLYMAP_OK) then
        options = new
    else
        call polymap_options_free(new)
    end if
end function

impure elemental subroutine polymap_options_free(options)
    type(polymap_options), intent(inout) :: options
    call c_polymap_options_free(options%c)
    options%c = c_null_ptr
    if (associated(options%recording)) deallocate (options%recording)
end subroutine

integer function polymap_options_set_method(context, options, method) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: method
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_method(context%c, options%c, int(method, c_int))
end function

integer function polymap_options_set_order(context, options, order) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: order
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_order(context%c, options%c, int(order, c_int))
end function

integer function polymap_options_set_frame(context, options, frame) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: frame
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_frame(context%c, options%c, int(frame, c_int))
end function

integer function polymap_options_set_region(context, options, x, y, delta) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    real(c_double), intent(in) :: x, y, delta
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_region(context%c, options%c, x, y, delta)
end function

integer function polymap_options_set_tolerance(context, options, tolerance) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    real(c_double), intent(in) :: tolerance
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_tolerance(context%c, options%c, tolerance)
end function

integer function polymap_options_set_defect_limit(context, options, limit) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    real(c_double), intent(in) :: limit
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_defect_limit(context%c, options%c, limit)
end function

integer function polymap_options_set_variables(context, options, variables) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: variables
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_variables(context%c, options%c, int(variables, c_int))
end function

integer function polymap_options_set_direction(context, options, direction) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: direction
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_direction(context%c, options%c, int(direction, c_int))
end function

integer function polymap_options_set_aperture(context, options, x, y) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    real(c_double), intent(in) :: x, y
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_aperture(context%c, options%c, x, y)
end function

integer function options_set_seed_64(context, options, seed) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int64_t), intent(in) :: seed
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) status = c_polymap_options_set_seed(context%c, options%c, seed)
end function

integer function options_set_seed_32(context, options, seed) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int32_t), intent(in) :: seed
    status = options_set_seed_64(context, options, int(seed, c_int64_t))
end function

integer function options_set_first_turn_64(context, options, turn) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int64_t), intent(in) :: turn
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_first_turn(context%c, options%c, turn)
end function

integer function options_set_first_turn_32(context, options, turn) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int32_t), intent(in) :: turn
    status = options_set_first_turn_64(context, options, int(turn, c_int64_t))
end function

!> Without `recorder`, turns recording off. It sees the particles through polymap_recorder_get.
integer function options_set_record_64(context, options, every, recorder) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int64_t), intent(in) :: every
    class(polymap_recorder), intent(in), optional, pointer :: recorder
    type(c_funptr) :: record
    class(polymap_recorder), pointer :: chosen
    status = checked(context, [live('options', options)])
    if (status /= POLYMAP_OK) return
    chosen => null()
    if (present(recorder)) chosen => recorder
    record = c_null_funptr
    if (associated(chosen)) record = c_funloc(call_recorder)
    status = c_polymap_options_set_record(context%c, options%c, every, record, &
        c_loc(options%recording))
    if (status == POLYMAP_OK) options%recording%recorder => chosen
end function

integer function options_set_record_32(context, options, every, recorder) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int32_t), intent(in) :: every
    class(polymap_recorder), intent(in), optional, pointer :: recorder
    status = options_set_record_64(context, options, int(every, c_int64_t), recorder)
end function
