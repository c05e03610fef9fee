! Compress a ring of sextupole cells from this program's own tracker, and compare their apertures.
module cells
    use polymap
    implicit none
    integer, parameter :: dp = polymap_real
    integer, parameter :: DRIFT = 1, MAGNET = 2, CAVITY = 3

    !> A magnet is thin, with a bending angle and integrated strengths.
    type :: element
        integer :: kind
        real(dp) :: length = 0, angle = 0, k1 = 0, k2 = 0, voltage = 0, wavenumber = 0
    end type

    type, extends(polymap_lattice) :: ring
        type(element), allocatable :: elements(:)
    contains
        procedure :: track
    end type

contains

    !> The coordinates are x, px, y, py, z and delta.
    integer function track(self, z, first, last)
        class(ring), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer, intent(in) :: first, last
        integer :: i
        do i = first, last
            associate (e => self%elements(i), x => z(1, :), px => z(2, :), y => z(3, :), &
                       py => z(4, :), time => z(5, :), delta => z(6, :))
                select case (e%kind)
                case (DRIFT)
                    x = x + e%length*px/(1 + delta)
                    y = y + e%length*py/(1 + delta)
                    time = time - e%length*(px**2 + py**2)/(2*(1 + delta)**2)
                case (MAGNET)
                    px = px + e%angle*delta - e%k1*x - e%k2*(x**2 - y**2)/2
                    py = py + e%k1*y + e%k2*x*y
                    time = time - e%angle*x
                case (CAVITY)
                    delta = delta + e%voltage*sin(e%wavenumber*time)
                end select
            end associate
        end do
        track = 0
    end function
end module

program compress
    use, intrinsic :: iso_fortran_env, only: error_unit
    use cells
    implicit none
    integer, parameter :: cell_count = 6, side = 20, turns = 500
    type(element), parameter :: gap = element(DRIFT, length=2.0_dp), cell(4) = [ &
        element(MAGNET, angle=0.1_dp, k1=0.62_dp, k2=0.9_dp), gap, &
        element(MAGNET, angle=0.1_dp, k1=-0.55_dp, k2=-1.5_dp), gap]
    type(ring) :: host
    type(polymap_context) :: context
    type(polymap_map) :: map
    real(dp) :: tracked(6, side**2), mapped(6, side**2)
    integer(polymap_turns) :: completed(side**2)
    logical :: alive(side**2)
    integer :: i, j, n

    allocate (host%elements, source=[(cell, i=1, cell_count), &
                                     element(CAVITY, voltage=2e-4_dp, wavenumber=5.0_dp)])
    n = size(host%elements)
    call check(polymap_context_create(context))
    call check(polymap_map_compress(context, host, n, 0.01_dp, map, cavities=[n]))
    call check(polymap_map_save(context, map, 'cells.pmap'))
    write (*, '(a)', advance='no') polymap_map_report(map)

    tracked = 0
    tracked(1, :) = [((0.01_dp*i, i=1, side), j=1, side)]
    tracked(3, :) = [((0.01_dp*j, i=1, side), j=1, side)]
    tracked(6, :) = 0.005_dp
    mapped = tracked
    call check(polymap_map_track(context, map, mapped, turns, completed))
    alive = .true.
    do i = 1, turns
        call check(host%track(tracked, 1, n))
        alive = alive .and. abs(tracked(1, :)) < 1 .and. abs(tracked(3, :)) < 1
        where (spread(.not. alive, 1, 6)) tracked = 0
    end do
    print '("survivors of ", i0, " turns: ", i0, " in the host, ", i0, " in the map")', &
        turns, count(alive), count(completed == turns)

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
