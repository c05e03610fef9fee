!> Every way to lay out particles gives the same bits; maps describe themselves in Fortran's order.
program tracking
    use expectations
    implicit none
    integer, parameter :: n = 11, turns = 20
    type(polymap_map) :: map
    real(dp) :: wanted(6, n)

    call ok(polymap_context_create(context))
    call make_map(map)
    wanted = bunch(n)
    call ok(polymap_map_track(context, map, wanted, turns))
    call expect(.not. any(same(wanted(:4, :), reshape(bunch(n), [4, n]))), 'the particles move')
    call sections()
    call separate_arrays()
    call components()
    call losses()
    call matrices()
    call files()
    call polymap_free(map)
    call polymap_free(context)

contains

    subroutine sections()
        real(dp) :: wide(13, 2*n), none(6, 0)
        wide = 7
        wide(2:12:2, 2*n:1:-2) = bunch(n)
        call ok(polymap_map_track(context, map, wide(2:12:2, 2*n:1:-2), int(turns, int64)))
        call expect(all(same(wide(2:12:2, 2*n:1:-2), wanted)), 'a strided, reversed section')
        call expect(count(same(wide, 7.0_dp)) == size(wide) - 6*n, 'the rest is untouched')
        call ok(polymap_map_track(context, map, none, turns))
        wide(3, :6) = wanted(:, 1)
        call ok(polymap_map_apply(context, map, wide(3, :6)))
        call expect(.not. near(wide(3, 1), wanted(1, 1)), 'one particle, in a row, moves')
        call ok(polymap_map_apply(context, map, wide(3, :6), POLYMAP_BACKWARD))
        call expect(all(near(wide(3, :6), wanted(:, 1))), 'and comes back')
    end subroutine

    subroutine separate_arrays()
        real(dp) :: z(n, 6), rows(6, n)
        z = transpose(bunch(n))
        call ok(polymap_map_track_arrays(context, map, turns, z(:, 1), z(:, 2), z(:, 3), &
                                         z(:, 4), z(:, 5), z(:, 6)))
        call expect(all(same(transpose(z), wanted)), 'six columns')
        rows = bunch(n)
        call ok(polymap_map_track_arrays(context, map, turns, rows(1, :), rows(2, :), rows(3, :), &
                                         rows(4, :), rows(5, :), rows(6, :)))
        call expect(all(same(rows, wanted)), 'six strided arrays')
    end subroutine

    subroutine components()
        type :: particle
            integer :: label
            real(dp) :: x, px, y, py, t, pt
        end type
        type(particle), target :: beam(n)
        real(dp) :: z(6, n)
        integer :: i
        z = bunch(n)
        beam = [(particle(i, z(1, i), z(2, i), z(3, i), z(4, i), z(5, i), z(6, i)), i=1, n)]
        call ok(polymap_map_track_arrays(context, map, turns, beam%x, beam%px, beam%y, beam%py, &
                                         beam%t, beam%pt))
        call expect(all(same(beam%py, wanted(4, :))) .and. beam(n)%label == n, 'a derived type')
        z = bunch(n)
        call pass_on(z(:, n:1:-1), z(6:1:-1, 1))
        call expect(all(same(z(:, 2:), wanted(:, 2:))), 'a section that the host passes on')
        call expect(all(near(z(:, 1), 0.0_dp)), 'an output that the host passes on')
    end subroutine

    subroutine pass_on(z, orbit, completed, image)
        real(dp), intent(inout), target :: z(:, :), orbit(:)
        integer(polymap_turns), intent(inout), optional :: completed(:)
        real(dp), intent(inout), optional :: image(:)
        real(dp) :: jacobian(6, 6)
        call ok(polymap_map_track(context, map, z, turns, completed))
        call ok(polymap_map_get_orbit(context, map, orbit))
        call ok(polymap_map_jacobian(context, map, orbit, jacobian, image))
    end subroutine

    subroutine losses()
        type(polymap_options) :: options
        real(dp) :: z(6, n)
        integer(polymap_turns) :: completed(n)
        call ok(polymap_options_create(context, options, aperture=[0.1_dp, 0.1_dp]))
        z = bunch(n)
        z(1, 2) = 0.2_dp
        call ok(polymap_map_track(context, map, z, 5, completed, options))
        call ok(polymap_options_set_first_turn(context, options, 5))
        call ok(polymap_map_track(context, map, z, turns - 5, completed, options))
        call expect(completed(2) == 0 .and. count(completed == turns) == n - 1, 'one is lost')
        call expect(all(same(z(:, 3:), wanted(:, 3:))), 'a run in two calls')
        call polymap_free(options)
    end subroutine

    subroutine matrices()
        type(polymap_taylor) :: taylor
        real(dp), dimension(6, 6) :: jacobian, floquet, inverse, into, out_of
        real(dp) :: orbit(6), exit_orbit(6), z(6), u(6), m12, wide(7, 6)
        integer :: factor
        call ok(polymap_map_get_orbit(context, map, orbit))
        call ok(polymap_map_jacobian(context, map, orbit, jacobian))
        call ok(polymap_map_to_taylor(context, map, 1, taylor))
        call ok(polymap_taylor_get_term(context, taylor, 1, [0, 1, 0, 0, 0, 0], m12))
        call expect(near(jacobian(1, 2), m12) .and. m12 > 1, 'jacobian(1, 2) is dx/dpx')
        call ok(polymap_map_jacobian(context, map, orbit, wide(2:, :)))
        call expect(all(same(wide(2:, :), jacobian)), 'a matrix that is not contiguous')
        call ok(polymap_map_get_floquet(context, map, floquet))
        call ok(polymap_map_get_floquet(context, map, inverse=inverse))
        call expect(near(floquet(1, 2), 0.0_dp) .and. abs(floquet(2, 1)) > 0.01_dp, 'A12 is 0')
        call expect(all(near(matmul(inverse, floquet(:, 1)), [1, 0, 0, 0, 0, 0]*1.0_dp)), 'A^-1')

        call ok(polymap_map_get_factor_frame(context, map, orbit, into, out_of, exit_orbit))
        z = wanted(:, 1)
        u = matmul(into, z - orbit)
        do factor = 1, polymap_map_factor_count(map)
            call ok(polymap_map_factor_apply(context, map, factor, u))
        end do
        call ok(polymap_map_apply(context, map, z))
        call expect(all(near(exit_orbit + matmul(out_of, u), z)), 'the factors make the map')
        call polymap_free(taylor)
    end subroutine

    subroutine files()
        type(polymap_map) :: loaded, decoded
        type(polymap_output) :: output
        character(:), allocatable :: bytes
        character(40) :: path
        integer(polymap_turns), allocatable :: words(:)
        real(dp) :: z(6, n)
        call ok(polymap_output_open(context, 'cell.h', output))
        call ok(polymap_map_export(context, map, POLYMAP_FORWARD, 'cell   ', output))
        call ok(polymap_map_export_table(context, map, POLYMAP_BACKWARD, words))
        call expect(size(words) > polymap_map_figure(map, POLYMAP_FIGURE_OPERATIONS), &
                    'the table has a word for each operation')
        call polymap_free(output)
        path = 'cell.pmap'
        call ok(polymap_map_encode(context, map, bytes))
        call expect(polymap_map_recognise(bytes), 'the bytes are a .pmap file')
        call ok(polymap_output_open(context, path, output))
        call ok(polymap_output_write(context, output, bytes))
        call ok(polymap_output_commit(context, output))
        call ok(polymap_map_load(context, 'cell.pmap', loaded))
        call ok(polymap_map_decode(context, bytes, decoded))
        z = bunch(n)
        call ok(polymap_map_track(context, loaded, z, 1))
        call ok(polymap_map_track(context, decoded, z, turns - 1))
        call expect(all(same(z, wanted)), 'stored maps give the same bits')
        call polymap_free(output)
        call polymap_free(loaded)
        call polymap_free(decoded)
    end subroutine
end program
