!> Other codes' files, tables and the studies.
program studies
    use expectations
    implicit none
    call ok(polymap_context_create(context))
    call formats()
    call tables()
    call apertures_and_tunes()
    call polymap_free(context)

contains

    subroutine formats()
        character, parameter :: nl = new_line('a')
        type(polymap_taylor) :: maps(5)
        type(polymap_source) :: sources(2)
        real(dp) :: z(6, 2), value
        call make_taylor(maps(1))
        call ok(polymap_taylor_write(context, maps(1), 'madng', 'cell.txt'))
        call ok(polymap_source_open(context, 'cell.txt', sources(1), format='madng  '))
        call expect(polymap_source_format(sources(1)) == 'madng', 'the format')
        call expect(polymap_source_count(sources(1)) == 1, 'one map')
        call refused(polymap_source_get(context, sources(1), maps(2), 2), 'index is 2')
        call ok(polymap_source_get(context, sources(1), maps(2)))
        z = spread([bunch(1)], 2, 2)
        call ok(polymap_taylor_evaluate(context, maps(1), z(:, 1)))
        call ok(polymap_taylor_evaluate(context, maps(2), z(:, 2)))
        call expect(all(near(z(:, 1), z(:, 2))), 'the map that was written')
        call ok(polymap_taylor_read(context, 'cell.txt', maps(3)))
        call ok(polymap_taylor_convert(context, maps(3), POLYMAP_VARIABLES_XTRACK, maps(4), &
                                       beta0=1.0_dp))
        call expect(polymap_taylor_variables(maps(4)) == POLYMAP_VARIABLES_XTRACK, 'converted')

        call ok(polymap_source_parse(context, '1 2 0 1 0 0 0 0'//nl//'2 -0.5 1 0 0 0 0 0'//nl// &
                                     '3 1 0 0 1 0 0 0'//nl//'4 1 0 0 0 1 0 0'//nl// &
                                     '5 1 0 0 0 0 1 0'//nl//'6 1 0 0 0 0 0 1'//nl, &
                                     'a string', sources(2)))
        call ok(polymap_source_get(context, sources(2), maps(5), index=1))
        call ok(polymap_taylor_get_term(context, maps(5), 2, [1, 0, 0, 0, 0, 0], value))
        call expect(near(value, -0.5_dp), 'a map from a string')
        call polymap_free(maps)
        call polymap_free(sources)
    end subroutine

    subroutine tables()
        type(polymap_output) :: output
        type(polymap_writer) :: writer
        type(polymap_reader) :: readers(2)
        real(dp) :: z(6, 5)
        integer :: count
        call ok(polymap_output_open(context, 'z.csv', output))
        call ok(polymap_writer_open(context, output, 'z.csv', 'x px  y py t pt ', 3, writer))
        call refused(polymap_writer_write(context, writer, z(:4, :)), 'must have (6, n)')
        call ok(polymap_writer_write(context, writer, bunch(3)))
        call ok(polymap_output_commit(context, output))
        call polymap_output_discard(output)
        call refused(polymap_output_commit(context, output), 'already committed or discarded')
        call ok(polymap_reader_open(context, 'z.csv', POLYMAP_TABLE_PARTICLES, readers(1), &
                                    POLYMAP_VARIABLES_MADX))
        call ok(polymap_reader_read(context, readers(1), z, count))
        call expect(count == 3 .and. all(same(z(:, :3), bunch(3))), 'the rows that were written')
        call ok(polymap_reader_parse(context, 'a b'//new_line('a')//'1 2'//new_line('a'), &
                                     'a string', POLYMAP_TABLE_NUMBERS, readers(2)))
        call expect(polymap_reader_name(readers(2), 2) == 'b', 'columns count from 1')
        call polymap_free(readers)
        call polymap_free(writer)
        call polymap_free(output)
    end subroutine

    subroutine apertures_and_tunes()
        integer, parameter :: rays = 3, turns = 64
        real(dp), parameter :: amplitudes(4) = [1, 10, 1000, 2000], two_pi = 4*acos(0.0_dp)
        type(polymap_map) :: map
        real(dp) :: z(6, 4*rays), tunes(2, 1), apertures(rays), mean, again, phases(turns), tune
        integer(polymap_turns) :: completed(4, rays), tracked(4*rays)
        integer :: i
        call make_map(map)
        call ok(polymap_dynamic_aperture(context, map, 1e-6_dp, 1e-6_dp, 0.0_dp, rays, amplitudes, &
                                         turns, mean, apertures, completed))
        call expect(all(near(apertures, 10.0_dp)), 'the aperture is between 10 and 1000 sigma')
        call ok(polymap_ray_particles(context, map, 1e-6_dp, 1e-6_dp, 0.0_dp, rays, amplitudes, z))
        call ok(polymap_frequency_map(context, map, z(:, :1), turns, tunes))
        call expect(abs(tunes(2, 1) - polymap_map_figure(map, POLYMAP_FIGURE_TUNE_Y)) < 1e-3_dp, &
                    'the vertical tune at small amplitude')
        call ok(polymap_map_track(context, map, z, turns, tracked))
        call expect(all(tracked == [completed]), 'completed(step, ray)')
        call ok(polymap_ray_apertures(context, amplitudes, completed, turns, again))
        call expect(same(mean, again), 'the mean aperture')
        phases = [(two_pi*0.7_dp*i, i=1, turns)]
        call ok(polymap_signal_tune(context, cos(phases), tune, -sin(phases)))
        call expect(abs(tune - 0.7_dp) < 1e-6_dp, 'the tune of a circle')
        call polymap_free(map)
    end subroutine
end program
