!> Options reach the library, and a map tells what it was made from.
program building
    use expectations
    implicit none
    type(polymap_taylor) :: taylor
    call ok(polymap_context_create(context))
    call make_taylor(taylor)
    call by_the_paper()
    call over_a_region()
    call of_lenses()
    call with_a_cavity()
    call polymap_free(taylor)
    call polymap_free(context)

contains

    subroutine by_the_paper()
        type(polymap_options) :: options
        type(polymap_lie) :: lie
        type(polymap_map) :: map
        type(polymap_series) :: generators(2)
        real(dp) :: a(28:209), b(28:209), solved(28:209), terms(0:209, 2)
        integer :: i
        call ok(polymap_options_create(context, options, method=POLYMAP_METHOD_PAPER))
        call ok(polymap_options_set_frame(context, options, POLYMAP_FRAME_NONE))
        call ok(polymap_options_set_defect_limit(context, options, 1e-9_dp))
        call ok(polymap_lie_from_taylor(context, taylor, lie, options))
        call expect(polymap_lie_variables(lie) == POLYMAP_VARIABLES_MADX, 'the variables of lines')
        call ok(polymap_lie_set_variables(context, lie, POLYMAP_VARIABLES_XTRACK))
        call ok(polymap_map_from_lie(context, lie, map, options))
        call expect(polymap_map_variables(map) == POLYMAP_VARIABLES_XTRACK, 'the new variables')
        call expect(polymap_map_order(map) == 3 .and. polymap_map_part_count(map) == 0, 'order 3')
        do i = 28, 209
            call ok(polymap_lie_get_coefficient(context, lie, i, a(i)))
        end do
        call ok(polymap_paper_solve(context, a, solved))
        call ok(polymap_map_get_paper_coefficients(context, map, b))
        call expect(all(abs(b - solved) < 1e-9_dp*maxval(abs(b))), 'b28 to b209')
        call ok(polymap_paper_generator(context, b, 1, generators(1)))
        call ok(polymap_map_factor_generator(context, map, 1, generators(2)))
        do i = 1, 2
            call ok(polymap_series_get_terms(context, generators(i), terms(:, i)))
        end do
        call expect(all(near(terms(:, 1), terms(:, 2))) .and. any(abs(terms) > 0), 'factor 1')
        call polymap_free(generators)
        call polymap_free(map)
        call polymap_free(lie)
        call polymap_free(options)
    end subroutine

    subroutine over_a_region()
        type(polymap_options) :: options
        type(polymap_map) :: map
        real(dp) :: z(6, 50), other(6, 50), amplitudes(50)
        call ok(polymap_options_create(context, options, region=[2e-3_dp, 1e-3_dp, 1e-4_dp], &
                                       tolerance=0.5_dp, direction=POLYMAP_BACKWARD))
        call ok(polymap_map_from_taylor(context, taylor, map, options))
        call expect(polymap_map_order(map) == 1, 'a loose tolerance needs only the matrix')
        call expect(near(polymap_map_figure(map, POLYMAP_FIGURE_REGION_Y), 1e-3_dp), 'the region')
        call expect(polymap_map_keeps_energy(map), 'there is no cavity')
        call ok(polymap_sample_map(context, map, z))
        call ok(polymap_map_amplitudes(context, map, z, amplitudes))
        call expect(all(amplitudes < 1.001_dp) .and. any(amplitudes > 0.5_dp), 'samples fill it')
        call ok(polymap_map_reach(context, map, z, amplitudes))
        call expect(all(amplitudes > 0), 'the samples are off the orbit')
        other = z
        call ok(polymap_map_apply(context, map, other))
        call ok(polymap_map_track(context, map, other, 1, options=options))
        call expect(all(near(other, z)), 'the direction')
        call ok(polymap_options_set_seed(context, options, 5))
        call ok(polymap_sample_map(context, map, other, options))
        call expect(.not. all(near(other, z)), 'another seed')
        call ok(polymap_sample_twiss(context, [9, 0, 4, 0, 0, 0, 0, 0, 0]*1.0_dp, z, options, &
                                     orbit=[1, 0, 0, 0, 0, 0]*1.0_dp))
        call expect(all(abs(z(1, :) - 1) <= 2.001e-3_dp), 'samples about an orbit')
        call polymap_free(map)
        call polymap_free(options)
    end subroutine

    subroutine of_lenses()
        type(polymap_options) :: options
        type(polymap_map) :: maps(3)
        call ok(polymap_options_create(context, options, method=POLYMAP_METHOD_LENSES, &
                                       region=[2e-3_dp, 1e-3_dp, 1e-4_dp]))
        call ok(polymap_options_set_lenses(context, options, 2))
        call ok(polymap_map_from_taylor(context, taylor, maps(1), options))
        call expect(polymap_map_method(maps(1)) == POLYMAP_METHOD_LENSES, 'lenses')
        call expect(polymap_map_factor_count(maps(1)) == 2, 'two lenses')
        call ok(polymap_options_set_start(context, options, maps(1)))
        call ok(polymap_map_from_taylor(context, taylor, maps(2), options))
        call expect(polymap_map_figure(maps(2), POLYMAP_FIGURE_ERROR) <= &
                    1.001_dp*polymap_map_figure(maps(1), POLYMAP_FIGURE_ERROR), 'no worse')
        call refused(polymap_options_set_start(context, options, maps(3)), 'start has been freed')
        call make_map(maps(3))
        call refused(polymap_options_set_start(context, options, maps(3)), 'a map of lenses')
        call ok(polymap_options_set_start(context, options))
        call polymap_free(maps)
        call polymap_free(options)
    end subroutine

    subroutine with_a_cavity()
        type(polymap_line) :: line
        real(dp) :: orbit(6), z(6)
        call make_cell(line)
        call ok(polymap_line_add_multipole(context, line, normal=[1e-4_dp]))
        orbit = 0
        call ok(polymap_line_closed_orbit(context, line, orbit))
        z = orbit
        call ok(polymap_line_apply(context, line, z))
        call expect(all(near(z(:4), orbit(:4))) .and. abs(z(1)) > 1e-5_dp, 'the orbit closes')
        call ok(polymap_line_add_cavity(context, line, 1e-3_dp, 1e8_dp, 0.5_dp))
        z = 0
        call ok(polymap_line_apply(context, line, z, first=8))
        call expect(near(z(6), 1e-3_dp*sin(0.5_dp)), 'the kick of the cavity')
        call polymap_free(line)
    end subroutine
end program
