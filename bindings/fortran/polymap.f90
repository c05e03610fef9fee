!> libpolymap for Fortran 2008. Each procedure has the name of its C function, which polymap(3)
!> describes. These rules say how the two differ.
!>
!> - A call that can fail is a function that returns a status and takes a context first, where
!>   polymap_context_message finds the reason. The module never stops the program or prints.
!> - Arrays bring their own sizes, which are checked. Particles are z(dimension, n), or any section
!>   of that shape, and are tracked where they lie. Matrices are indexed (row, column).
!> - What C lets be NULL is optional, and comes last.
!> - Coordinates, particles, elements, factors, parts and knobs count from 1. Giorgilli indices do
!>   not change: the constant term is number 0.
!> - A callback is an object whose type extends one of the abstract types below.
!> - Assigning a handle makes an alias, as with a pointer. Free only one of the two.
module polymap
    use, intrinsic :: iso_c_binding
    implicit none
    private

    include 'derived/constants.inc'

    !> The kinds of every real, and of turn numbers.
    integer, parameter, public :: polymap_real = c_double, polymap_turns = c_int64_t

    integer, parameter :: FAULT_LENGTH = 160 ! of the reason why an argument is refused
    integer, parameter :: LONGEST_MESSAGE = 1040
    integer, parameter :: N_ANY = -1         ! an extent that may have any value

    include 'parts/callback_types.inc'

    type :: handle
        type(c_ptr), private :: c = c_null_ptr
    end type

    type, public, extends(handle) :: polymap_context
        !> Why the last call failed, in this module's words. It is blank if the library's hold.
        character(LONGEST_MESSAGE), private :: fault = ''
    end type

    type, public, extends(handle) :: polymap_options
        type(recording), pointer, private :: recording => null() ! which its aliases share
    end type
    type, public, extends(handle) :: polymap_output
    end type
    type, public, extends(handle) :: polymap_series
    end type
    type, public, extends(handle) :: polymap_taylor
    end type
    type, public, extends(handle) :: polymap_source
    end type
    type, public, extends(handle) :: polymap_reader
    end type
    type, public, extends(handle) :: polymap_writer
        integer, private :: width = 0
    end type
    type, public, extends(handle) :: polymap_line
    end type
    type, public, extends(handle) :: polymap_lie
    end type
    type, public, extends(handle) :: polymap_map
    end type

    !> Where C finds particles: the first coordinate of the first, and the strides from there.
    type :: layout
        type(c_ptr) :: start = c_null_ptr
        integer(c_size_t) :: count = 0
        integer(c_intptr_t) :: particle_stride = 1, coordinate_stride = 1
    end type

    public :: polymap_free, polymap_is_made, polymap_recorder_get
    include 'parts/public.inc'

    !> Free a handle of any type, or an array of them. Freeing one twice does nothing.
    interface polymap_free
        module procedure polymap_context_free, polymap_options_free, polymap_output_free, &
            polymap_series_free, polymap_taylor_free, polymap_source_free, polymap_reader_free, &
            polymap_writer_free, polymap_line_free, polymap_lie_free, polymap_map_free
    end interface

    ! These take one particle, z(:), or many, z(:, :).
    interface polymap_taylor_evaluate
        module procedure taylor_evaluate_many, taylor_evaluate_one
    end interface
    interface polymap_line_apply
        module procedure line_apply_many, line_apply_one
    end interface
    interface polymap_map_apply
        module procedure map_apply_many, map_apply_one
    end interface

    ! These take an integer of 32 or 64 bits.
    interface polymap_map_track
        module procedure map_track_64, map_track_32
    end interface
    interface polymap_map_track_arrays
        module procedure map_track_arrays_64, map_track_arrays_32
    end interface
    interface polymap_ray_apertures
        module procedure ray_apertures_64, ray_apertures_32
    end interface
    interface polymap_dynamic_aperture
        module procedure dynamic_aperture_64, dynamic_aperture_32
    end interface
    interface polymap_options_set_seed
        module procedure options_set_seed_64, options_set_seed_32
    end interface
    interface polymap_options_set_first_turn
        module procedure options_set_first_turn_64, options_set_first_turn_32
    end interface
    interface polymap_options_set_record
        module procedure options_set_record_64, options_set_record_32
    end interface

    interface
        pure integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
            import
            type(c_ptr), value :: text
        end function
    end interface

    include 'derived/interfaces.inc'

contains

    include 'parts/checks.inc'
    include 'parts/addresses.inc'
    include 'parts/strings.inc'
    include 'parts/callbacks.inc'
    include 'parts/recording.inc'
    include 'parts/context.inc'
    include 'parts/output.inc'
    include 'parts/variables.inc'
    include 'parts/options.inc'
    include 'parts/series.inc'
    include 'parts/taylor.inc'
    include 'parts/formats.inc'
    include 'parts/tables.inc'
    include 'parts/line.inc'
    include 'parts/lie.inc'
    include 'parts/map.inc'
    include 'parts/build.inc'
    include 'parts/fit.inc'
    include 'parts/lenses.inc'
    include 'parts/compress.inc'
    include 'parts/chain.inc'
    include 'parts/track.inc'
    include 'parts/knobs.inc'
    include 'parts/study.inc'
    include 'parts/radiation.inc'
    include 'parts/losses.inc'
    include 'parts/export.inc'

end module polymap
