!> Radiation, apertures and their studies.
program electrons
    use expectations
    implicit none
    type(polymap_map) :: ring
    call ok(polymap_context_create(context))
    call make_linear_ring()
    call radiation()
    call losses()
    call polymap_free(ring)
    call polymap_free(context)

contains

    !> A stage whose damping matrix is a rotation stands for the arcs.
    subroutine make_linear_ring()
        type(polymap_map) :: parts(2)
        real(dp) :: turn(6, 6)
        turn = 0
        turn(1:2, 1:2) = reshape([0.6_dp, -0.8_dp, 0.8_dp, 0.6_dp], [2, 2])
        turn(3:4, 3:4) = reshape([0.28_dp, -0.96_dp, 0.96_dp, 0.28_dp], [2, 2])
        turn(5:6, 5:6) = reshape([1.0_dp, 0.0_dp, -1.0_dp, 1.0_dp], [2, 2])
        call ok(polymap_map_radiation_stage(context, 6, parts(1), damping=turn))
        call ok(polymap_map_rf_kick(context, POLYMAP_VARIABLES_CANONICAL, 1e-2_dp, 4.0_dp, 0.0_dp, &
                                    parts(2)))
        call ok(polymap_map_chain(context, parts, ring))
        call expect(near(polymap_map_figure(ring, POLYMAP_FIGURE_TUNE_X), &
                         atan2(0.8_dp, 0.6_dp)/(8*atan(1.0_dp))), 'rows stay rows')
        call polymap_free(parts)
    end subroutine

    subroutine radiation()
        real(dp), parameter :: times(3) = [30, 40, 20], sizes(3) = [1e-9_dp, 1e-11_dp, 1e-3_dp]
        type(polymap_map) :: maps(4)
        type(polymap_taylor) :: taylor
        type(polymap_options) :: options
        real(dp) :: found(3, 2), covariance(6, 6), z(6, 3), last(6, 1)
        call ok(polymap_options_create(context, options))
        call ok(polymap_map_to_taylor(context, ring, 1, taylor))
        call ok(polymap_options_set_radiation(context, options, .true.))
        call ok(polymap_map_from_taylor(context, taylor, maps(1), options))
        call expect(polymap_map_effects(maps(1)) == 0, 'nothing to keep')
        call ok(polymap_map_radiate(context, maps(1), maps(2), times, sizes))
        call ok(polymap_map_get_equilibrium(context, maps(2), found(:, 1), found(:, 2), covariance))
        call expect(all(abs(found(:, 1)/times - 1) < 1e-9_dp), 'the damping times')
        call expect(all(abs(found(:, 2)/sizes - 1) < 1e-9_dp), 'the equilibrium')
        call expect(abs(covariance(6, 6)/1e-6_dp - 1) < 1e-9_dp, 'the covariance')
        z = 0
        last = 0
        call ok(polymap_map_track(context, maps(2), z, 5))
        call ok(polymap_options_set_particle_numbers(context, options, [2_int64]))
        call ok(polymap_map_track(context, maps(2), last, 5, options=options))
        call expect(all(abs(last(:, 1) - z(:, 3)) <= 0) .and. abs(z(1, 3)) > 0, 'its own noise')
        call ok(polymap_map_without(context, maps(2), POLYMAP_EFFECT_NOISE, maps(3)))
        call expect(polymap_map_effects(maps(3)) == POLYMAP_EFFECT_DAMPING, 'damping alone')
        call fails(polymap_map_radiate(context, ring, maps(4), loss=0.1_dp), POLYMAP_ENUMERIC, 'RF')
        call polymap_free(maps)
        call polymap_free(taylor)
        call polymap_free(options)
    end subroutine

    subroutine losses()
        type(polymap_map) :: maps(3)
        real(dp) :: z(6, 2), moments(0:POLYMAP_MOMENTS - 1), apertures(2, 1), rays(6, 4)
        integer(int64) :: completed(2), stages(2)
        call ok(polymap_map_aperture_stage(context, 6, POLYMAP_SHAPE_ELLIPSE, 1e-2_dp, 1e-2_dp, &
                                           maps(1)))
        call ok(polymap_map_chain(context, [ring, maps(1)], maps(2)))
        call expect(polymap_map_stage_count(maps(2)) == 3, 'three stages')
        call ok(polymap_map_get_stage(context, maps(2), 3, maps(3)))
        call expect(polymap_map_method(maps(3)) == POLYMAP_METHOD_APERTURE, 'the last stage')
        z = 0
        z(1, :) = [1e-3_dp, 2e-2_dp]
        call ok(polymap_map_track(context, maps(2), z, 9, completed))
        call ok(polymap_map_find_losses(context, maps(2), z, 9_int64, completed, stages))
        call expect(all(stages == [0, 3]), 'where each was lost')
        moments = 0
        call ok(polymap_beam_moments(context, maps(2), z, moments, 9_int64, completed))
        call expect(near(moments(POLYMAP_MOMENT_CENTROID), z(1, 1)), 'the survivor alone')
        call ok(polymap_momentum_particles(context, ring, 0.0_dp, 0.0_dp, [2], [0.1_dp, 0.2_dp], &
                                           rays))
        call expect(all(near(rays(6, :), [-0.1_dp, -0.2_dp, 0.1_dp, 0.2_dp])), 'two rays')
        call ok(polymap_momentum_aperture(context, ring, 0.0_dp, 0.0_dp, [1], [0.01_dp], 9, &
                                          apertures))
        call expect(all(near(apertures(:, 1), [-0.01_dp, 0.01_dp])), 'both signs')
        call refused(polymap_momentum_aperture(context, ring, 0.0_dp, 0.0_dp, [0], [0.01_dp], 9, &
                                               apertures), 'a stage is 0')
        call polymap_free(maps)
    end subroutine
end program
