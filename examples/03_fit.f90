! Fit a map to the host's own tracking: here a pendulum, by a hundred leapfrog steps a turn.
module pendulums
    use polymap
    implicit none
    integer, parameter :: dp = polymap_real

    type, extends(polymap_tracker) :: pendulum
        integer :: steps = 100
        real(dp) :: step = 0.01_dp
    contains
        procedure :: one_turn
    end type

contains

    integer function one_turn(self, z)
        class(pendulum), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer :: n
        do n = 1, self%steps
            z(1, :) = z(1, :) + self%step/2*z(2, :)
            z(2, :) = z(2, :) - self%step*sin(z(1, :))
            z(1, :) = z(1, :) + self%step/2*z(2, :)
        end do
        one_turn = 0
    end function
end module

program fit
    use, intrinsic :: iso_fortran_env, only: error_unit
    use pendulums
    implicit none
    type(pendulum) :: host
    type(polymap_context) :: context
    type(polymap_options) :: options
    type(polymap_map) :: map
    real(dp) :: tracked(2, 1), mapped(2, 1)

    tracked(:, 1) = [0.4_dp, 0.0_dp]
    mapped = tracked
    call check(polymap_context_create(context))
    call check(polymap_options_create(context, options, region=[0.5_dp, 0.5_dp, 0.0_dp]))
    call check(polymap_map_fit_function(context, 2, host, map, options))
    call check(polymap_map_apply(context, map, mapped))
    call check(host%one_turn(tracked))
    print '("tune", f9.6, /, "miss", es8.1)', polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X), &
        norm2(mapped - tracked)

    call polymap_free(map)
    call polymap_free(options)
    call polymap_free(context)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == POLYMAP_OK) return
        write (error_unit, '(a)') polymap_context_message(context)
        stop 1
    end subroutine
end program
