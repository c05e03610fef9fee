! A checked map of any ring, from the host's own tracking. Elements count from 1.

recursive integer function polymap_map_compress(context, lattice, elements, delta, map, cavities, &
    options, orbit_guess, periods) result(status)
    type(polymap_context), intent(inout) :: context
    class(polymap_lattice), intent(inout), target :: lattice
    integer, intent(in) :: elements
    real(c_double), intent(in) :: delta
    type(polymap_map), intent(inout) :: map
    integer, intent(in), optional :: cavities(:), periods
    type(polymap_options), intent(in), optional :: options
    real(c_double), intent(in), optional, target :: orbit_guess(:)
    integer(c_size_t), allocatable, target :: from_zero(:) ! never empty, so that it has an address
    integer :: n, passes, failure
    passes = 1
    if (present(periods)) passes = periods
    n = 0
    if (present(cavities)) n = size(cavities)
    status = checked(context, [live_options(options), dense_vector('orbit_guess', orbit_guess, 6), &
        within('elements', elements, 1, POLYMAP_MAX_ELEMENTS)])
    if (status == POLYMAP_OK .and. n > 0) status = checked(context, [ &
        within('a cavity', minval(cavities), 1, elements), &
        within('a cavity', maxval(cavities), 1, elements)])
    if (status /= POLYMAP_OK) return
    allocate (from_zero(n + 1), stat=failure)
    status = allocated_or_not(context, failure)
    if (status /= POLYMAP_OK) return
    if (n > 0) from_zero(:n) = int(cavities - 1, c_size_t)
    status = c_polymap_map_compress(context%c, c_funloc(call_lattice), linked(lattice, 6), &
        int(elements, c_size_t), int(passes, c_int), c_loc(from_zero), int(n, c_size_t), delta, &
        vector_at(orbit_guess), options_at(options), map%c)
    call count_from_one(context, status)
end function

!> Each line ends with new_line('a'). The text is stored with the map, so it counts from 0.
function polymap_map_report(map) result(text)
    type(polymap_map), intent(in) :: map
    character(c_strlen(c_polymap_map_report(map%c))) :: text
    text = from_c(c_polymap_map_report(map%c))
end function

!> Allocates rows(POLYMAP_SURVIVAL_COLUMNS, n).
integer function polymap_map_get_survival(context, map, rows) result(status)
    type(polymap_context), intent(inout) :: context
    type(polymap_map), intent(in) :: map
    real(c_double), allocatable, intent(inout) :: rows(:, :)
    real(c_double), allocatable, target :: new(:, :)
    integer(c_size_t), target :: count
    integer :: failure
    status = checked(context, [live('map', map)])
    if (status == POLYMAP_OK) &
        status = c_polymap_map_get_survival(context%c, map%c, c_null_ptr, 0_c_size_t, c_loc(count))
    if (status /= POLYMAP_OK) return
    allocate (new(POLYMAP_SURVIVAL_COLUMNS, count), stat=failure)
    status = allocated_or_not(context, failure)
    if (status == POLYMAP_OK) status = c_polymap_map_get_survival( &
        context%c, map%c, reals_at(new), size(new, 2, c_size_t), c_loc(count))
    if (status == POLYMAP_OK) call move_alloc(new, rows)
end function
