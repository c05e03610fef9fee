! Polynomial maps from any code's tracking. Pairs are pairs(2*dimension, n): before, then after.
! Each knob of a fit's options adds a row to the pairs, and to what a tracker gets.

integer function polymap_sample_map(context, map, z, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), contiguous, target :: z(:, :)
    type(polymap_options), intent(in), optional :: options
    status = checked(context, [live('map', map), live_options(options), &
        shaped('z', shape(z), [polymap_map_dimension(map), N_ANY])])
    if (status == POLYMAP_OK) status = c_polymap_sample_map( &
        context%c, map%c, options_at(options), reals_at(z), size(z, 2, c_size_t))
end function

integer function polymap_sample_twiss(context, twiss, z, options, orbit) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: twiss(:)
    real(c_double), intent(inout), contiguous, target :: z(:, :)
    type(polymap_options), intent(in), optional :: options
    real(c_double), intent(in), optional, target :: orbit(:)
    status = checked(context, [live_options(options), vector('twiss', twiss, 9), &
        shaped('z', shape(z), [6, N_ANY]), dense_vector('orbit', orbit, 6)])
    if (status == POLYMAP_OK) status = c_polymap_sample_twiss( &
        context%c, reals_at(twiss), vector_at(orbit), options_at(options), reals_at(z), &
        size(z, 2, c_size_t))
end function

!> The dimension is the size of `half_widths`.
integer function polymap_sample_box(context, half_widths, z, options, centre) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: half_widths(:)
    real(c_double), intent(inout), contiguous, target :: z(:, :)
    type(polymap_options), intent(in), optional :: options
    real(c_double), intent(in), optional, target :: centre(:)
    status = checked(context, [live_options(options), &
        shaped('z', shape(z), [size(half_widths), N_ANY]), &
        dense_vector('centre', centre, size(half_widths))])
    if (status == POLYMAP_OK) status = c_polymap_sample_box( &
        context%c, size(half_widths, kind=c_int), reals_at(half_widths), vector_at(centre), &
        options_at(options), reals_at(z), size(z, 2, c_size_t))
end function

integer function polymap_map_fit(context, pairs, map, options) result(status)
    type(polymap_context), intent(inout) :: context
    real(c_double), intent(in), contiguous, target :: pairs(:, :)
    type(polymap_map), intent(inout) :: map
    type(polymap_options), intent(in), optional :: options
    integer :: dimension, coordinates
    coordinates = size(pairs, 1) - knobs_of(options)
    dimension = merge(coordinates/2, 6, any(coordinates == [4, 8, 16, 20, 24]))
    status = checked(context, [live_options(options), &
        shaped('pairs', shape(pairs), [2*dimension + knobs_of(options), N_ANY])])
    if (status == POLYMAP_OK) status = c_polymap_map_fit( &
        context%c, int(dimension, c_int), reals_at(pairs), size(pairs, 2, c_size_t), &
        options_at(options), map%c)
end function

recursive integer function polymap_map_fit_function(context, dimension, tracker, map, &
    options, orbit_guess, count) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension
    type(polymap_map), intent(inout) :: map
    type(polymap_options), intent(in), optional :: options
    real(c_double), intent(in), optional, target :: orbit_guess(:)
    integer, intent(in), optional :: count
    class(polymap_tracker), intent(inout), target :: tracker
    status = checked(context, [live_options(options), &
        dense_vector('orbit_guess', orbit_guess, dimension), &
        within('count', given(count, 0), 0, huge(0))])
    if (status == POLYMAP_OK) status = c_polymap_map_fit_function( &
        context%c, int(dimension, c_int), c_funloc(call_tracker), &
        linked(tracker, dimension + knobs_of(options)), vector_at(orbit_guess), &
        int(given(count, 0), c_size_t), options_at(options), map%c)
end function

!> A pair's error is norm2(matmul(weights, mapped - tracked)).
integer function polymap_map_compare(context, map, pairs, rms, weights, errors, amplitudes) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in), contiguous, target :: pairs(:, :)
    real(c_double), intent(inout), target :: rms
    real(c_double), intent(inout), optional, target :: errors(:), amplitudes(:)
    real(c_double), intent(in), optional :: weights(:, :)
    real(c_double), allocatable, target :: rows(:, :) ! passed on as absent if it is not allocated
    integer :: n, weight_shape(2)
    n = polymap_map_dimension(map)
    weight_shape = [0, n]
    if (present(weights)) weight_shape = shape(weights)
    status = checked(context, [live('map', map), shaped('pairs', shape(pairs), [2*n, N_ANY]), &
        shaped('weights', weight_shape, [N_ANY, n]), &
        dense_vector('errors', errors, size(pairs, 2)), &
        dense_vector('amplitudes', amplitudes, size(pairs, 2))])
    if (status /= POLYMAP_OK) return
    if (present(weights)) rows = transpose(weights)
    status = c_polymap_map_compare(context%c, map%c, reals_at(pairs), &
        size(pairs, 2, c_size_t), reals_at(rows), int(weight_shape(1), c_int), c_loc(rms), &
        vector_at(errors), vector_at(amplitudes))
end function
