! Settings for building and fitting by POLYMAP_METHOD_LENSES.

integer function polymap_options_set_lenses(context, options, count) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer, intent(in) :: count
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_lenses(context%c, options%c, int(count, c_int))
end function

!> Without `start`, a fit begins from no lenses again.
integer function polymap_options_set_start(context, options, start) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    type(polymap_map), intent(in), optional :: start
    type(c_ptr) :: earlier
    earlier = c_null_ptr
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK .and. present(start)) then
        status = checked(context, [live('start', start)])
        earlier = start%c
    end if
    if (status == POLYMAP_OK) status = c_polymap_options_set_start(context%c, options%c, earlier)
end function
