!> What the Fortran tests share: assertions, and a small ring.
module expectations
    use, intrinsic :: iso_fortran_env, only: error_unit, int64
    use polymap
    implicit none
    integer, parameter :: dp = polymap_real
    type(polymap_context) :: context

contains

    subroutine expect(condition, what)
        logical, intent(in) :: condition
        character(*), intent(in) :: what
        if (condition) return
        write (error_unit, '(2a)') 'not so: ', what
        error stop 1
    end subroutine

    subroutine ok(status)
        integer, intent(in) :: status
        call expect(status == POLYMAP_OK, 'success, but '//polymap_context_message(context))
    end subroutine

    subroutine fails(status, wanted, words)
        integer, intent(in) :: status, wanted
        character(*), intent(in) :: words
        call expect(status == wanted .and. index(polymap_context_message(context), words) > 0, &
                    'a failure with "'//words//'", but "'//polymap_context_message(context)//'"')
    end subroutine

    subroutine refused(status, words)
        integer, intent(in) :: status
        character(*), intent(in) :: words
        call fails(status, POLYMAP_EINVAL, words)
    end subroutine

    elemental logical function same(a, b)
        real(dp), intent(in) :: a, b
        same = transfer(a, 0_int64) == transfer(b, 0_int64)
    end function

    elemental logical function near(a, b)
        real(dp), intent(in) :: a, b
        near = abs(a - b) <= 1e-12_dp*max(1.0_dp, abs(b))
    end function

    !> A FODO cell of six elements, with a sextupole.
    subroutine make_cell(line)
        type(polymap_line), intent(inout) :: line
        call ok(polymap_line_create(context, 1.0_dp, line))
        call ok(polymap_line_add_quadrupole(context, line, 0.5_dp, 0.55_dp))
        call ok(polymap_line_add_drift(context, line, 4.0_dp))
        call ok(polymap_line_add_sextupole(context, line, 0.2_dp, 3.0_dp))
        call ok(polymap_line_add_quadrupole(context, line, 0.5_dp, -0.5_dp))
        call ok(polymap_line_add_bend(context, line, 2.0_dp, 0.05_dp))
        call ok(polymap_line_add_drift(context, line, 2.0_dp))
    end subroutine

    subroutine make_taylor(taylor)
        type(polymap_taylor), intent(inout) :: taylor
        type(polymap_line) :: line
        call make_cell(line)
        call ok(polymap_line_to_taylor(context, line, 3, taylor))
        call polymap_free(line)
    end subroutine

    subroutine make_map(map)
        type(polymap_map), intent(inout) :: map
        type(polymap_taylor) :: taylor
        call make_taylor(taylor)
        call ok(polymap_map_from_taylor(context, taylor, map))
        call polymap_free(taylor)
    end subroutine

    function bunch(n) result(z)
        integer, intent(in) :: n
        real(dp) :: z(6, n)
        integer :: i
        z = reshape([(1e-4_dp*(mod(7*i*i, 23) - 11), i=1, 6*n)], shape(z))
    end function
end module
