! Refactorise a Taylor map, and store the result.
!     01_build rings/sps.map sps.pmap
program build
    use, intrinsic :: iso_fortran_env, only: error_unit
    use polymap
    implicit none
    type(polymap_context) :: context
    type(polymap_options) :: options
    type(polymap_taylor) :: taylor
    type(polymap_map) :: map
    character(4096) :: input, output

    if (command_argument_count() /= 2) error stop 'usage: 01_build TAYLOR_MAP OUTPUT'
    call get_command_argument(1, input)
    call get_command_argument(2, output)

    call check(polymap_context_create(context))
    call check(polymap_taylor_read(context, input, taylor))
    call check(polymap_options_create(context, options, order=4))
    call check(polymap_map_from_taylor(context, taylor, map, options))
    call check(polymap_map_save(context, map, output))
    print '("tunes", 2f9.6)', polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X), &
        polymap_map_figure(map, POLYMAP_FIGURE_TUNE_Y)

    call polymap_free(map)
    call polymap_free(taylor)
    call polymap_free(options)
    call polymap_free(context)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == POLYMAP_OK) return
        write (error_unit, '(a)') polymap_context_message(context)
        stop 1
    end subroutine
end program
