! The host extends one of these types with its own data, and supplies the deferred function. That
! returns 0 to go on. The object has the TARGET attribute, and stays where it is while it is in use.

!> C cannot hold a polymorphic object, so it gets the address of this pointer to one.
type :: link
    class(callback), pointer :: object => null()
    integer :: dimension = 0
end type

type, abstract :: callback
    type(link), private :: link_for_c
end type

!> Hears how far a long call has got; see polymap_context_set_progress.
type, public, abstract, extends(callback) :: polymap_progress
contains
    procedure(progress_report), deferred :: report
end type

!> The arrays of a tracking call. C works on `copy`, if there is one.
type :: column
    real(c_double), pointer :: at(:) => null()
end type
type :: bunch
    integer :: dimension = 0
    type(column) :: columns(POLYMAP_MAX_VARIABLES)
    integer(c_int64_t), pointer :: completed(:) => null()
    real(c_double), pointer :: copy(:, :) => null()
end type

!> Is called between turns; see polymap_options_set_record and polymap_recorder_get.
type, public, abstract :: polymap_recorder
    type(bunch), pointer, private :: bunch_being_tracked => null()
contains
    procedure(recorder_record), deferred :: record
end type

type :: recording
    class(polymap_recorder), pointer :: recorder => null()
    type(bunch) :: tracked
    integer :: knobs = 0 ! of a fit, whose arrays have a row more for each
end type

!> The host's ring, element by element; see polymap_map_compress.
type, public, abstract, extends(callback) :: polymap_lattice
contains
    procedure(lattice_track), deferred :: track
end type

!> The host's own tracking; see polymap_map_fit_function.
type, public, abstract, extends(callback) :: polymap_tracker
contains
    procedure(tracker_one_turn), deferred :: one_turn
end type

!> The host's own part of a turn; see polymap_map_callback.
type, public, abstract, extends(callback) :: polymap_stage
contains
    procedure(stage_forward), deferred :: forward
end type

!> A stage that can be undone.
type, public, abstract, extends(polymap_stage) :: polymap_reversible_stage
contains
    procedure(stage_backward), deferred :: backward
end type

abstract interface
    integer function progress_report(self, fraction)
        import
        class(polymap_progress), intent(inout) :: self
        real(c_double), intent(in) :: fraction
    end function

    integer function recorder_record(self, turn)
        import
        class(polymap_recorder), intent(inout) :: self
        integer(c_int64_t), intent(in) :: turn
    end function

    !> Takes z(dimension, n) through one turn, and marks a lost particle with NaN.
    integer function tracker_one_turn(self, z)
        import
        class(polymap_tracker), intent(inout) :: self
        real(c_double), intent(inout) :: z(:, :)
    end function

    !> Takes z(6, n) through the elements `first` to `last`, and marks a lost particle with NaN.
    integer function lattice_track(self, z, first, last)
        import
        class(polymap_lattice), intent(inout) :: self
        real(c_double), intent(inout) :: z(:, :)
        integer, intent(in) :: first, last
    end function

    !> z(:, i) is the host's particle number indices(i), which has completed `turn` turns. Several
    !> threads call this at once if the context has several.
    integer function stage_forward(self, z, indices, turn)
        import
        class(polymap_stage), intent(inout) :: self
        real(c_double), intent(inout) :: z(:, :)
        integer(c_int64_t), intent(in) :: indices(:), turn
    end function

    integer function stage_backward(self, z, indices, turn)
        import
        class(polymap_reversible_stage), intent(inout) :: self
        real(c_double), intent(inout) :: z(:, :)
        integer(c_int64_t), intent(in) :: indices(:), turn
    end function
end interface
