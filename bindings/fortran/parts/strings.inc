! No function here or elsewhere in the module returns a string of deferred length: gfortran keeps
! that length in a static variable of the caller, which threads would share.

!> A Fortran string for C, less its trailing blanks.
pure function terminated(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: terminated
    terminated = trim(text)//c_null_char
end function

function from_c(address) result(text)
    type(c_ptr), intent(in) :: address
    character(c_strlen(address)) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    call c_f_pointer(address, letters, [len(text)])
    do i = 1, len(text)
        text(i:i) = letters(i)
    end do
end function
