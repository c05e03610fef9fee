! Track the host's own array with a stored map. Each row printed is a particle's six coordinates
! and the turns that it completed.
!     02_track sps.pmap
program track
    use, intrinsic :: iso_fortran_env, only: error_unit
    use polymap
    implicit none
    integer, parameter :: dp = polymap_real, particles = 4, turns = 1000
    type(polymap_context) :: context
    type(polymap_map) :: map
    real(dp) :: z(6, particles)
    integer(polymap_turns) :: completed(particles)
    character(4096) :: path
    integer :: i

    if (command_argument_count() /= 1) error stop 'usage: 02_track MAP'
    call get_command_argument(1, path)
    z = 0
    z(1, :) = [0.001_dp, 0.01_dp, 0.02_dp, 0.9_dp]
    z(3, :) = [0.001_dp, 0.005_dp, 0.01_dp, 0.9_dp]

    call check(polymap_context_create(context))
    call check(polymap_map_load(context, path, map))
    call check(polymap_map_track(context, map, z, turns, completed))
    print '(6es25.16e3, 1x, i0)', (z(:, i), completed(i), i=1, particles)

    call polymap_free(map)
    call polymap_free(context)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == POLYMAP_OK) return
        write (error_unit, '(a)') polymap_context_message(context)
        stop 1
    end subroutine
end program
