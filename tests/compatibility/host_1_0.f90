! A host written against release 1.0. It must compile, link and pass with every later 1.x, so it is
! never edited. Its ring is Henon's map: a quarter turn, and then the kick p += q^2.
module henon_ring
    use polymap
    implicit none
    integer, parameter :: dp = polymap_real

    type, extends(polymap_stage) :: henon_stage
        integer :: calls = 0
    contains
        procedure :: forward
    end type

contains

    subroutine henon(z)
        real(dp), intent(inout) :: z(:, :)
        z = z([2, 1], :)
        z(2, :) = z(1, :)**2 - z(2, :)
    end subroutine

    integer function forward(self, z, indices, turn)
        class(henon_stage), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer(polymap_turns), intent(in) :: indices(:), turn
        call henon(z)
        forward = merge(0, 1, all(indices == 1) .and. turn == self%calls/2)
        self%calls = self%calls + 1
    end function
end module

program host
    use henon_ring
    implicit none
    type(polymap_context) :: context
    type(polymap_options) :: options
    type(polymap_taylor) :: taylor
    type(polymap_map) :: built, parts(2), chain
    type(henon_stage), target :: stage
    real(dp) :: z(2, 2), wanted(2, 1), jacobian(2, 2)
    integer(polymap_turns) :: completed(2)
    integer :: turn

    call ok(polymap_context_create(context))
    call ok(polymap_taylor_create(context, dimension=2, order=2, taylor=taylor))
    call ok(polymap_taylor_set_term(context, taylor, output=1, exponents=[0, 1], value=1.0_dp))
    call ok(polymap_taylor_set_terms(context, taylor, 2, values=[0, -1, 0, 0, 0, 1]*1.0_dp))
    call ok(polymap_options_create(context, options, order=2, aperture=[0.5_dp, 0.5_dp]))
    call ok(polymap_map_from_taylor(context, taylor, built, options=options))
    if (.not. abs(polymap_map_figure(built, POLYMAP_FIGURE_TUNE_X) - 0.25_dp) < 1e-14_dp) &
        error stop 'tune'
    call ok(polymap_map_jacobian(context, built, [0.0_dp, 0.0_dp], jacobian))
    if (.not. abs(jacobian(1, 2) - 1) < 1e-14_dp) error stop 'jacobian(row, column)'

    if (polymap_map_load(context, 'absent.pmap', parts(1)) /= 3) error stop 'POLYMAP_EIO'
    if (index(polymap_context_message(context), 'absent.pmap') == 0) error stop 'message'
    call ok(polymap_map_save(context, built, path='henon.pmap'))
    call ok(polymap_map_load(context, 'henon.pmap', parts(1)))
    call ok(polymap_map_callback(context, 2, stage, parts(2)))
    call ok(polymap_map_chain(context, parts, chain, repeats=[1, 2]))

    z = reshape([0.05_dp, 0.02_dp, 0.6_dp, 0.0_dp], [2, 2])
    wanted = z(:, :1)
    call ok(polymap_map_track(context, chain, z, turns=10, completed=completed, options=options))
    do turn = 1, 30
        call henon(wanted)
    end do
    if (.not. norm2(z(:, :1) - wanted) < 1e-4_dp) error stop 'coordinates'
    if (any(completed /= [10, 0])) error stop 'turns'

    call polymap_free(parts)
    call polymap_map_free(chain)
    call polymap_free(built)
    call polymap_free(taylor)
    call polymap_free(options)
    call polymap_free(context)

contains

    subroutine ok(status)
        integer, intent(in) :: status
        if (status == POLYMAP_OK) return
        print '(a)', polymap_context_message(context)
        error stop
    end subroutine
end program
