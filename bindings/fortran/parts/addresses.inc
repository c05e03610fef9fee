! From Fortran's arguments to C's. An absent argument becomes NULL, or a default.

type(c_ptr) function reals_at(x) result(address)
    real(c_double), intent(in), optional, target :: x(*)
    address = c_null_ptr
    if (present(x)) address = c_loc(x)
end function

!> For an array that dense_vector has passed.
type(c_ptr) function vector_at(x) result(address)
    real(c_double), intent(in), optional, target :: x(:)
    address = c_null_ptr
    if (.not. present(x)) return
    if (size(x) > 0) address = c_loc(x(1))
end function

!> For an array that dense_square has passed.
type(c_ptr) function matrix_at(x) result(address)
    real(c_double), intent(in), optional, target :: x(:, :)
    address = c_null_ptr
    if (present(x)) address = c_loc(x(1, 1))
end function

type(c_ptr) function counters_at(x) result(address)
    integer(c_int64_t), intent(in), optional, target :: x(*)
    address = c_null_ptr
    if (present(x)) address = c_loc(x)
end function

type(c_ptr) function bytes_at(x) result(address)
    character(kind=c_char), intent(in), target :: x(*)
    address = c_loc(x)
end function

type(c_ptr) function options_at(options) result(address)
    type(polymap_options), intent(in), optional :: options
    address = c_null_ptr
    if (present(options)) address = options%c
end function

pure integer function given(value, default)
    integer, intent(in), optional :: value
    integer, intent(in) :: default
    given = default
    if (present(value)) given = value
end function

pure real(c_double) function or_zero(value)
    real(c_double), intent(in), optional :: value
    or_zero = 0
    if (present(value)) or_zero = value
end function

pure integer(c_int) function variables_or_any(variables)
    integer, intent(in), optional :: variables
    variables_or_any = int(given(variables, POLYMAP_VARIABLES_CANONICAL), c_int)
end function

pure integer(c_int) function heading(direction)
    integer, intent(in), optional :: direction
    heading = int(given(direction, POLYMAP_FORWARD), c_int)
end function

!> How many reals it is from one element to another, or 0 if that is not a whole number.
integer(c_intptr_t) function distance(from, to)
    real(c_double), intent(in), target :: from, to
    integer(c_intptr_t), parameter :: real_size = storage_size(from)/8
    distance = transfer(c_loc(to), distance) - transfer(c_loc(from), distance)
    distance = merge(distance/real_size, 0_c_intptr_t, mod(distance, real_size) == 0)
end function

type(layout) function layout_of(z) result(place)
    real(c_double), intent(in), target :: z(:, :)
    place = layout(particle_stride=size(z, 1))
    if (size(z, kind=c_size_t) == 0) return
    place%start = c_loc(z(1, 1))
    place%count = size(z, 2, c_size_t)
    if (size(z, 1) > 1) place%coordinate_stride = distance(z(1, 1), z(2, 1))
    place%particle_stride = size(z, 1)*place%coordinate_stride
    if (place%count > 1) place%particle_stride = distance(z(1, 1), z(1, 2))
end function

!> Turns a matrix that C has stored row by row into Fortran's order, if the call succeeded.
subroutine from_rows(status, matrix)
    integer, intent(in) :: status
    real(c_double), intent(inout), optional :: matrix(:, :)
    if (status == POLYMAP_OK .and. present(matrix)) matrix = transpose(matrix)
end subroutine
