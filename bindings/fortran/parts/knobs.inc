! Maps that depend on knobs, and knobs that differ by particle or change with the turn.

integer function polymap_map_from_source(context, source, map, options, index) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_source), intent(in) :: source
    type(polymap_map), intent(inout) :: map
    type(polymap_options), intent(in), optional :: options
    integer, intent(in), optional :: index
    status = checked(context, [live('source', source), live_options(options), &
        within('index', given(index, 1), 1, polymap_source_count(source))])
    if (status == POLYMAP_OK) status = c_polymap_map_from_source( &
        context%c, source%c, int(given(index, 1) - 1, c_size_t), options_at(options), map%c)
end function

integer function polymap_options_add_knob(context, options, name, low, high) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    character(*), intent(in) :: name
    real(c_double), intent(in) :: low, high
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_add_knob(context%c, options%c, terminated(name), low, high)
    if (status == POLYMAP_OK) options%recording%knobs = options%recording%knobs + 1
end function

integer function knobs_of(options)
    type(polymap_options), intent(in), optional :: options
    knobs_of = 0
    if (.not. present(options)) return
    if (polymap_is_made(options)) knobs_of = options%recording%knobs
end function

pure integer function polymap_map_knob_count(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_knob_count(map%c))
end function

function polymap_map_knob_name(map, knob) result(text)
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: knob
    character(c_strlen(c_polymap_map_knob_name(map%c, int(knob - 1, c_int)))) :: text
    text = from_c(c_polymap_map_knob_name(map%c, int(knob - 1, c_int)))
end function

integer function polymap_map_get_knob_range(context, map, knob, centre, half_width) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: knob
    real(c_double), intent(inout), target :: centre, half_width
    status = checked(context, [live('map', map), &
        within('knob', knob, 1, polymap_map_knob_count(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_get_knob_range( &
        context%c, map%c, int(knob - 1, c_int), c_loc(centre), c_loc(half_width))
end function

integer function polymap_map_fix_knobs(context, map, values, fixed) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in), contiguous, target :: values(:)
    type(polymap_map), intent(inout) :: fixed
    status = checked(context, [live('map', map), &
        vector('values', values, polymap_map_knob_count(map))])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_fix_knobs(context%c, map%c, vector_at(values), fixed%c)
end function

!> `values` has one for all the particles, or one for each, or none for the knob's centre.
integer function polymap_options_set_knob(context, options, knob, values) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: knob
    real(c_double), intent(in), contiguous, target :: values(:)
    status = checked(context, [live('options', options), &
        within('knob', knob, 1, POLYMAP_MAX_KNOBS)])
    if (status == POLYMAP_OK) status = c_polymap_options_set_knob( &
        context%c, options%c, int(knob - 1, c_int), vector_at(values), size(values, kind=c_size_t))
end function

integer function polymap_options_set_ramp(context, options, knob, turns, values) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: knob
    integer(c_int64_t), intent(in), contiguous, target :: turns(:)
    real(c_double), intent(in), contiguous, target :: values(:)
    status = checked(context, [live('options', options), &
        within('knob', knob, 1, POLYMAP_MAX_KNOBS), vector('values', values, size(turns))])
    if (status == POLYMAP_OK) status = c_polymap_options_set_ramp(context%c, options%c, &
        int(knob - 1, c_int), tally_at(turns), vector_at(values), size(values, kind=c_size_t))
end function

integer function polymap_options_add_ripple(context, options, knob, amplitude, tune, phase) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: knob
    real(c_double), intent(in) :: amplitude, tune
    real(c_double), intent(in), optional :: phase
    status = checked(context, [live('options', options), &
        within('knob', knob, 1, POLYMAP_MAX_KNOBS)])
    if (status == POLYMAP_OK) status = c_polymap_options_add_ripple( &
        context%c, options%c, int(knob - 1, c_int), amplitude, tune, or_zero(phase))
end function
