! Dynamic aperture and frequency analysis. Turn counts on rays are completed(steps, rays), where
! steps is the size of `amplitudes`.

!> z has steps*rays particles, ray by ray.
integer function polymap_ray_particles(context, map, emittance_x, emittance_y, delta, rays, &
    amplitudes, z) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in) :: emittance_x, emittance_y, delta
    integer, intent(in) :: rays
    real(c_double), intent(in), contiguous, target :: amplitudes(:)
    real(c_double), intent(inout), contiguous, target :: z(:, :)
    status = checked(context, [live('map', map), &
        within('rays', rays, 1, huge(rays)/max(1, size(amplitudes))), &
        shaped('z', shape(z), [polymap_map_dimension(map), size(amplitudes)*rays])])
    if (status == POLYMAP_OK) status = c_polymap_ray_particles( &
        context%c, map%c, emittance_x, emittance_y, delta, int(rays, c_size_t), &
        reals_at(amplitudes), size(amplitudes, kind=c_size_t), reals_at(z))
end function

integer function ray_apertures_64(context, amplitudes, completed, turns, mean, apertures) &
    result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: amplitudes(:)
    integer(c_int64_t), intent(in) :: turns
    real(c_double), intent(inout), target :: mean
    real(c_double), intent(inout), optional, target :: apertures(:)
    integer(c_int64_t), intent(in), contiguous, target :: completed(:, :)
    status = checked(context, [&
        shaped('completed', shape(completed), [size(amplitudes), N_ANY]), &
        dense_vector('apertures', apertures, size(completed, 2))])
    if (status == POLYMAP_OK) status = c_polymap_ray_apertures( &
        context%c, size(completed, 2, c_size_t), reals_at(amplitudes), &
        size(amplitudes, kind=c_size_t), counters_at(completed), turns, vector_at(apertures), &
        c_loc(mean))
end function

integer function ray_apertures_32(context, amplitudes, completed, turns, mean, apertures) &
    result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: amplitudes(:)
    integer(c_int32_t), intent(in) :: turns
    real(c_double), intent(inout), target :: mean
    real(c_double), intent(inout), optional, target :: apertures(:)
    integer(c_int64_t), intent(in), contiguous, target :: completed(:, :)
    status = ray_apertures_64(context, amplitudes, completed, int(turns, c_int64_t), mean, &
        apertures)
end function

recursive integer function dynamic_aperture_64(context, map, emittance_x, emittance_y, delta, &
    rays, amplitudes, turns, mean, apertures, completed, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in) :: emittance_x, emittance_y, delta
    integer, intent(in) :: rays
    real(c_double), intent(in), contiguous, target :: amplitudes(:)
    integer(c_int64_t), intent(in) :: turns
    real(c_double), intent(inout), target :: mean
    real(c_double), intent(inout), optional, target :: apertures(:)
    type(polymap_options), intent(in), optional :: options
    integer(c_int64_t), intent(inout), optional :: completed(:, :)
    integer(c_int64_t), allocatable, target :: counts(:, :)
    integer :: grid(2), failure
    grid = [size(amplitudes), rays]
    if (present(completed)) grid = shape(completed)
    status = checked(context, [live('map', map), live_options(options), &
        within('rays', rays, 1, huge(rays)), dense_vector('apertures', apertures, rays), &
        shaped('completed', grid, [size(amplitudes), rays])])
    if (status /= POLYMAP_OK) return
    allocate (counts(grid(1), grid(2)), stat=failure)
    status = allocated_or_not(context, failure)
    if (status /= POLYMAP_OK) return
    if (present(completed)) counts(:, :) = completed
    status = c_polymap_dynamic_aperture( &
        context%c, map%c, options_at(options), emittance_x, emittance_y, delta, &
        int(rays, c_size_t), reals_at(amplitudes), size(amplitudes, kind=c_size_t), turns, &
        counters_at(counts), vector_at(apertures), c_loc(mean))
    if (present(completed)) completed = counts
end function

recursive integer function dynamic_aperture_32(context, map, emittance_x, emittance_y, delta, &
    rays, amplitudes, turns, mean, apertures, completed, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in) :: emittance_x, emittance_y, delta
    integer, intent(in) :: rays
    real(c_double), intent(in), contiguous, target :: amplitudes(:)
    integer(c_int32_t), intent(in) :: turns
    real(c_double), intent(inout), target :: mean
    real(c_double), intent(inout), optional, target :: apertures(:)
    type(polymap_options), intent(in), optional :: options
    integer(c_int64_t), intent(inout), optional :: completed(:, :)
    status = dynamic_aperture_64(context, map, emittance_x, emittance_y, delta, rays, &
        amplitudes, int(turns, c_int64_t), mean, apertures, completed, options)
end function

integer function polymap_signal_tune(context, positions, tune, momenta) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: positions(:)
    real(c_double), intent(inout), target :: tune
    real(c_double), intent(in), optional, target :: momenta(:)
    status = checked(context, [dense_vector('momenta', momenta, size(positions))])
    if (status == POLYMAP_OK) status = c_polymap_signal_tune( &
        context%c, reals_at(positions), vector_at(momenta), size(positions, kind=c_size_t), &
        c_loc(tune))
end function

!> tunes(2, n) gets those in x and y.
recursive integer function polymap_frequency_map(context, map, z, turns, tunes, diffusion, &
    options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in), contiguous, target :: z(:, :)
    integer, intent(in) :: turns
    real(c_double), intent(inout), contiguous, target :: tunes(:, :)
    real(c_double), intent(inout), optional, target :: diffusion(:)
    type(polymap_options), intent(in), optional :: options
    status = checked(context, [live('map', map), live_options(options), &
        shaped('z', shape(z), [polymap_map_dimension(map), N_ANY]), &
        shaped('tunes', shape(tunes), [2, size(z, 2)]), &
        dense_vector('diffusion', diffusion, size(z, 2))])
    if (status == POLYMAP_OK) status = c_polymap_frequency_map( &
        context%c, map%c, options_at(options), reals_at(z), size(z, 2, c_size_t), &
        int(turns, c_int64_t), reals_at(tunes), vector_at(diffusion))
end function
