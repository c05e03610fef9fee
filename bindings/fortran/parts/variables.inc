! The variables and units of the field's codes. Coordinates count from 1.

function polymap_variables_name(variables) result(text)
    integer, intent(in) :: variables
    character(c_strlen(c_polymap_variables_name(int(variables, c_int)))) :: text
    text = from_c(c_polymap_variables_name(int(variables, c_int)))
end function

integer function polymap_variables_find(context, name, variables) result(status)
    type(polymap_context), intent(inout) :: context
    character(*), intent(in) :: name
    integer, intent(inout) :: variables
    integer(c_int), target :: found
    context%fault = ''
    status = c_polymap_variables_find(context%c, terminated(name), c_loc(found))
    if (status == POLYMAP_OK) variables = found
end function

function polymap_variables_coordinate(variables, coordinate) result(text)
    integer, intent(in) :: variables, coordinate
    character(c_strlen(c_polymap_variables_coordinate(int(variables, c_int), &
        int(coordinate - 1, c_int)))) :: text
    text = from_c(c_polymap_variables_coordinate(int(variables, c_int), &
        int(coordinate - 1, c_int)))
end function

function polymap_variables_unit(variables, coordinate) result(text)
    integer, intent(in) :: variables, coordinate
    character(c_strlen(c_polymap_variables_unit(int(variables, c_int), &
        int(coordinate - 1, c_int)))) :: text
    text = from_c(c_polymap_variables_unit(int(variables, c_int), int(coordinate - 1, c_int)))
end function

!> 5 or 6.
pure integer function polymap_variables_energy(variables) result(answer)
    integer, intent(in) :: variables
    answer = c_polymap_variables_energy(int(variables, c_int)) + 1
end function

pure real(c_double) function polymap_variables_metre(variables) result(answer)
    integer, intent(in) :: variables
    answer = c_polymap_variables_metre(int(variables, c_int))
end function
