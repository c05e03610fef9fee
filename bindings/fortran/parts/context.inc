! The version, statuses and contexts.

function polymap_version() result(text)
    character(c_strlen(c_polymap_version())) :: text
    text = from_c(c_polymap_version())
end function

pure integer function polymap_version_number() result(answer)
    answer = int(c_polymap_version_number())
end function

function polymap_status_text(status) result(text)
    integer, intent(in) :: status
    character(c_strlen(c_polymap_status_text(int(status, c_int)))) :: text
    text = from_c(c_polymap_status_text(int(status, c_int)))
end function

!> A context that was never made works as NULL does in C, except that it keeps this module's own
!> messages.
integer function polymap_context_create(context) result(status)
    type(polymap_context), intent(inout) :: context
    context%fault = ''
    status = c_polymap_context_create(context%c)
end function

impure elemental subroutine polymap_context_free(context)
    type(polymap_context), intent(inout) :: context
    call c_polymap_context_free(context%c)
    context%c = c_null_ptr
end subroutine

pure integer function message_length(context)
    type(polymap_context), intent(in) :: context
    message_length = len_trim(context%fault)
    if (message_length == 0) message_length = int(c_strlen(c_polymap_context_message(context%c)))
end function

function polymap_context_message(context) result(text)
    type(polymap_context), intent(in) :: context
    character(message_length(context)) :: text
    text = context%fault
    if (context%fault == '') text = from_c(c_polymap_context_message(context%c))
end function

function polymap_context_notes(context) result(text)
    type(polymap_context), intent(in) :: context
    character(c_strlen(c_polymap_context_notes(context%c))) :: text
    text = from_c(c_polymap_context_notes(context%c))
end function

function polymap_context_kernel(context) result(text)
    type(polymap_context), intent(in) :: context
    character(c_strlen(c_polymap_context_kernel(context%c))) :: text
    text = from_c(c_polymap_context_kernel(context%c))
end function

integer function polymap_context_set_threads(context, threads) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: threads
    status = checked(context, [live('context', context)])
    if (status == POLYMAP_OK) &
        status = c_polymap_context_set_threads(context%c, int(threads, c_int))
end function

integer function polymap_context_set_dimension_limit(context, dimension) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension
    status = checked(context, [live('context', context)])
    if (status == POLYMAP_OK) &
        status = c_polymap_context_set_dimension_limit(context%c, int(dimension, c_int))
end function

integer function polymap_context_set_kernel(context, name) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: name
    status = checked(context, [live('context', context)])
    if (status == POLYMAP_OK) status = c_polymap_context_set_kernel(context%c, terminated(name))
end function

!> Without `progress`, removes the callback.
integer function polymap_context_set_progress(context, progress) result(status)
    type(polymap_context), intent(inout) :: context
    class(polymap_progress), intent(in), optional, pointer :: progress
    status = checked(context, [live('context', context)])
    if (status /= POLYMAP_OK) return
    status = c_polymap_context_set_progress(context%c, c_null_funptr, c_null_ptr)
    if (.not. present(progress)) return
    if (associated(progress)) status = c_polymap_context_set_progress( &
        context%c, c_funloc(call_progress), linked(progress))
end function
