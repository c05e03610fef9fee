!> A host's mistakes give a status and a message that names them, and change nothing.
program mistakes
    use expectations
    implicit none
    type(polymap_map) :: map, other, never_made
    type(polymap_options) :: options
    type(polymap_taylor) :: taylor
    type(polymap_line) :: line
    type(polymap_context) :: unmade
    real(dp) :: z(6, 4), matrix(4, 4), tall(7, 6), value
    integer(polymap_turns) :: completed(8)

    call ok(polymap_context_create(context))
    call make_map(map)
    call make_taylor(taylor)
    call make_cell(line)
    z = bunch(4)

    call refused(polymap_map_track(context, map, z(:5, :), 1), &
                 'z has the shape (5, 4), but must have (6, n)')
    call refused(polymap_map_apply(context, map, z(:4, 1)), 'shape (4), but must have (6)')
    call refused(polymap_map_track(context, map, z, 1, completed(:3)), 'completed has the shape (3)')
    call refused(polymap_map_track(context, map, z, 1, completed(::2)), 'not contiguous')
    call refused(polymap_map_get_floquet(context, map, tall(:6, :)), 'matrix is not contiguous')
    call refused(polymap_line_to_taylor(context, line, 1, taylor, entrance=tall(1, :)), &
                 'entrance is not contiguous')
    call refused(polymap_map_jacobian(context, map, z(:, 1), matrix), 'must have (6, 6)')
    call refused(polymap_map_track_arrays(context, map, 1, z(1, :), z(2, :)), 'needs 6 arrays')
    call refused(polymap_map_track_arrays(context, map, 1, z(1, :), z(2, :), z(3, :), z(4, :), &
                                          z(5, :), z(1, :)), 'q1 and p3 are the same array')
    call refused(polymap_map_track_arrays(context, map, 1, z(1, :), z(2, :3), z(3, :), z(4, :), &
                                          z(5, :), z(6, :)), 'p1 has the shape (3)')
    call refused(polymap_map_fit(context, z, other), 'must have (12, n)')
    call refused(polymap_map_chain(context, [map, map], other, [1]), 'repeats has the shape (1)')
    call refused(polymap_taylor_get_term(context, taylor, 0, [1, 0, 0, 0, 0, 0], value), &
                 'output is 0, but must be from 1 to 6')
    call refused(polymap_taylor_get_term(context, taylor, 1, [1, 0], value), 'exponents has')
    call refused(polymap_line_apply(context, line, z, last=7), 'last is 7')
    call refused(polymap_options_create(context, options, region=[1.0_dp]), 'region has')
    call refused(polymap_options_create(context, options, order=99), 'order')
    call expect(.not. polymap_is_made(options), 'a failed call makes nothing')

    call fails(polymap_map_load(context, 'absent.pmap', map), POLYMAP_EIO, 'absent.pmap')
    call expect(polymap_map_dimension(map) == 6, 'a failed call leaves the handle')
    call expect(polymap_map_track(unmade, map, z(:5, :), 1) == POLYMAP_EINVAL, 'no context')
    call expect(index(polymap_context_message(unmade), 'shape') > 0, 'it still has the message')

    call refused(polymap_map_track(context, map, z, 1, options=options), 'options has been freed')
    call refused(polymap_map_chain(context, [map, never_made], other), 'a part has been freed')
    call polymap_free(map)
    call polymap_free(map)
    call refused(polymap_map_track(context, map, z, 1), 'map has been freed, or was never made')
    call expect(all(same(z, bunch(4))), 'no refused call moved a particle')

    call ok(polymap_taylor_evaluate(context, taylor, z))
    call expect(len(polymap_context_message(context)) == 0, 'success clears the message')
    call polymap_free(taylor)
    call polymap_free(line)
    call polymap_free(context)
end program
