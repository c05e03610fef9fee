! The functions that C calls. Each finds the host's object behind `user`, and calls that.

!> What to pass to C as `user`.
type(c_ptr) function linked(object, dimension)
    class(callback), intent(inout), target :: object
    integer, intent(in), optional :: dimension
    object%link_for_c%object => object
    if (present(dimension)) object%link_for_c%dimension = dimension
    linked = c_loc(object%link_for_c)
end function

!> A default integer may be wider than C's, and must not be cut down to zero.
pure integer(c_int) function verdict(returned)
    integer, intent(in) :: returned
    integer, parameter :: widest = huge(verdict)
    verdict = int(max(-widest, min(returned, widest)), c_int)
end function

recursive integer(c_int) function call_progress(user, fraction) bind(c, name='') result(failed)
    type(c_ptr), value :: user
    real(c_double), value :: fraction
    type(link), pointer :: host
    call c_f_pointer(user, host)
    failed = 1
    select type (progress => host%object)
    class is (polymap_progress)
        failed = verdict(progress%report(fraction))
    end select
end function

recursive integer(c_int) function call_lattice(user, rows, count, first, beyond) &
    bind(c, name='') result(failed)
    type(c_ptr), value :: user, rows
    integer(c_size_t), value :: count, first, beyond
    type(link), pointer :: host
    real(c_double), pointer :: z(:, :)
    call c_f_pointer(user, host)
    call c_f_pointer(rows, z, [int(host%dimension, c_size_t), count])
    failed = 1
    select type (lattice => host%object)
    class is (polymap_lattice)
        failed = verdict(lattice%track(z, int(first) + 1, int(beyond)))
    end select
end function

recursive integer(c_int) function call_tracker(user, rows, count) bind(c, name='') result(failed)
    type(c_ptr), value :: user, rows
    integer(c_size_t), value :: count
    type(link), pointer :: host
    real(c_double), pointer :: z(:, :)
    call c_f_pointer(user, host)
    call c_f_pointer(rows, z, [int(host%dimension, c_size_t), count])
    failed = 1
    select type (tracker => host%object)
    class is (polymap_tracker)
        failed = verdict(tracker%one_turn(z))
    end select
end function

recursive integer(c_int) function call_forward(user, rows, indices, count, turn) &
    bind(c, name='') result(failed)
    type(c_ptr), value :: user, rows
    integer(c_size_t), value :: count
    integer(c_int64_t), intent(in) :: indices(count)
    integer(c_int64_t), value :: turn
    type(link), pointer :: host
    real(c_double), pointer :: z(:, :)
    call c_f_pointer(user, host)
    call c_f_pointer(rows, z, [int(host%dimension, c_size_t), count])
    failed = 1
    select type (stage => host%object)
    class is (polymap_stage)
        failed = verdict(stage%forward(z, indices + 1, turn))
    end select
end function

recursive integer(c_int) function call_backward(user, rows, indices, count, turn) &
    bind(c, name='') result(failed)
    type(c_ptr), value :: user, rows
    integer(c_size_t), value :: count
    integer(c_int64_t), intent(in) :: indices(count)
    integer(c_int64_t), value :: turn
    type(link), pointer :: host
    real(c_double), pointer :: z(:, :)
    call c_f_pointer(user, host)
    call c_f_pointer(rows, z, [int(host%dimension, c_size_t), count])
    failed = 1
    select type (stage => host%object)
    class is (polymap_reversible_stage)
        failed = verdict(stage%backward(z, indices + 1, turn))
    end select
end function
