!> Knobs, and more than six variables.
module oscillators
    use expectations
    implicit none

    !> Each plane is kicked by its neighbour, and turned. A further row is a knob's strength.
    type, extends(polymap_tracker) :: chain
        integer :: planes
    contains
        procedure :: one_turn
    end type

contains

    integer function one_turn(self, z)
        class(chain), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        real(dp) :: q(size(z, 2)), angle
        integer :: k
        do k = 1, 2*self%planes - 3, 2
            z(k + 1, :) = z(k + 1, :) + z(k, :)*z(k + 2, :)
            z(k + 3, :) = z(k + 3, :) + z(k, :)**2/2
        end do
        if (size(z, 1) > 2*self%planes) z(2, :) = z(2, :) + z(size(z, 1), :)*z(1, :)
        do k = 1, 2*self%planes, 2
            angle = 0.53_dp + 0.235_dp*k
            q = cos(angle)*z(k, :) + sin(angle)*z(k + 1, :)
            z(k + 1, :) = cos(angle)*z(k + 1, :) - sin(angle)*z(k, :)
            z(k, :) = q
        end do
        one_turn = 0
    end function
end module

program knobs
    use oscillators
    implicit none
    call ok(polymap_context_create(context))
    call from_a_file()
    call fitted(2)
    call ok(polymap_context_set_dimension_limit(context, 8))
    call fitted(4)
    call polymap_free(context)

contains

    subroutine from_a_file()
        type(polymap_source) :: source
        type(polymap_map) :: maps(2)
        real(dp) :: centre, half_width
        call ok(polymap_source_open(context, 'knob.dat', source))
        call ok(polymap_map_from_source(context, source, maps(1)))
        call expect(polymap_map_knob_name(maps(1), 1) == '1', 'the knob has its number')
        call ok(polymap_map_get_knob_range(context, maps(1), 1, centre, half_width))
        call ok(polymap_map_fix_knobs(context, maps(1), [half_width], maps(2)))
        call expect(polymap_map_knob_count(maps(2)) == 0, 'no knob is left')
        call expect(abs(polymap_map_figure(maps(2), POLYMAP_FIGURE_TUNE_X) - 0.13_dp) > 1e-4_dp, &
                    'the tune has moved')
        call refused(polymap_map_fix_knobs(context, maps(1), [centre, centre], maps(2)), 'values')
        call polymap_free(maps)
        call polymap_free(source)
    end subroutine

    subroutine fitted(planes)
        integer, intent(in) :: planes
        integer, parameter :: n = 3000
        type(chain) :: ring
        type(polymap_options) :: options
        type(polymap_map) :: maps(2)
        real(dp), allocatable :: pairs(:, :), z(:, :), exact(:, :)
        integer :: i, d, failed
        d = 2*planes
        ring%planes = planes
        allocate (pairs(2*d + 1, n), z(d, n))
        call ok(polymap_options_create(context, options, order=3, region=[0.03_dp, 0.03_dp, 0.0_dp]))
        call ok(polymap_options_add_knob(context, options, 'focus', -0.01_dp, 0.01_dp))
        call ok(polymap_map_fit_function(context, d, ring, maps(1), options))
        call ok(polymap_sample_map(context, maps(1), z))
        pairs(:d, :) = z
        pairs(d + 1:2*d, :) = z
        pairs(2*d + 1, :) = [(0.002_dp*(mod(i, 11) - 5), i=1, n)]
        failed = ring%one_turn(pairs(d + 1:, :))
        call refused(polymap_map_fit(context, pairs(:2*d, :), maps(2), options), 'pairs has')
        call ok(polymap_map_fit(context, pairs, maps(2), options))

        call ok(polymap_options_set_knob(context, options, 1, pairs(2*d + 1, :)))
        call ok(polymap_map_track(context, maps(1), z, 1, options=options))
        call expect(all(abs(z - pairs(d + 1:2*d, :)) < 1e-6_dp), 'each particle has its setting')

        exact = pairs(d + 1:, :)
        do i = 0, 4
            exact(d + 1, :) = 0.001_dp*i + 0.003_dp*sin(0.8_dp*atan(1.0_dp)*i + 1)
            failed = ring%one_turn(exact)
        end do
        call ok(polymap_options_set_ramp(context, options, 1, [0_int64, 5_int64], [0.0_dp, 5e-3_dp]))
        call ok(polymap_options_add_ripple(context, options, 1, 0.003_dp, 0.1_dp, 1.0_dp))
        call ok(polymap_map_track(context, maps(2), z, 5, options=options))
        call expect(all(abs(z - exact(:d, :)) < 1e-5_dp), 'a ramp and a ripple')
        if (d > 6) call refused(polymap_map_track_arrays(context, maps(2), 1, z(1, :), z(2, :), &
                                z(3, :), z(4, :), z(5, :), z(6, :)), 'separate arrays')
        call polymap_free(maps)
        call polymap_free(options)
    end subroutine
end program
