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

!> Renumbers the particles and elements that the library's message counts from 0. It is not
!> for a message that may quote the host's own text.
subroutine count_from_one(context, status)
    type(polymap_context), intent(inout) :: context
    integer, intent(in) :: status
    character(*), parameter :: counted(2) = [character(8) :: 'particle', 'element']
    character(LONGEST_MESSAGE) :: text
    character(24) :: digits
    integer(c_int64_t) :: number
    integer :: i, first, found, length
    if (status == POLYMAP_OK .or. context%fault /= '') return
    text = from_c(c_polymap_context_message(context%c))
    do i = 1, size(counted)
        first = 1
        do
            found = index(text(first:len_trim(text)), trim(counted(i))//' ')
            if (found == 0) exit
            first = first + found + len_trim(counted(i))
            length = verify(text(first:), '0123456789') - 1
            if (length < 1 .or. length > 18) cycle
            ! What goes on as a real number, such as 1e-7, counts nothing.
            if (text(first + length:first + length) == 'e') cycle
            read (text(first:first + length - 1), *) number
            write (digits, '(i0)') number + 1
            text(first:) = trim(digits)//text(first + length:)
        end do
    end do
    context%fault = text
end subroutine
