! Recorders, and what they see. The compiler may have passed copies of the host's arrays to the
! tracking call, so the options carry what that call works on to the recorder.

!> Within `record`, gets the particles as z(dimension, n), and the turns that they have completed.
!> What the tracking call was not given has size 0.
subroutine polymap_recorder_get(recorder, z, completed)
    class(polymap_recorder), intent(in) :: recorder
    real(c_double), allocatable, intent(out) :: z(:, :)
    integer(c_int64_t), allocatable, intent(out), optional :: completed(:)
    type(bunch) :: tracked
    integer :: n
    if (associated(recorder%bunch_being_tracked)) tracked = recorder%bunch_being_tracked
    n = 0
    if (tracked%dimension > 0) n = size(tracked%columns(1)%at)
    allocate (z(tracked%dimension, n))
    call gather(tracked, z)
    if (.not. present(completed)) return
    if (.not. associated(tracked%completed)) n = 0
    allocate (completed(n))
    if (n > 0) completed(:) = tracked%completed(:n)
end subroutine

subroutine gather(tracked, z)
    type(bunch), intent(in) :: tracked
    real(c_double), intent(out) :: z(:, :)
    integer :: k
    do k = 1, tracked%dimension
        z(k, :) = tracked%columns(k)%at
    end do
end subroutine

subroutine scatter(z, tracked)
    real(c_double), intent(in) :: z(:, :)
    type(bunch), intent(inout) :: tracked
    integer :: k
    do k = 1, tracked%dimension
        tracked%columns(k)%at = z(k, :)
    end do
end subroutine

!> Options without a recorder are never written, so threads can share them.
logical function records(options)
    type(polymap_options), intent(in), optional :: options
    records = present(options)
    if (records) records = associated(options%recording%recorder)
end function

recursive integer(c_int) function call_recorder(user, turn) bind(c, name='') result(failed)
    type(c_ptr), value :: user
    integer(c_int64_t), value :: turn
    type(recording), pointer :: host
    class(polymap_recorder), pointer :: recorder
    type(bunch), target :: tracked
    call c_f_pointer(user, host)
    recorder => host%recorder
    tracked = host%tracked
    if (associated(tracked%copy)) call scatter(tracked%copy, tracked)
    recorder%bunch_being_tracked => tracked
    failed = verdict(recorder%record(turn))
    recorder%bunch_being_tracked => null()
    host%tracked = tracked ! which a call of the recorder's own may have replaced
    if (associated(tracked%copy)) call gather(tracked, tracked%copy)
end function
