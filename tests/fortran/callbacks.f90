module hosts
    use expectations
    implicit none

    !> Kicks each particle by its number, and fails on one turn.
    type, extends(polymap_reversible_stage) :: numbered_kick
        integer :: bad_turn = -1
    contains
        procedure :: forward, backward
    end type

    type, extends(polymap_recorder) :: history
        real(dp), pointer :: z(:, :)
        real(dp) :: x(10) = 0
        integer :: last_turn = 10
    contains
        procedure :: record
    end type

    type, extends(polymap_progress) :: impatience
        real(dp) :: seen = -1
    contains
        procedure :: report
    end type

    type, extends(polymap_tracker) :: henon
        integer :: verdict = 0
    contains
        procedure :: one_turn
    end type

contains

    integer function forward(self, z, indices, turn)
        class(numbered_kick), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer(polymap_turns), intent(in) :: indices(:), turn
        z(2, :) = z(2, :) + real(indices, dp)
        forward = merge(1, 0, turn == self%bad_turn)
    end function

    integer function backward(self, z, indices, turn)
        class(numbered_kick), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer(polymap_turns), intent(in) :: indices(:), turn
        backward = self%forward(z, -indices, turn)
    end function

    integer function record(self, turn)
        class(history), intent(inout) :: self
        integer(polymap_turns), intent(in) :: turn
        self%x(turn) = self%z(1, 1)
        record = merge(1, 0, turn == self%last_turn)
    end function

    integer function report(self, fraction)
        class(impatience), intent(inout) :: self
        real(dp), intent(in) :: fraction
        self%seen = fraction
        report = 1
    end function

    integer function one_turn(self, z)
        class(henon), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        z(2, :) = z(2, :) + z(1, :)**2
        z = matmul(reshape([0.6_dp, -0.8_dp, 0.8_dp, 0.6_dp], [2, 2]), z)
        one_turn = self%verdict
    end function
end module

program callbacks
    use hosts
    implicit none
    call ok(polymap_context_create(context))
    call stages()
    call recording()
    call fitting()
    call polymap_free(context)

contains

    subroutine stages()
        type(numbered_kick), target :: kick
        type(polymap_map) :: parts(2), chain, part
        real(dp) :: z(6, 3)
        integer :: repeats
        call ok(polymap_map_callback(context, 6, kick, parts(1), POLYMAP_VARIABLES_MADX))
        call refused(polymap_map_callback(context, 4, kick, part), 'another dimension')
        call ok(polymap_map_rf_kick(context, POLYMAP_VARIABLES_MADX, 0.0_dp, 1.0_dp, 0.0_dp, &
                                    parts(2), offset=0.25_dp))
        call ok(polymap_map_chain(context, parts, chain, repeats=[2, 1]))
        call polymap_free(parts)
        call ok(polymap_map_get_part(context, chain, 1, part, repeats))
        call expect(polymap_map_method(part) == POLYMAP_METHOD_CALLBACK .and. repeats == 2, 'part')
        z = 0
        call ok(polymap_map_apply(context, chain, z))
        call expect(all(near(z(2, :), [2.0_dp, 4.0_dp, 6.0_dp])), 'particles count from 1')
        call expect(all(near(z(6, :), 0.25_dp)), 'the offset of the RF kick')
        call ok(polymap_map_apply(context, chain, z, POLYMAP_BACKWARD))
        call expect(all(near(z, 0.0_dp)), 'backward')
        kick%bad_turn = 3
        call fails(polymap_map_track(context, chain, z, 5), POLYMAP_ECALLBACK, 'callback')
        call polymap_free(part)
        call polymap_free(chain)
    end subroutine

    !> The recorder sees the section change during the call, so it was not copied.
    subroutine recording()
        type(history), target :: recorder
        type(polymap_options) :: options
        type(polymap_map) :: map
        real(dp), target :: wide(7, 2)
        real(dp) :: z(6, 2)
        call make_map(map)
        z = bunch(2)
        wide(2:, :) = z
        recorder%z => wide(2:, :)
        recorder%last_turn = 6
        call ok(polymap_options_create(context, options))
        call ok(polymap_options_set_record(context, options, 2, recorder))
        call fails(polymap_map_track(context, map, wide(2:, :), 10, options=options), &
                   POLYMAP_ECANCELLED, '')
        call ok(polymap_options_set_record(context, options, 1))
        call ok(polymap_map_track(context, map, z, 4, options=options))
        call expect(same(recorder%x(4), z(1, 1)), 'the record of turn 4')
        call expect(count(abs(recorder%x) > 0) == 3, 'turns 2, 4 and 6')
        call polymap_free(options)
        call polymap_free(map)
    end subroutine

    subroutine fitting()
        type(henon) :: tracker
        type(impatience), target :: progress
        type(polymap_options) :: options
        type(polymap_map) :: maps(2)
        real(dp) :: pairs(4, 400), errors(400), rms
        call ok(polymap_options_create(context, options, order=3, region=[0.1_dp, 0.1_dp, 0.0_dp]))
        call ok(polymap_map_fit_function(context, 2, tracker, maps(1), options))
        call ok(polymap_sample_box(context, [0.05_dp, 0.05_dp], pairs(:2, :)))
        pairs(3:, :) = pairs(:2, :)
        call ok(tracker%one_turn(pairs(3:, :)))
        call ok(polymap_map_compare(context, maps(1), pairs, rms))
        call expect(rms < 1e-5_dp, 'the fit to the function')
        call ok(polymap_map_fit(context, pairs, maps(2), options))
        pairs(4, 7) = pairs(4, 7) + 1
        call ok(polymap_map_compare(context, maps(2), pairs, rms, errors=errors, &
                                    weights=reshape([0, 0, 0, 3, 4, 0]*1.0_dp, [3, 2])))
        call expect(abs(errors(7) - 5) < 1e-4_dp .and. errors(8) < 1e-4_dp, 'weights(row, column)')
        call polymap_free(maps)

        call ok(polymap_context_set_progress(context, progress))
        call fails(polymap_map_fit_function(context, 2, tracker, maps(1), options), &
                   POLYMAP_ECANCELLED, '')
        call expect(progress%seen >= 0 .and. progress%seen <= 1, 'a fraction was reported')
        call ok(polymap_context_set_progress(context))
        tracker%verdict = 1
        call fails(polymap_map_fit_function(context, 2, tracker, maps(1), options), &
                   POLYMAP_ECALLBACK, 'fail')
        call polymap_free(options)
    end subroutine
end program
