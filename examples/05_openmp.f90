! The host's own OpenMP loop finds the dynamic aperture along several rays. The threads share the
! map, and each has a context. The answer does not depend on their number.
!     05_openmp sps.pmap
program openmp
    use, intrinsic :: iso_fortran_env, only: error_unit
    use polymap
    implicit none
    integer, parameter :: dp = polymap_real, rays = 7, steps = 64, turns = 1000
    real(dp), parameter :: step = 0.005_dp, right_angle = acos(0.0_dp)
    type(polymap_context) :: context
    type(polymap_map) :: map
    real(dp) :: angles(rays), apertures(rays)
    character(4096) :: path
    integer :: ray

    if (command_argument_count() /= 1) error stop 'usage: 05_openmp MAP'
    call get_command_argument(1, path)
    if (polymap_context_create(context) /= POLYMAP_OK) call give_up(context)
    if (polymap_map_load(context, path, map) /= POLYMAP_OK) call give_up(context)

    angles = [(right_angle*ray/(rays + 1), ray=1, rays)]
    !$omp parallel do schedule(dynamic)
    do ray = 1, rays
        apertures(ray) = aperture(angles(ray))
    end do
    print '(f6.2, " degrees", f7.3, " m")', &
        (90*angles(ray)/right_angle, apertures(ray), ray=1, rays)

    call polymap_free(map)
    call polymap_free(context)

contains

    real(dp) function aperture(angle)
        real(dp), intent(in) :: angle
        type(polymap_context) :: own
        real(dp) :: z(6, steps)
        integer(polymap_turns) :: completed(steps)
        integer :: i
        z = 0
        z(1, :) = [(i*step*cos(angle), i=1, steps)]
        z(3, :) = [(i*step*sin(angle), i=1, steps)]
        if (polymap_context_create(own) /= POLYMAP_OK) call give_up(own)
        if (polymap_map_track(own, map, z, turns, completed) /= POLYMAP_OK) call give_up(own)
        call polymap_free(own)
        do i = 1, steps
            if (completed(i) < turns) exit
        end do
        aperture = (i - 1)*step
    end function

    subroutine give_up(used)
        type(polymap_context), intent(in) :: used
        write (error_unit, '(a)') polymap_context_message(used)
        stop 1
    end subroutine
end program
