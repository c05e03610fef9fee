! Electron rings. A matrix's entry (i, j) is in its row i and column j.

integer function polymap_map_radiate(context, ring, map, damping_turns, equilibrium, loss) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: ring
    type(polymap_map), intent(inout) :: map
    real(c_double), intent(in), optional, target :: damping_turns(:), equilibrium(:)
    real(c_double), intent(in), optional :: loss
    status = checked(context, [live('ring', ring), &
        dense_vector('damping_turns', damping_turns, 3), &
        dense_vector('equilibrium', equilibrium, 3)])
    if (status == POLYMAP_OK) status = c_polymap_map_radiate( &
        context%c, ring%c, or_zero(loss), vector_at(damping_turns), vector_at(equilibrium), map%c)
end function

integer function polymap_map_radiation_stage(context, dimension, map, damping, diffusion, &
    entrance, exit_orbit, variables) result(status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: dimension
    type(polymap_map), intent(inout) :: map
    real(c_double), intent(in), optional, target :: damping(:, :), diffusion(:, :)
    real(c_double), intent(in), optional, target :: entrance(:), exit_orbit(:)
    integer, intent(in), optional :: variables
    real(c_double), target :: rows(POLYMAP_MAX_DIMENSION**2)
    type(c_ptr) :: rows_at
    status = checked(context, [within('dimension', dimension, 2, POLYMAP_MAX_DIMENSION), &
        square('damping', damping, dimension), dense_square('diffusion', diffusion, dimension), &
        dense_vector('entrance', entrance, dimension), &
        dense_vector('exit_orbit', exit_orbit, dimension)])
    if (status /= POLYMAP_OK) return
    rows_at = c_null_ptr
    if (present(damping)) then
        rows(:size(damping)) = [transpose(damping)]
        rows_at = c_loc(rows)
    end if
    status = c_polymap_map_radiation_stage(context%c, int(dimension, c_int), &
        variables_or_any(variables), vector_at(entrance), vector_at(exit_orbit), rows_at, &
        matrix_at(diffusion), map%c)
end function

integer function polymap_options_set_radiation(context, options, keep) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    logical, intent(in) :: keep
    status = checked(context, [live('options', options)])
    if (status == POLYMAP_OK) &
        status = c_polymap_options_set_radiation(context%c, options%c, merge(1_c_int, 0_c_int, keep))
end function

!> Without `numbers`, particle i has the number i - 1 again.
integer function polymap_options_set_particle_numbers(context, options, numbers) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_options), intent(inout) :: options
    integer(c_int64_t), intent(in), optional, target :: numbers(:)
    integer :: count
    count = 0
    if (present(numbers)) count = size(numbers)
    status = checked(context, [live('options', options)])
    if (tally(numbers, count) /= '') &
        status = checked(context, [character(FAULT_LENGTH) :: 'numbers is not contiguous'])
    if (status == POLYMAP_OK) status = c_polymap_options_set_particle_numbers( &
        context%c, options%c, tally_at(numbers), int(count, c_size_t))
end function

pure integer function polymap_map_effects(map) result(answer)
    type(polymap_map), intent(in) :: map
    answer = int(c_polymap_map_effects(map%c))
end function

integer function polymap_map_without(context, map, effects, rest) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    integer, intent(in) :: effects
    type(polymap_map), intent(inout) :: rest
    status = checked(context, [live('map', map)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_without(context%c, map%c, int(effects, c_int), rest%c)
end function

integer function polymap_map_get_equilibrium(context, map, damping_turns, equilibrium, covariance) &
    result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), intent(inout), optional, target :: damping_turns(:), equilibrium(:)
    real(c_double), intent(inout), optional, target :: covariance(:, :)
    status = checked(context, [live('map', map), dense_vector('damping_turns', damping_turns, 3), &
        dense_vector('equilibrium', equilibrium, 3), &
        dense_square('covariance', covariance, polymap_map_dimension(map))])
    if (status == POLYMAP_OK) status = c_polymap_map_get_equilibrium( &
        context%c, map%c, vector_at(damping_turns), vector_at(equilibrium), matrix_at(covariance))
end function
