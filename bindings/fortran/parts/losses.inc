! Apertures, losses, moments and the momentum aperture. Stages count from 1, as parts do.

integer function polymap_map_aperture_stage(context, dimension, shape, x, y, map, centre_x, &
    centre_y, variables) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension, shape
    real(c_double), intent(in) :: x, y
    type(polymap_map), intent(inout) :: map
    real(c_double), intent(in), optional :: centre_x, centre_y
    integer, intent(in), optional :: variables
    context%fault = ''
    status = c_polymap_map_aperture_stage(context%c, int(dimension, c_int), &
        variables_or_any(variables), int(shape, c_int), x, y, or_zero(centre_x), &
        or_zero(centre_y), map%c)
end function

pure integer function polymap_map_stage_count(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_stage_count(map%c))
end function

integer function polymap_map_get_stage(context, map, index, stage) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: index
    type(polymap_map), intent(inout) :: stage
    status = checked(context, [live('map', map), &
        within('index', index, 1, polymap_map_stage_count(map))])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_get_stage(context%c, map%c, int(index - 1, c_int64_t), stage%c)
end function

!> A survivor gets the stage 0, and a loss between turns one more than the count of stages.
recursive integer function polymap_map_find_losses(context, map, z, last_turn, completed, stages, &
    options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in), target :: z(:, :)
    integer(c_int64_t), intent(in) :: last_turn
    integer(c_int64_t), intent(in), contiguous, target :: completed(:)
    integer(c_int64_t), intent(inout), contiguous, target :: stages(:)
    type(polymap_options), intent(in), optional :: options
    type(layout) :: at
    status = checked(context, [live('map', map), live_options(options), &
        particles(z, polymap_map_dimension(map)), counters('completed', completed, size(z, 2)), &
        counters('stages', stages, size(z, 2))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_map_find_losses(context%c, map%c, options_at(options), at%start, at%count, &
        at%particle_stride, at%coordinate_stride, last_turn, counters_at(completed), &
        counters_at(stages))
    if (status == POLYMAP_OK) stages = stages + 1
end function

!> Declare moments(0:POLYMAP_MOMENTS - 1), and the POLYMAP_MOMENT_ constants index it.
integer function polymap_beam_moments(context, map, z, moments, turn, completed) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in), target :: z(:, :)
    real(c_double), intent(inout), contiguous, target :: moments(:)
    integer(c_int64_t), intent(in), optional :: turn
    integer(c_int64_t), intent(in), optional, target :: completed(:)
    type(layout) :: at
    integer(c_int64_t) :: reached
    reached = 0
    if (present(turn)) reached = turn
    status = checked(context, [live('map', map), particles(z, polymap_map_dimension(map)), &
        vector('moments', moments, POLYMAP_MOMENTS), tally(completed, size(z, 2))])
    if (status /= POLYMAP_OK) return
    at = layout_of(z)
    status = c_polymap_beam_moments(context%c, map%c, at%start, at%count, at%particle_stride, &
        at%coordinate_stride, reached, tally_at(completed), reals_at(moments))
end function

!> z has 2*size(deltas) particles for each stage.
integer function polymap_momentum_particles(context, map, emittance_x, emittance_y, stages, &
    deltas, z) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in) :: emittance_x, emittance_y
    integer, intent(in) :: stages(:)
    real(c_double), intent(in), contiguous, target :: deltas(:)
    real(c_double), intent(inout), contiguous, target :: z(:, :)
    integer(c_int64_t), target :: from_zero(size(stages) + 1)
    from_zero = [int(stages, c_int64_t) - 1, 0_c_int64_t]
    status = checked(context, [live('map', map), are_stages(map, stages), &
        shaped('z', shape(z), [6, 2*size(deltas)*size(stages)])])
    if (status == POLYMAP_OK) status = c_polymap_momentum_particles( &
        context%c, map%c, emittance_x, emittance_y, c_loc(from_zero), size(stages, kind=c_size_t), &
        reals_at(deltas), size(deltas, kind=c_size_t), reals_at(z))
end function

!> apertures(2, size(stages)) gets the negative and the positive one of each place.
recursive integer function polymap_momentum_aperture(context, map, emittance_x, emittance_y, &
    stages, deltas, turns, apertures, options) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(in) :: emittance_x, emittance_y
    integer, intent(in) :: stages(:), turns
    real(c_double), intent(in), contiguous, target :: deltas(:)
    real(c_double), intent(inout), contiguous, target :: apertures(:, :)
    type(polymap_options), intent(in), optional :: options
    integer(c_int64_t), target :: from_zero(size(stages) + 1)
    from_zero = [int(stages, c_int64_t) - 1, 0_c_int64_t]
    status = checked(context, [live('map', map), live_options(options), are_stages(map, stages), &
        shaped('apertures', shape(apertures), [2, size(stages)])])
    if (status == POLYMAP_OK) status = c_polymap_momentum_aperture( &
        context%c, map%c, options_at(options), emittance_x, emittance_y, c_loc(from_zero), &
        size(stages, kind=c_size_t), reals_at(deltas), size(deltas, kind=c_size_t), &
        int(turns, c_int64_t), reals_at(apertures))
end function

character(FAULT_LENGTH) function are_stages(map, stages) result(fault)
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: stages(:)
    integer :: i
    fault = ''
    do i = 1, size(stages)
        if (fault == '') fault = within('a stage', stages(i), 1, polymap_map_stage_count(map))
    end do
end function
