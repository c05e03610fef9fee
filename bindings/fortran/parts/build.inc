! Polynomial maps from Taylor maps, Lie maps and generators.

integer function polymap_map_from_taylor(context, taylor, map, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_taylor), intent(in) :: taylor
    type(polymap_map), intent(inout) :: map
    type(polymap_options), intent(in), optional :: options
    status = checked(context, [live('taylor', taylor), live_options(options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_from_taylor(context%c, taylor%c, options_at(options), map%c)
end function

integer function polymap_map_from_lie(context, lie, map, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_lie), intent(in) :: lie
    type(polymap_map), intent(inout) :: map
    type(polymap_options), intent(in), optional :: options
    status = checked(context, [live('lie', lie), live_options(options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_from_lie(context%c, lie%c, options_at(options), map%c)
end function

integer function polymap_map_from_generator(context, h, map, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_series), intent(in) :: h
    type(polymap_map), intent(inout) :: map
    type(polymap_options), intent(in), optional :: options
    status = checked(context, [live('h', h), live_options(options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_from_generator(context%c, h%c, options_at(options), map%c)
end function
