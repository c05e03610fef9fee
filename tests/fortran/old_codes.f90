!> Arrays as old codes keep them, recorders that see them, and messages that count from 1.
module watchers
    use expectations
    implicit none

    type, extends(polymap_recorder) :: watcher
        real(dp), allocatable :: z(:, :)
        integer(polymap_turns), allocatable :: completed(:)
        real(dp), pointer :: own(:) => null()
        real(dp) :: seen = 0
    contains
        procedure :: record
    end type

    !> Fails with 7 in the element `bad`.
    type, extends(polymap_lattice) :: failing_lattice
        integer :: bad = 0
    contains
        procedure :: track
    end type

    type, extends(polymap_stage) :: failing_stage
        integer :: verdict = 7
    contains
        procedure :: forward
    end type

contains

    integer function record(self, turn)
        class(watcher), intent(inout) :: self
        integer(polymap_turns), intent(in) :: turn
        record = 0
        if (turn /= 4) return
        call polymap_recorder_get(self, self%z, self%completed)
        if (.not. associated(self%own)) return
        self%seen = self%own(1)
        self%own(3) = 2
    end function

    integer function track(self, z, first, last)
        class(failing_lattice), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer, intent(in) :: first, last
        track = merge(7, 0, first <= self%bad .and. self%bad <= last .and. size(z, 1) == 6)
    end function

    integer function forward(self, z, indices, turn)
        class(failing_stage), intent(inout) :: self
        real(dp), intent(inout) :: z(:, :)
        integer(polymap_turns), intent(in) :: indices(:), turn
        forward = merge(self%verdict, 0, turn == 1 .and. size(z, 2) == size(indices))
    end function
end module

program old_codes
    use watchers
    implicit none
    integer, parameter :: n = 5
    type(watcher), target :: recorder
    type(polymap_options) :: options
    type(polymap_map) :: map
    real(dp) :: start(6, n), after_4(6, n), after_6(6, n)

    call ok(polymap_context_create(context))
    call make_map(map)
    start = bunch(n)
    start(1, 2) = 2
    after_4 = start
    after_6 = start
    call ok(polymap_map_track(context, map, after_4, 4))
    call ok(polymap_map_track(context, map, after_6, 6))
    call ok(polymap_options_create(context, options))
    call ok(polymap_options_set_record(context, options, 2, recorder))
    call mixed_strides()
    call components()
    call rows()
    call messages()
    call polymap_free(options)
    call polymap_free(map)
    call polymap_free(context)

contains

    subroutine mixed_strides()
        real(dp), target, save :: xv(2, n), yv(2, n), sigmv(n), dpsv(n)
        integer(polymap_turns) :: completed(n + 3)
        xv = start([1, 3], :)
        yv = start([2, 4], :)
        sigmv = start(5, :)
        dpsv = start(6, :)
        completed = -1
        recorder%own => xv(1, :)
        call ok(polymap_map_track_arrays(context, map, 6, xv(1, :), yv(1, :), xv(2, :), yv(2, :), &
                                         sigmv, dpsv, completed, options))
        recorder%own => null()
        call expect(all(same(xv(:, 4:), after_6([1, 3], 4:))), 'the positions')
        call expect(all(same(sigmv(4:), after_6(5, 4:))), 'the times')
        call expect(all(completed == [6, 0, 4, 6, 6, -1, -1, -1]), 'a recorder moved one out')
        call expect(same(recorder%seen, after_4(1, 1)), "it sees the host's own arrays")
        call expect(all(same(recorder%z, after_4)), 'it is handed the same')
        call expect(size(recorder%completed) == n, 'with as many turn counts')
    end subroutine

    subroutine components()
        type :: particle
            integer(polymap_turns) :: turns
            real(dp) :: x, px, y, py, t, pt
        end type
        type(particle) :: p(n)
        integer :: i
        p = [(particle(0, start(1, i), start(2, i), start(3, i), start(4, i), start(5, i), &
                       start(6, i)), i=1, n)]
        call ok(polymap_map_track_arrays(context, map, 6, p%x, p%px, p%y, p%py, p%t, p%pt, &
                                         options=options))
        call expect(all(same(p%py, after_6(4, :))), 'components are tracked')
        call expect(all(same(recorder%z, after_4)), 'and recorded')
        call expect(size(recorder%completed) == 0, 'without turn counts')
    end subroutine

    subroutine rows()
        real(dp) :: z(7, n)
        integer(polymap_turns) :: completed(2*n)
        z(2:, :) = start
        call ok(polymap_map_track(context, map, z(2:, :), 6, completed, options))
        call expect(all(same(recorder%z, after_4)), 'rows are recorded')
        call expect(all(recorder%completed == [4, 0, 4, 4, 4]), 'with their turn counts')
        call polymap_recorder_get(recorder, recorder%z)
        call expect(size(recorder%z) == 0, 'outside a call there is nothing')
    end subroutine

    subroutine messages()
        type(failing_lattice) :: lattice
        type(failing_stage), target :: stage
        type(polymap_map) :: other
        real(dp) :: pairs(4, 400)
        real(dp), allocatable :: survival(:, :)
        integer(polymap_turns) :: completed(n)
        completed = [1, 1, 9, 1, 1]
        call ok(polymap_options_set_first_turn(context, options, 1))
        call refused(polymap_map_track(context, map, start, 1, completed, options), &
                     'particle 3 has completed 9 turns')
        call ok(polymap_sample_box(context, [1, 1, 1, 1]*0.01_dp, pairs))
        pairs(2, :) = 0
        pairs(3:, :) = pairs(:2, :)
        call expect(polymap_map_fit(context, pairs, other) /= POLYMAP_OK, 'flat pairs')
        call expect(index(polymap_context_message(context), 'coordinate 2 (') > 0, &
                    polymap_context_message(context))
        lattice%bad = 10
        call fails(polymap_map_compress(context, lattice, 10, 0.01_dp, other), POLYMAP_ECALLBACK, &
                   'with 7, on the way from element 1 to element 10')
        call fails(polymap_map_compress(context, lattice, 12, 0.01_dp, other, cavities=[10]), &
                   POLYMAP_ECALLBACK, 'with 7, in element 10')
        call refused(polymap_map_compress(context, lattice, 12, 0.01_dp, other, cavities=[3, 0]), &
                     'a cavity is 0, but must be from 1 to 12')
        call ok(polymap_map_get_survival(context, map, survival))
        call expect(size(survival, 2) == 0 .and. len(polymap_map_report(map)) == 0, 'no check')
        call ok(polymap_map_callback(context, 6, stage, other))
        call fails(polymap_map_track(context, other, start, 3), POLYMAP_ECALLBACK, 'with 7')
        stage%verdict = -2**(bit_size(0) - 2) ! with 64 bits, the low 32 are all zero
        call fails(polymap_map_track(context, other, start, 3), POLYMAP_ECALLBACK, 'with -')
        call polymap_free(other)
    end subroutine
end program
