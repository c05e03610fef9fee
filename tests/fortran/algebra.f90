!> Series, Taylor maps, Lie maps and lines: the order of matrices, and where counting starts.
program algebra
    use expectations
    implicit none
    call ok(polymap_context_create(context))
    call strings()
    call series()
    call taylor_maps()
    call lie_maps()
    call paper()
    call lines()
    call polymap_free(context)

contains

    subroutine strings()
        character(20) :: text
        integer :: variables
        write (text, '(i0, 2(".", i0))') &
            POLYMAP_VERSION_MAJOR, POLYMAP_VERSION_MINOR, POLYMAP_VERSION_PATCH
        call expect(polymap_version()//'|' == trim(text)//'|', 'the version, with no padding')
        call expect(polymap_version_number()/10000 == POLYMAP_VERSION_MAJOR, 'the version number')
        text = 'madx'
        call ok(polymap_variables_find(context, text, variables))
        call expect(polymap_variables_name(variables) == 'madx', 'a padded name is found')
        call expect(polymap_variables_coordinate(variables, 2) == 'px', 'coordinate 2 is px')
        call expect(polymap_variables_unit(variables, 1) == 'm', 'x is in metres')
        call expect(polymap_variables_energy(variables) == 6, 'pt is coordinate 6')
        call expect(near(polymap_variables_metre(POLYMAP_VARIABLES_SIXTRACK), 1e3_dp), 'mm')
        call ok(polymap_context_set_kernel(context, 'portable  '))
        call expect(polymap_context_kernel(context) == 'portable', 'the kernel')
        ! The published check value of CRC-64/XZ, 995DC9BBDF1939FA.
        call expect(polymap_checksum('6789', polymap_checksum('12345')) == &
                    -7395533204333446662_int64, 'the checksum')
    end subroutine

    subroutine series()
        type(polymap_series) :: cube, p, made(4)
        type(polymap_map) :: map
        real(dp) :: value, terms(0:9), z(2)
        integer :: index, exponents(6)
        call ok(polymap_term_index(context, [3, 0, 0, 0, 0, 0], index))
        call ok(polymap_term_exponents(context, 209, exponents))
        call expect(index == 28 .and. all(exponents == [0, 0, 0, 0, 0, 4]), 'Giorgilli indices')
        call expect(polymap_term_count(2, 3) == size(terms), 'the number of terms')
        call ok(polymap_series_create(context, 2, 4, cube))
        call ok(polymap_series_create(context, 2, 4, p))
        call ok(polymap_series_set_term(context, cube, [3, 0], 1.0_dp))
        call ok(polymap_series_set_term(context, p, [0, 1], 1.0_dp))
        call ok(polymap_series_bracket(context, cube, p, made(1)))
        call ok(polymap_series_get_term(context, made(1), [2, 0], value))
        call expect(near(value, 3.0_dp), '[q^3, p] = 3 q^2')
        call ok(polymap_series_exp(context, cube, p, made(2)))
        call ok(polymap_series_evaluate(context, made(2), [2.0_dp, 5.0_dp], value))
        call expect(near(value, 17.0_dp), 'exp(:q^3:) p = p + 3 q^2')
        call ok(polymap_series_combine(context, 2.0_dp, cube, 7.0_dp, p, made(3)))
        call ok(polymap_series_get_terms(context, made(3), terms))
        call expect(near(terms(2), 7.0_dp) .and. near(terms(6), 2.0_dp), '2 q^3 + 7 p')
        call ok(polymap_series_multiply(context, cube, p, made(4)))
        call ok(polymap_series_get_term(context, made(4), [3, 1], value))
        call expect(near(value, 1.0_dp) .and. polymap_series_degree(made(4)) == 4, 'q^3 p')
        call ok(polymap_map_from_generator(context, cube, map))
        z = [0.5_dp, 0.0_dp]
        call ok(polymap_map_apply(context, map, z))
        call expect(all(near(z, [0.5_dp, 0.75_dp])), 'the kick of q^3')
        call polymap_free(made)
        call polymap_free(cube)
        call polymap_free(p)
        call polymap_free(map)
    end subroutine

    subroutine taylor_maps()
        type(polymap_taylor) :: shear, made(5)
        real(dp) :: z(2, 1), terms(0:2), orbit(2), value
        call ok(polymap_taylor_identity(context, 2, 2, shear))
        call ok(polymap_taylor_set_term(context, shear, 1, [0, 1], 3.0_dp))
        call ok(polymap_taylor_get_terms(context, shear, 1, terms))
        call expect(all(near(terms, [0.0_dp, 1.0_dp, 3.0_dp])), 'output 1 is q + 3 p')
        call ok(polymap_taylor_invert(context, shear, made(1)))
        call ok(polymap_taylor_get_term(context, made(1), 1, [0, 1], value))
        call expect(near(value, -3.0_dp), 'the inverse')
        call ok(polymap_taylor_compose(context, shear, shear, made(2)))
        call ok(polymap_taylor_recentre(context, made(2), [1.0_dp, 2.0_dp], made(3)))
        call ok(polymap_taylor_get_entrance(context, made(3), orbit))
        call ok(polymap_taylor_truncate(context, made(3), 1, made(4)))
        z = 1
        call ok(polymap_taylor_evaluate(context, made(4), z))
        call expect(all(near([z, orbit], [7.0_dp, 1.0_dp, 1.0_dp, 2.0_dp])), 'two shears')
        call expect(polymap_taylor_order(made(4)) == 1, 'the order')

        call ok(polymap_taylor_create(context, 2, 1, made(5)))
        call ok(polymap_taylor_set_terms(context, made(5), 1, [2.0_dp, 0.0_dp, 1.0_dp]))
        call ok(polymap_taylor_set_terms(context, made(5), 2, [0.0_dp, -1.0_dp]))
        call ok(polymap_taylor_set_entrance(context, made(5), [0.0_dp, 0.0_dp]))
        call ok(polymap_taylor_closed_orbit(context, made(5), orbit))
        call expect(all(near(orbit, [1.0_dp, -1.0_dp])), 'the fixed point of (2 + p, -q)')
        call polymap_free(made)
        call polymap_free(shear)
    end subroutine

    subroutine lie_maps()
        real(dp), parameter :: drift(2, 2) = reshape([1, 0, 3, 1], [2, 2])
        type(polymap_lie) :: lie, made(3)
        type(polymap_taylor) :: taylor
        real(dp) :: matrix(2, 2), z(2), entrance(2), value
        call ok(polymap_lie_create(context, 2, 3, lie))
        call ok(polymap_lie_set_matrix(context, lie, drift))
        call ok(polymap_lie_concatenate(context, lie, lie, made(1)))
        call ok(polymap_lie_get_matrix(context, made(1), matrix))
        call expect(all(near(matrix, matmul(drift, drift))), 'matrices come out as they go in')
        call ok(polymap_lie_set_term(context, lie, [3, 0], 0.25_dp))
        call ok(polymap_lie_get_coefficient(context, lie, 6, value))
        call expect(near(value, 0.25_dp), 'q^3 is number 6')
        call ok(polymap_lie_set_coefficient(context, lie, 6, 1.0_dp))
        call ok(polymap_lie_set_orbits(context, lie, [0.0_dp, 0.0_dp], [1.0_dp, 0.0_dp]))
        call ok(polymap_lie_to_taylor(context, lie, 2, taylor))
        z = [0, 1]
        call ok(polymap_taylor_evaluate(context, taylor, z))
        call expect(all(near(z, [4.0_dp, 28.0_dp])), 'a drift of 3, a kick of 3 q^2 and a shift')
        call ok(polymap_lie_from_taylor(context, taylor, made(2)))
        call ok(polymap_lie_truncate(context, made(2), 4, made(3)))
        call ok(polymap_lie_get_term(context, made(3), [3, 0], value))
        call ok(polymap_lie_get_orbits(context, made(3), entrance, z))
        call expect(near(value, 1.0_dp) .and. near(z(1), 1.0_dp), 'back from the Taylor map')
        call expect(polymap_lie_degree(made(3)) == 4, 'the degree')
        call expect(polymap_lie_defect(made(2)) < 1e-12_dp, 'no defect')
        call polymap_free(made)
        call polymap_free(lie)
        call polymap_free(taylor)
    end subroutine

    subroutine paper()
        real(dp) :: a(28:209), b(28:209), z(6)
        integer :: factor
        a = 0
        a(28) = 1
        call ok(polymap_paper_solve(context, a, b))
        z = [0.5_dp, 0.0_dp, 0.0_dp, 0.0_dp, 0.0_dp, 0.0_dp]
        do factor = 1, POLYMAP_PAPER_FACTORS
            call ok(polymap_paper_apply(context, b, factor, z))
        end do
        call expect(all(near(z(:2), [0.5_dp, 0.75_dp])), 'the 23 factors give the kick of q^3')
    end subroutine

    subroutine lines()
        type(polymap_line) :: line
        real(dp) :: z(6), halves(6, 3), whole(6, 3)
        call make_cell(line)
        whole = bunch(3)
        halves = whole
        call ok(polymap_line_apply(context, line, whole))
        call ok(polymap_line_apply(context, line, halves, last=2))
        call ok(polymap_line_apply(context, line, halves, first=3))
        call expect(all(near(halves, whole)), 'elements 1 to 2, then 3 to the end')
        call ok(polymap_line_add_line(context, line, line))
        call ok(polymap_line_add_multipole(context, line, [0.5_dp], skew=[0.0_dp, 2.0_dp]))
        call expect(polymap_line_element_count(line) == 13, 'two cells and a multipole')
        call expect(near(polymap_line_length(line), 18.4_dp), 'the length')
        z = [0.125_dp, 0.0_dp, 0.0_dp, 0.0_dp, 0.0_dp, 0.0_dp]
        call ok(polymap_line_apply(context, line, z, first=13, last=13))
        call expect(all(near(z([2, 4]), [-0.5_dp, 0.25_dp])), 'strengths of different sizes')
        call polymap_free(line)
    end subroutine
end program
