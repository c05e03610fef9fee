! Derived from the public header by `make refresh`; do not edit.
interface
    pure type(c_ptr) function c_polymap_version() &
        bind(c, name='polymap_version')
        import
    end function
    pure integer(c_int) function c_polymap_version_number() &
        bind(c, name='polymap_version_number')
        import
    end function
    pure type(c_ptr) function c_polymap_status_text(status) &
        bind(c, name='polymap_status_text')
        import
        integer(c_int), value :: status
    end function
    integer(c_int) function c_polymap_context_create(context) &
        bind(c, name='polymap_context_create')
        import
        type(c_ptr), intent(inout) :: context
    end function
    subroutine c_polymap_context_free(context) &
        bind(c, name='polymap_context_free')
        import
        type(c_ptr), value :: context
    end subroutine
    pure type(c_ptr) function c_polymap_context_message(context) &
        bind(c, name='polymap_context_message')
        import
        type(c_ptr), value :: context
    end function
    pure type(c_ptr) function c_polymap_context_notes(context) &
        bind(c, name='polymap_context_notes')
        import
        type(c_ptr), value :: context
    end function
    integer(c_int) function c_polymap_context_set_threads(context, threads) &
        bind(c, name='polymap_context_set_threads')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: threads
    end function
    integer(c_int) function c_polymap_context_set_kernel(context, name) &
        bind(c, name='polymap_context_set_kernel')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: name(*)
    end function
    pure type(c_ptr) function c_polymap_context_kernel(context) &
        bind(c, name='polymap_context_kernel')
        import
        type(c_ptr), value :: context
    end function
    integer(c_int) function c_polymap_context_set_dimension_limit(context, dimension) &
        bind(c, name='polymap_context_set_dimension_limit')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
    end function
    integer(c_int) function c_polymap_context_set_progress(context, progress, user) &
        bind(c, name='polymap_context_set_progress')
        import
        type(c_ptr), value :: context
        type(c_funptr), value :: progress
        type(c_ptr), value :: user
    end function
    integer(c_int) function c_polymap_output_open(context, path, output) &
        bind(c, name='polymap_output_open')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: path(*)
        type(c_ptr), intent(inout) :: output
    end function
    integer(c_int) function c_polymap_output_attach(context, descriptor, name, output) &
        bind(c, name='polymap_output_attach')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: descriptor
        character(kind=c_char), intent(in) :: name(*)
        type(c_ptr), intent(inout) :: output
    end function
    integer(c_int) function c_polymap_output_write(context, output, bytes, size) &
        bind(c, name='polymap_output_write')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: output
        type(c_ptr), value :: bytes
        integer(c_size_t), value :: size
    end function
    integer(c_int) function c_polymap_output_commit(context, output) &
        bind(c, name='polymap_output_commit')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: output
    end function
    subroutine c_polymap_output_discard(output) &
        bind(c, name='polymap_output_discard')
        import
        type(c_ptr), value :: output
    end subroutine
    subroutine c_polymap_output_free(output) &
        bind(c, name='polymap_output_free')
        import
        type(c_ptr), value :: output
    end subroutine
    pure integer(c_int64_t) function c_polymap_checksum(checksum, bytes, size) &
        bind(c, name='polymap_checksum')
        import
        integer(c_int64_t), value :: checksum
        type(c_ptr), value :: bytes
        integer(c_size_t), value :: size
    end function
    pure type(c_ptr) function c_polymap_variables_name(variables) &
        bind(c, name='polymap_variables_name')
        import
        integer(c_int), value :: variables
    end function
    integer(c_int) function c_polymap_variables_find(context, name, variables) &
        bind(c, name='polymap_variables_find')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: name(*)
        type(c_ptr), value :: variables
    end function
    pure type(c_ptr) function c_polymap_variables_coordinate(variables, coordinate) &
        bind(c, name='polymap_variables_coordinate')
        import
        integer(c_int), value :: variables
        integer(c_int), value :: coordinate
    end function
    pure type(c_ptr) function c_polymap_variables_unit(variables, coordinate) &
        bind(c, name='polymap_variables_unit')
        import
        integer(c_int), value :: variables
        integer(c_int), value :: coordinate
    end function
    pure integer(c_int) function c_polymap_variables_energy(variables) &
        bind(c, name='polymap_variables_energy')
        import
        integer(c_int), value :: variables
    end function
    pure real(c_double) function c_polymap_variables_metre(variables) &
        bind(c, name='polymap_variables_metre')
        import
        integer(c_int), value :: variables
    end function
    integer(c_int) function c_polymap_options_create(context, options) &
        bind(c, name='polymap_options_create')
        import
        type(c_ptr), value :: context
        type(c_ptr), intent(inout) :: options
    end function
    subroutine c_polymap_options_free(options) &
        bind(c, name='polymap_options_free')
        import
        type(c_ptr), value :: options
    end subroutine
    integer(c_int) function c_polymap_options_set_method(context, options, method) &
        bind(c, name='polymap_options_set_method')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: method
    end function
    integer(c_int) function c_polymap_options_set_order(context, options, order) &
        bind(c, name='polymap_options_set_order')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: order
    end function
    integer(c_int) function c_polymap_options_set_frame(context, options, frame) &
        bind(c, name='polymap_options_set_frame')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: frame
    end function
    integer(c_int) function c_polymap_options_set_region(context, options, x, y, delta) &
        bind(c, name='polymap_options_set_region')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        real(c_double), value :: x
        real(c_double), value :: y
        real(c_double), value :: delta
    end function
    integer(c_int) function c_polymap_options_set_tolerance(context, options, tolerance) &
        bind(c, name='polymap_options_set_tolerance')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        real(c_double), value :: tolerance
    end function
    integer(c_int) function c_polymap_options_set_defect_limit(context, options, limit) &
        bind(c, name='polymap_options_set_defect_limit')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        real(c_double), value :: limit
    end function
    integer(c_int) function c_polymap_options_set_variables(context, options, variables) &
        bind(c, name='polymap_options_set_variables')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: variables
    end function
    integer(c_int) function c_polymap_options_set_seed(context, options, seed) &
        bind(c, name='polymap_options_set_seed')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int64_t), value :: seed
    end function
    integer(c_int) function c_polymap_options_set_direction(context, options, direction) &
        bind(c, name='polymap_options_set_direction')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: direction
    end function
    integer(c_int) function c_polymap_options_set_aperture(context, options, x, y) &
        bind(c, name='polymap_options_set_aperture')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        real(c_double), value :: x
        real(c_double), value :: y
    end function
    integer(c_int) function c_polymap_options_set_record(context, options, every, record, &
        user) &
        bind(c, name='polymap_options_set_record')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int64_t), value :: every
        type(c_funptr), value :: record
        type(c_ptr), value :: user
    end function
    integer(c_int) function c_polymap_options_set_first_turn(context, options, turn) &
        bind(c, name='polymap_options_set_first_turn')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int64_t), value :: turn
    end function
    pure integer(c_size_t) function c_polymap_term_count(dimension, degree) &
        bind(c, name='polymap_term_count')
        import
        integer(c_int), value :: dimension
        integer(c_int), value :: degree
    end function
    integer(c_int) function c_polymap_term_index(context, dimension, exponents, index) &
        bind(c, name='polymap_term_index')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        type(c_ptr), value :: exponents
        type(c_ptr), value :: index
    end function
    integer(c_int) function c_polymap_term_exponents(context, dimension, index, exponents) &
        bind(c, name='polymap_term_exponents')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_size_t), value :: index
        type(c_ptr), value :: exponents
    end function
    integer(c_int) function c_polymap_series_create(context, dimension, degree, series) &
        bind(c, name='polymap_series_create')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: degree
        type(c_ptr), intent(inout) :: series
    end function
    subroutine c_polymap_series_free(series) &
        bind(c, name='polymap_series_free')
        import
        type(c_ptr), value :: series
    end subroutine
    pure integer(c_int) function c_polymap_series_dimension(series) &
        bind(c, name='polymap_series_dimension')
        import
        type(c_ptr), value :: series
    end function
    pure integer(c_int) function c_polymap_series_degree(series) &
        bind(c, name='polymap_series_degree')
        import
        type(c_ptr), value :: series
    end function
    integer(c_int) function c_polymap_series_set_term(context, series, exponents, value) &
        bind(c, name='polymap_series_set_term')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: series
        type(c_ptr), value :: exponents
        real(c_double), value :: value
    end function
    integer(c_int) function c_polymap_series_get_term(context, series, exponents, value) &
        bind(c, name='polymap_series_get_term')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: series
        type(c_ptr), value :: exponents
        type(c_ptr), value :: value
    end function
    integer(c_int) function c_polymap_series_get_terms(context, series, values, count) &
        bind(c, name='polymap_series_get_terms')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: series
        type(c_ptr), value :: values
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_series_evaluate(context, series, point, value) &
        bind(c, name='polymap_series_evaluate')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: series
        type(c_ptr), value :: point
        type(c_ptr), value :: value
    end function
    integer(c_int) function c_polymap_series_combine(context, a, f, b, g, result) &
        bind(c, name='polymap_series_combine')
        import
        type(c_ptr), value :: context
        real(c_double), value :: a
        type(c_ptr), value :: f
        real(c_double), value :: b
        type(c_ptr), value :: g
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_series_multiply(context, f, g, result) &
        bind(c, name='polymap_series_multiply')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: f
        type(c_ptr), value :: g
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_series_bracket(context, f, g, result) &
        bind(c, name='polymap_series_bracket')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: f
        type(c_ptr), value :: g
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_series_exp(context, f, g, result) &
        bind(c, name='polymap_series_exp')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: f
        type(c_ptr), value :: g
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_taylor_create(context, dimension, order, taylor) &
        bind(c, name='polymap_taylor_create')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: order
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_taylor_identity(context, dimension, order, taylor) &
        bind(c, name='polymap_taylor_identity')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: order
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_taylor_truncate(context, taylor, order, result) &
        bind(c, name='polymap_taylor_truncate')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: order
        type(c_ptr), intent(inout) :: result
    end function
    subroutine c_polymap_taylor_free(taylor) &
        bind(c, name='polymap_taylor_free')
        import
        type(c_ptr), value :: taylor
    end subroutine
    pure integer(c_int) function c_polymap_taylor_dimension(taylor) &
        bind(c, name='polymap_taylor_dimension')
        import
        type(c_ptr), value :: taylor
    end function
    pure integer(c_int) function c_polymap_taylor_order(taylor) &
        bind(c, name='polymap_taylor_order')
        import
        type(c_ptr), value :: taylor
    end function
    pure integer(c_int) function c_polymap_taylor_variables(taylor) &
        bind(c, name='polymap_taylor_variables')
        import
        type(c_ptr), value :: taylor
    end function
    integer(c_int) function c_polymap_taylor_set_variables(context, taylor, variables) &
        bind(c, name='polymap_taylor_set_variables')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: variables
    end function
    integer(c_int) function c_polymap_taylor_set_entrance(context, taylor, orbit) &
        bind(c, name='polymap_taylor_set_entrance')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: orbit
    end function
    integer(c_int) function c_polymap_taylor_get_entrance(context, taylor, orbit) &
        bind(c, name='polymap_taylor_get_entrance')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: orbit
    end function
    integer(c_int) function c_polymap_taylor_set_term(context, taylor, output, exponents, &
        value) &
        bind(c, name='polymap_taylor_set_term')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: output
        type(c_ptr), value :: exponents
        real(c_double), value :: value
    end function
    integer(c_int) function c_polymap_taylor_get_term(context, taylor, output, exponents, &
        value) &
        bind(c, name='polymap_taylor_get_term')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: output
        type(c_ptr), value :: exponents
        type(c_ptr), value :: value
    end function
    integer(c_int) function c_polymap_taylor_set_terms(context, taylor, output, values, count) &
        bind(c, name='polymap_taylor_set_terms')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: output
        type(c_ptr), value :: values
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_taylor_get_terms(context, taylor, output, values, count) &
        bind(c, name='polymap_taylor_get_terms')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: output
        type(c_ptr), value :: values
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_taylor_evaluate(context, taylor, particles, count, &
        particle_stride, coordinate_stride) &
        bind(c, name='polymap_taylor_evaluate')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
    end function
    integer(c_int) function c_polymap_taylor_compose(context, first, second, result) &
        bind(c, name='polymap_taylor_compose')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: first
        type(c_ptr), value :: second
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_taylor_invert(context, taylor, result) &
        bind(c, name='polymap_taylor_invert')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_taylor_recentre(context, taylor, orbit, result) &
        bind(c, name='polymap_taylor_recentre')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: orbit
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_taylor_closed_orbit(context, taylor, orbit) &
        bind(c, name='polymap_taylor_closed_orbit')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: orbit
    end function
    integer(c_int) function c_polymap_source_open(context, path, format, dimension, source) &
        bind(c, name='polymap_source_open')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: path(*)
        type(c_ptr), value :: format
        integer(c_int), value :: dimension
        type(c_ptr), intent(inout) :: source
    end function
    integer(c_int) function c_polymap_source_parse(context, bytes, size, name, format, &
        dimension, source) &
        bind(c, name='polymap_source_parse')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: bytes
        integer(c_size_t), value :: size
        character(kind=c_char), intent(in) :: name(*)
        type(c_ptr), value :: format
        integer(c_int), value :: dimension
        type(c_ptr), intent(inout) :: source
    end function
    subroutine c_polymap_source_free(source) &
        bind(c, name='polymap_source_free')
        import
        type(c_ptr), value :: source
    end subroutine
    pure type(c_ptr) function c_polymap_source_format(source) &
        bind(c, name='polymap_source_format')
        import
        type(c_ptr), value :: source
    end function
    pure type(c_ptr) function c_polymap_source_expansion(source) &
        bind(c, name='polymap_source_expansion')
        import
        type(c_ptr), value :: source
    end function
    pure integer(c_size_t) function c_polymap_source_count(source) &
        bind(c, name='polymap_source_count')
        import
        type(c_ptr), value :: source
    end function
    pure type(c_ptr) function c_polymap_source_name(source, index) &
        bind(c, name='polymap_source_name')
        import
        type(c_ptr), value :: source
        integer(c_size_t), value :: index
    end function
    pure integer(c_int) function c_polymap_source_knob_count(source, index) &
        bind(c, name='polymap_source_knob_count')
        import
        type(c_ptr), value :: source
        integer(c_size_t), value :: index
    end function
    integer(c_int) function c_polymap_source_set_knob(context, source, knob, value) &
        bind(c, name='polymap_source_set_knob')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: source
        integer(c_int), value :: knob
        real(c_double), value :: value
    end function
    integer(c_int) function c_polymap_source_set_variables(context, source, variables) &
        bind(c, name='polymap_source_set_variables')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: source
        integer(c_int), value :: variables
    end function
    integer(c_int) function c_polymap_source_set_entrance(context, source, orbit) &
        bind(c, name='polymap_source_set_entrance')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: source
        type(c_ptr), value :: orbit
    end function
    integer(c_int) function c_polymap_source_get(context, source, index, taylor) &
        bind(c, name='polymap_source_get')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: source
        integer(c_size_t), value :: index
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_source_compose(context, source, taylor) &
        bind(c, name='polymap_source_compose')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: source
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_taylor_read(context, path, taylor) &
        bind(c, name='polymap_taylor_read')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: path(*)
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_taylor_convert(context, taylor, variables, beta0, &
        length, result) &
        bind(c, name='polymap_taylor_convert')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        integer(c_int), value :: variables
        real(c_double), value :: beta0
        real(c_double), value :: length
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_taylor_print(context, taylor, format, output) &
        bind(c, name='polymap_taylor_print')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        character(kind=c_char), intent(in) :: format(*)
        type(c_ptr), value :: output
    end function
    integer(c_int) function c_polymap_taylor_write(context, taylor, format, path) &
        bind(c, name='polymap_taylor_write')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        character(kind=c_char), intent(in) :: format(*)
        character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int) function c_polymap_reader_open(context, path, kind, variables, reader) &
        bind(c, name='polymap_reader_open')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: path(*)
        integer(c_int), value :: kind
        integer(c_int), value :: variables
        type(c_ptr), intent(inout) :: reader
    end function
    integer(c_int) function c_polymap_reader_parse(context, bytes, size, name, kind, &
        variables, reader) &
        bind(c, name='polymap_reader_parse')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: bytes
        integer(c_size_t), value :: size
        character(kind=c_char), intent(in) :: name(*)
        integer(c_int), value :: kind
        integer(c_int), value :: variables
        type(c_ptr), intent(inout) :: reader
    end function
    subroutine c_polymap_reader_free(reader) &
        bind(c, name='polymap_reader_free')
        import
        type(c_ptr), value :: reader
    end subroutine
    pure integer(c_int) function c_polymap_reader_width(reader) &
        bind(c, name='polymap_reader_width')
        import
        type(c_ptr), value :: reader
    end function
    pure integer(c_int) function c_polymap_reader_dimension(reader) &
        bind(c, name='polymap_reader_dimension')
        import
        type(c_ptr), value :: reader
    end function
    pure type(c_ptr) function c_polymap_reader_name(reader, column) &
        bind(c, name='polymap_reader_name')
        import
        type(c_ptr), value :: reader
        integer(c_int), value :: column
    end function
    integer(c_int) function c_polymap_reader_read(context, reader, rows, capacity, count) &
        bind(c, name='polymap_reader_read')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: reader
        type(c_ptr), value :: rows
        integer(c_size_t), value :: capacity
        type(c_ptr), value :: count
    end function
    integer(c_int) function c_polymap_writer_open(context, output, path, names, rows, writer) &
        bind(c, name='polymap_writer_open')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: output
        character(kind=c_char), intent(in) :: path(*)
        character(kind=c_char), intent(in) :: names(*)
        integer(c_size_t), value :: rows
        type(c_ptr), intent(inout) :: writer
    end function
    integer(c_int) function c_polymap_writer_write(context, writer, rows, count) &
        bind(c, name='polymap_writer_write')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: writer
        type(c_ptr), value :: rows
        integer(c_size_t), value :: count
    end function
    subroutine c_polymap_writer_free(writer) &
        bind(c, name='polymap_writer_free')
        import
        type(c_ptr), value :: writer
    end subroutine
    integer(c_int) function c_polymap_line_create(context, beta, line) &
        bind(c, name='polymap_line_create')
        import
        type(c_ptr), value :: context
        real(c_double), value :: beta
        type(c_ptr), intent(inout) :: line
    end function
    subroutine c_polymap_line_free(line) &
        bind(c, name='polymap_line_free')
        import
        type(c_ptr), value :: line
    end subroutine
    pure integer(c_size_t) function c_polymap_line_element_count(line) &
        bind(c, name='polymap_line_element_count')
        import
        type(c_ptr), value :: line
    end function
    pure real(c_double) function c_polymap_line_length(line) &
        bind(c, name='polymap_line_length')
        import
        type(c_ptr), value :: line
    end function
    pure real(c_double) function c_polymap_line_beta(line) &
        bind(c, name='polymap_line_beta')
        import
        type(c_ptr), value :: line
    end function
    integer(c_int) function c_polymap_line_add_drift(context, line, length) &
        bind(c, name='polymap_line_add_drift')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        real(c_double), value :: length
    end function
    integer(c_int) function c_polymap_line_add_bend(context, line, length, angle) &
        bind(c, name='polymap_line_add_bend')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        real(c_double), value :: length
        real(c_double), value :: angle
    end function
    integer(c_int) function c_polymap_line_add_quadrupole(context, line, length, k1) &
        bind(c, name='polymap_line_add_quadrupole')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        real(c_double), value :: length
        real(c_double), value :: k1
    end function
    integer(c_int) function c_polymap_line_add_sextupole(context, line, length, k2) &
        bind(c, name='polymap_line_add_sextupole')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        real(c_double), value :: length
        real(c_double), value :: k2
    end function
    integer(c_int) function c_polymap_line_add_multipole(context, line, normal, skew, count) &
        bind(c, name='polymap_line_add_multipole')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        type(c_ptr), value :: normal
        type(c_ptr), value :: skew
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_line_add_cavity(context, line, amplitude, frequency, &
        phase) &
        bind(c, name='polymap_line_add_cavity')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        real(c_double), value :: amplitude
        real(c_double), value :: frequency
        real(c_double), value :: phase
    end function
    integer(c_int) function c_polymap_line_add_line(context, line, other, repeats) &
        bind(c, name='polymap_line_add_line')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        type(c_ptr), value :: other
        integer(c_size_t), value :: repeats
    end function
    integer(c_int) function c_polymap_line_to_taylor(context, line, first, end, entrance, &
        order, taylor) &
        bind(c, name='polymap_line_to_taylor')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        integer(c_size_t), value :: first
        integer(c_size_t), value :: end
        type(c_ptr), value :: entrance
        integer(c_int), value :: order
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_line_apply(context, line, first, end, particles, count, &
        particle_stride, coordinate_stride) &
        bind(c, name='polymap_line_apply')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        integer(c_size_t), value :: first
        integer(c_size_t), value :: end
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
    end function
    integer(c_int) function c_polymap_line_closed_orbit(context, line, orbit) &
        bind(c, name='polymap_line_closed_orbit')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: line
        type(c_ptr), value :: orbit
    end function
    integer(c_int) function c_polymap_lie_create(context, dimension, degree, lie) &
        bind(c, name='polymap_lie_create')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: degree
        type(c_ptr), intent(inout) :: lie
    end function
    integer(c_int) function c_polymap_lie_from_taylor(context, taylor, options, lie) &
        bind(c, name='polymap_lie_from_taylor')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: lie
    end function
    integer(c_int) function c_polymap_lie_to_taylor(context, lie, order, taylor) &
        bind(c, name='polymap_lie_to_taylor')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        integer(c_int), value :: order
        type(c_ptr), intent(inout) :: taylor
    end function
    integer(c_int) function c_polymap_lie_truncate(context, lie, degree, result) &
        bind(c, name='polymap_lie_truncate')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        integer(c_int), value :: degree
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_lie_concatenate(context, first, second, result) &
        bind(c, name='polymap_lie_concatenate')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: first
        type(c_ptr), value :: second
        type(c_ptr), intent(inout) :: result
    end function
    subroutine c_polymap_lie_free(lie) &
        bind(c, name='polymap_lie_free')
        import
        type(c_ptr), value :: lie
    end subroutine
    pure integer(c_int) function c_polymap_lie_dimension(lie) &
        bind(c, name='polymap_lie_dimension')
        import
        type(c_ptr), value :: lie
    end function
    pure integer(c_int) function c_polymap_lie_degree(lie) &
        bind(c, name='polymap_lie_degree')
        import
        type(c_ptr), value :: lie
    end function
    pure real(c_double) function c_polymap_lie_defect(lie, order) &
        bind(c, name='polymap_lie_defect')
        import
        type(c_ptr), value :: lie
        integer(c_int), value :: order
    end function
    pure integer(c_int) function c_polymap_lie_variables(lie) &
        bind(c, name='polymap_lie_variables')
        import
        type(c_ptr), value :: lie
    end function
    integer(c_int) function c_polymap_lie_set_variables(context, lie, variables) &
        bind(c, name='polymap_lie_set_variables')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        integer(c_int), value :: variables
    end function
    integer(c_int) function c_polymap_lie_set_matrix(context, lie, matrix) &
        bind(c, name='polymap_lie_set_matrix')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: matrix
    end function
    integer(c_int) function c_polymap_lie_get_matrix(context, lie, matrix) &
        bind(c, name='polymap_lie_get_matrix')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: matrix
    end function
    integer(c_int) function c_polymap_lie_set_orbits(context, lie, entrance, exit_orbit) &
        bind(c, name='polymap_lie_set_orbits')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: entrance
        type(c_ptr), value :: exit_orbit
    end function
    integer(c_int) function c_polymap_lie_get_orbits(context, lie, entrance, exit_orbit) &
        bind(c, name='polymap_lie_get_orbits')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: entrance
        type(c_ptr), value :: exit_orbit
    end function
    integer(c_int) function c_polymap_lie_set_coefficient(context, lie, index, value) &
        bind(c, name='polymap_lie_set_coefficient')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        integer(c_size_t), value :: index
        real(c_double), value :: value
    end function
    integer(c_int) function c_polymap_lie_get_coefficient(context, lie, index, value) &
        bind(c, name='polymap_lie_get_coefficient')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        integer(c_size_t), value :: index
        type(c_ptr), value :: value
    end function
    integer(c_int) function c_polymap_lie_set_term(context, lie, exponents, value) &
        bind(c, name='polymap_lie_set_term')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: exponents
        real(c_double), value :: value
    end function
    integer(c_int) function c_polymap_lie_get_term(context, lie, exponents, value) &
        bind(c, name='polymap_lie_get_term')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: exponents
        type(c_ptr), value :: value
    end function
    integer(c_int) function c_polymap_paper_solve(context, a, b) &
        bind(c, name='polymap_paper_solve')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: a
        type(c_ptr), value :: b
    end function
    integer(c_int) function c_polymap_paper_generator(context, b, factor, generator) &
        bind(c, name='polymap_paper_generator')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: b
        integer(c_int), value :: factor
        type(c_ptr), intent(inout) :: generator
    end function
    integer(c_int) function c_polymap_paper_apply(context, b, factor, direction, point) &
        bind(c, name='polymap_paper_apply')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: b
        integer(c_int), value :: factor
        integer(c_int), value :: direction
        type(c_ptr), value :: point
    end function
    subroutine c_polymap_map_free(map) &
        bind(c, name='polymap_map_free')
        import
        type(c_ptr), value :: map
    end subroutine
    pure integer(c_int) function c_polymap_map_dimension(map) &
        bind(c, name='polymap_map_dimension')
        import
        type(c_ptr), value :: map
    end function
    pure integer(c_int) function c_polymap_map_order(map) &
        bind(c, name='polymap_map_order')
        import
        type(c_ptr), value :: map
    end function
    pure integer(c_int) function c_polymap_map_method(map) &
        bind(c, name='polymap_map_method')
        import
        type(c_ptr), value :: map
    end function
    pure integer(c_int) function c_polymap_map_variables(map) &
        bind(c, name='polymap_map_variables')
        import
        type(c_ptr), value :: map
    end function
    pure integer(c_int) function c_polymap_map_keeps_energy(map) &
        bind(c, name='polymap_map_keeps_energy')
        import
        type(c_ptr), value :: map
    end function
    pure real(c_double) function c_polymap_map_figure(map, figure) &
        bind(c, name='polymap_map_figure')
        import
        type(c_ptr), value :: map
        integer(c_int), value :: figure
    end function
    integer(c_int) function c_polymap_map_get_orbit(context, map, orbit) &
        bind(c, name='polymap_map_get_orbit')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: orbit
    end function
    integer(c_int) function c_polymap_map_get_floquet(context, map, matrix, inverse) &
        bind(c, name='polymap_map_get_floquet')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: matrix
        type(c_ptr), value :: inverse
    end function
    integer(c_int) function c_polymap_map_amplitudes(context, map, particles, count, &
        particle_stride, coordinate_stride, amplitudes) &
        bind(c, name='polymap_map_amplitudes')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
        type(c_ptr), value :: amplitudes
    end function
    integer(c_int) function c_polymap_map_reach(context, map, particles, count, &
        particle_stride, coordinate_stride, fractions) &
        bind(c, name='polymap_map_reach')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
        type(c_ptr), value :: fractions
    end function
    integer(c_int) function c_polymap_map_to_taylor(context, map, order, taylor) &
        bind(c, name='polymap_map_to_taylor')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: order
        type(c_ptr), intent(inout) :: taylor
    end function
    pure integer(c_size_t) function c_polymap_map_factor_count(map) &
        bind(c, name='polymap_map_factor_count')
        import
        type(c_ptr), value :: map
    end function
    integer(c_int) function c_polymap_map_get_factor_frame(context, map, entrance, into, &
        out_of, exit_orbit) &
        bind(c, name='polymap_map_get_factor_frame')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: entrance
        type(c_ptr), value :: into
        type(c_ptr), value :: out_of
        type(c_ptr), value :: exit_orbit
    end function
    integer(c_int) function c_polymap_map_factor_generator(context, map, factor, generator) &
        bind(c, name='polymap_map_factor_generator')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_size_t), value :: factor
        type(c_ptr), intent(inout) :: generator
    end function
    integer(c_int) function c_polymap_map_factor_apply(context, map, factor, direction, point) &
        bind(c, name='polymap_map_factor_apply')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_size_t), value :: factor
        integer(c_int), value :: direction
        type(c_ptr), value :: point
    end function
    integer(c_int) function c_polymap_map_get_paper_coefficients(context, map, b) &
        bind(c, name='polymap_map_get_paper_coefficients')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: b
    end function
    integer(c_int) function c_polymap_map_save(context, map, path) &
        bind(c, name='polymap_map_save')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int) function c_polymap_map_load(context, path, map) &
        bind(c, name='polymap_map_load')
        import
        type(c_ptr), value :: context
        character(kind=c_char), intent(in) :: path(*)
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_encode(context, map, buffer, capacity, size) &
        bind(c, name='polymap_map_encode')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: buffer
        integer(c_size_t), value :: capacity
        type(c_ptr), value :: size
    end function
    integer(c_int) function c_polymap_map_decode(context, bytes, size, map) &
        bind(c, name='polymap_map_decode')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: bytes
        integer(c_size_t), value :: size
        type(c_ptr), intent(inout) :: map
    end function
    pure integer(c_int) function c_polymap_map_recognise(bytes, size) &
        bind(c, name='polymap_map_recognise')
        import
        type(c_ptr), value :: bytes
        integer(c_size_t), value :: size
    end function
    integer(c_int) function c_polymap_map_from_taylor(context, taylor, options, map) &
        bind(c, name='polymap_map_from_taylor')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: taylor
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_from_lie(context, lie, options, map) &
        bind(c, name='polymap_map_from_lie')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: lie
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_from_generator(context, h, options, map) &
        bind(c, name='polymap_map_from_generator')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: h
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_sample_map(context, map, options, rows, count) &
        bind(c, name='polymap_sample_map')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        type(c_ptr), value :: rows
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_sample_twiss(context, twiss, orbit, options, rows, &
        count) &
        bind(c, name='polymap_sample_twiss')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: twiss
        type(c_ptr), value :: orbit
        type(c_ptr), value :: options
        type(c_ptr), value :: rows
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_sample_box(context, dimension, half_widths, centre, &
        options, rows, count) &
        bind(c, name='polymap_sample_box')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        type(c_ptr), value :: half_widths
        type(c_ptr), value :: centre
        type(c_ptr), value :: options
        type(c_ptr), value :: rows
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_map_fit(context, dimension, pairs, count, options, map) &
        bind(c, name='polymap_map_fit')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        type(c_ptr), value :: pairs
        integer(c_size_t), value :: count
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_fit_function(context, dimension, turn, user, &
        orbit_guess, count, options, map) &
        bind(c, name='polymap_map_fit_function')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        type(c_funptr), value :: turn
        type(c_ptr), value :: user
        type(c_ptr), value :: orbit_guess
        integer(c_size_t), value :: count
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_compare(context, map, pairs, count, weights, &
        weight_rows, rms, errors, amplitudes) &
        bind(c, name='polymap_map_compare')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: pairs
        integer(c_size_t), value :: count
        type(c_ptr), value :: weights
        integer(c_int), value :: weight_rows
        type(c_ptr), value :: rms
        type(c_ptr), value :: errors
        type(c_ptr), value :: amplitudes
    end function
    integer(c_int) function c_polymap_options_set_lenses(context, options, count) &
        bind(c, name='polymap_options_set_lenses')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: count
    end function
    integer(c_int) function c_polymap_options_set_start(context, options, start) &
        bind(c, name='polymap_options_set_start')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        type(c_ptr), value :: start
    end function
    integer(c_int) function c_polymap_map_rf_kick(context, variables, amplitude, wavenumber, &
        phase, offset, map) &
        bind(c, name='polymap_map_rf_kick')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: variables
        real(c_double), value :: amplitude
        real(c_double), value :: wavenumber
        real(c_double), value :: phase
        real(c_double), value :: offset
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_callback(context, dimension, variables, forward, &
        backward, user, map) &
        bind(c, name='polymap_map_callback')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: variables
        type(c_funptr), value :: forward
        type(c_funptr), value :: backward
        type(c_ptr), value :: user
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_chain(context, parts, repeats, count, map) &
        bind(c, name='polymap_map_chain')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: parts
        type(c_ptr), value :: repeats
        integer(c_size_t), value :: count
        type(c_ptr), intent(inout) :: map
    end function
    pure integer(c_size_t) function c_polymap_map_part_count(map) &
        bind(c, name='polymap_map_part_count')
        import
        type(c_ptr), value :: map
    end function
    integer(c_int) function c_polymap_map_get_part(context, map, index, part, repeats) &
        bind(c, name='polymap_map_get_part')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_size_t), value :: index
        type(c_ptr), intent(inout) :: part
        type(c_ptr), value :: repeats
    end function
    integer(c_int) function c_polymap_map_compress(context, track, user, elements, periods, &
        cavities, cavity_count, delta, orbit_guess, options, map) &
        bind(c, name='polymap_map_compress')
        import
        type(c_ptr), value :: context
        type(c_funptr), value :: track
        type(c_ptr), value :: user
        integer(c_size_t), value :: elements
        integer(c_int), value :: periods
        type(c_ptr), value :: cavities
        integer(c_size_t), value :: cavity_count
        real(c_double), value :: delta
        type(c_ptr), value :: orbit_guess
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    pure type(c_ptr) function c_polymap_map_report(map) &
        bind(c, name='polymap_map_report')
        import
        type(c_ptr), value :: map
    end function
    integer(c_int) function c_polymap_map_get_survival(context, map, rows, capacity, count) &
        bind(c, name='polymap_map_get_survival')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: rows
        integer(c_size_t), value :: capacity
        type(c_ptr), value :: count
    end function
    integer(c_int) function c_polymap_map_apply(context, map, direction, particles, count, &
        particle_stride, coordinate_stride) &
        bind(c, name='polymap_map_apply')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: direction
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
    end function
    integer(c_int) function c_polymap_map_track(context, map, options, particles, count, &
        particle_stride, coordinate_stride, turns, completed) &
        bind(c, name='polymap_map_track')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
        integer(c_int64_t), value :: turns
        type(c_ptr), value :: completed
    end function
    integer(c_int) function c_polymap_map_track_arrays(context, map, options, arrays, count, &
        stride, turns, completed) &
        bind(c, name='polymap_map_track_arrays')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        type(c_ptr), value :: arrays
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: stride
        integer(c_int64_t), value :: turns
        type(c_ptr), value :: completed
    end function
    integer(c_int) function c_polymap_map_jacobian(context, map, direction, point, jacobian, &
        image) &
        bind(c, name='polymap_map_jacobian')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: direction
        type(c_ptr), value :: point
        type(c_ptr), value :: jacobian
        type(c_ptr), value :: image
    end function
    integer(c_int) function c_polymap_map_from_source(context, source, index, options, map) &
        bind(c, name='polymap_map_from_source')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: source
        integer(c_size_t), value :: index
        type(c_ptr), value :: options
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_options_add_knob(context, options, name, low, high) &
        bind(c, name='polymap_options_add_knob')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        character(kind=c_char), intent(in) :: name(*)
        real(c_double), value :: low
        real(c_double), value :: high
    end function
    pure integer(c_int) function c_polymap_map_knob_count(map) &
        bind(c, name='polymap_map_knob_count')
        import
        type(c_ptr), value :: map
    end function
    pure type(c_ptr) function c_polymap_map_knob_name(map, knob) &
        bind(c, name='polymap_map_knob_name')
        import
        type(c_ptr), value :: map
        integer(c_int), value :: knob
    end function
    integer(c_int) function c_polymap_map_get_knob_range(context, map, knob, centre, &
        half_width) &
        bind(c, name='polymap_map_get_knob_range')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: knob
        type(c_ptr), value :: centre
        type(c_ptr), value :: half_width
    end function
    integer(c_int) function c_polymap_map_fix_knobs(context, map, values, fixed) &
        bind(c, name='polymap_map_fix_knobs')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: values
        type(c_ptr), intent(inout) :: fixed
    end function
    integer(c_int) function c_polymap_options_set_knob(context, options, knob, values, count) &
        bind(c, name='polymap_options_set_knob')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: knob
        type(c_ptr), value :: values
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_options_set_ramp(context, options, knob, turns, values, &
        count) &
        bind(c, name='polymap_options_set_ramp')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: knob
        type(c_ptr), value :: turns
        type(c_ptr), value :: values
        integer(c_size_t), value :: count
    end function
    integer(c_int) function c_polymap_options_add_ripple(context, options, knob, amplitude, &
        tune, phase) &
        bind(c, name='polymap_options_add_ripple')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: knob
        real(c_double), value :: amplitude
        real(c_double), value :: tune
        real(c_double), value :: phase
    end function
    integer(c_int) function c_polymap_ray_particles(context, map, emittance_x, emittance_y, &
        delta, rays, amplitudes, steps, rows) &
        bind(c, name='polymap_ray_particles')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        real(c_double), value :: emittance_x
        real(c_double), value :: emittance_y
        real(c_double), value :: delta
        integer(c_size_t), value :: rays
        type(c_ptr), value :: amplitudes
        integer(c_size_t), value :: steps
        type(c_ptr), value :: rows
    end function
    integer(c_int) function c_polymap_ray_apertures(context, rays, amplitudes, steps, &
        completed, turns, apertures, mean) &
        bind(c, name='polymap_ray_apertures')
        import
        type(c_ptr), value :: context
        integer(c_size_t), value :: rays
        type(c_ptr), value :: amplitudes
        integer(c_size_t), value :: steps
        type(c_ptr), value :: completed
        integer(c_int64_t), value :: turns
        type(c_ptr), value :: apertures
        type(c_ptr), value :: mean
    end function
    integer(c_int) function c_polymap_dynamic_aperture(context, map, options, emittance_x, &
        emittance_y, delta, rays, amplitudes, steps, turns, completed, apertures, mean) &
        bind(c, name='polymap_dynamic_aperture')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        real(c_double), value :: emittance_x
        real(c_double), value :: emittance_y
        real(c_double), value :: delta
        integer(c_size_t), value :: rays
        type(c_ptr), value :: amplitudes
        integer(c_size_t), value :: steps
        integer(c_int64_t), value :: turns
        type(c_ptr), value :: completed
        type(c_ptr), value :: apertures
        type(c_ptr), value :: mean
    end function
    integer(c_int) function c_polymap_signal_tune(context, positions, momenta, count, tune) &
        bind(c, name='polymap_signal_tune')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: positions
        type(c_ptr), value :: momenta
        integer(c_size_t), value :: count
        type(c_ptr), value :: tune
    end function
    integer(c_int) function c_polymap_frequency_map(context, map, options, rows, count, turns, &
        tunes, diffusion) &
        bind(c, name='polymap_frequency_map')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        type(c_ptr), value :: rows
        integer(c_size_t), value :: count
        integer(c_int64_t), value :: turns
        type(c_ptr), value :: tunes
        type(c_ptr), value :: diffusion
    end function
    integer(c_int) function c_polymap_map_radiate(context, ring, loss, damping_turns, &
        equilibrium, map) &
        bind(c, name='polymap_map_radiate')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: ring
        real(c_double), value :: loss
        type(c_ptr), value :: damping_turns
        type(c_ptr), value :: equilibrium
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_map_radiation_stage(context, dimension, variables, &
        entrance, exit_orbit, damping, diffusion, map) &
        bind(c, name='polymap_map_radiation_stage')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: variables
        type(c_ptr), value :: entrance
        type(c_ptr), value :: exit_orbit
        type(c_ptr), value :: damping
        type(c_ptr), value :: diffusion
        type(c_ptr), intent(inout) :: map
    end function
    integer(c_int) function c_polymap_options_set_radiation(context, options, keep) &
        bind(c, name='polymap_options_set_radiation')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        integer(c_int), value :: keep
    end function
    integer(c_int) function c_polymap_options_set_particle_numbers(context, options, numbers, &
        count) &
        bind(c, name='polymap_options_set_particle_numbers')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: options
        type(c_ptr), value :: numbers
        integer(c_size_t), value :: count
    end function
    pure integer(c_int) function c_polymap_map_effects(map) &
        bind(c, name='polymap_map_effects')
        import
        type(c_ptr), value :: map
    end function
    integer(c_int) function c_polymap_map_without(context, map, effects, result) &
        bind(c, name='polymap_map_without')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: effects
        type(c_ptr), intent(inout) :: result
    end function
    integer(c_int) function c_polymap_map_get_equilibrium(context, map, damping_turns, &
        equilibrium, covariance) &
        bind(c, name='polymap_map_get_equilibrium')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: damping_turns
        type(c_ptr), value :: equilibrium
        type(c_ptr), value :: covariance
    end function
    integer(c_int) function c_polymap_map_aperture_stage(context, dimension, variables, shape, &
        x, y, centre_x, centre_y, map) &
        bind(c, name='polymap_map_aperture_stage')
        import
        type(c_ptr), value :: context
        integer(c_int), value :: dimension
        integer(c_int), value :: variables
        integer(c_int), value :: shape
        real(c_double), value :: x
        real(c_double), value :: y
        real(c_double), value :: centre_x
        real(c_double), value :: centre_y
        type(c_ptr), intent(inout) :: map
    end function
    pure integer(c_int64_t) function c_polymap_map_stage_count(map) &
        bind(c, name='polymap_map_stage_count')
        import
        type(c_ptr), value :: map
    end function
    integer(c_int) function c_polymap_map_get_stage(context, map, index, stage) &
        bind(c, name='polymap_map_get_stage')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int64_t), value :: index
        type(c_ptr), intent(inout) :: stage
    end function
    integer(c_int) function c_polymap_map_find_losses(context, map, options, particles, count, &
        particle_stride, coordinate_stride, last_turn, completed, stages) &
        bind(c, name='polymap_map_find_losses')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
        integer(c_int64_t), value :: last_turn
        type(c_ptr), value :: completed
        type(c_ptr), value :: stages
    end function
    integer(c_int) function c_polymap_beam_moments(context, map, particles, count, &
        particle_stride, coordinate_stride, turn, completed, moments) &
        bind(c, name='polymap_beam_moments')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: particles
        integer(c_size_t), value :: count
        integer(c_intptr_t), value :: particle_stride
        integer(c_intptr_t), value :: coordinate_stride
        integer(c_int64_t), value :: turn
        type(c_ptr), value :: completed
        type(c_ptr), value :: moments
    end function
    integer(c_int) function c_polymap_momentum_particles(context, map, emittance_x, &
        emittance_y, stages, places, deltas, steps, rows) &
        bind(c, name='polymap_momentum_particles')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        real(c_double), value :: emittance_x
        real(c_double), value :: emittance_y
        type(c_ptr), value :: stages
        integer(c_size_t), value :: places
        type(c_ptr), value :: deltas
        integer(c_size_t), value :: steps
        type(c_ptr), value :: rows
    end function
    integer(c_int) function c_polymap_momentum_aperture(context, map, options, emittance_x, &
        emittance_y, stages, places, deltas, steps, turns, apertures) &
        bind(c, name='polymap_momentum_aperture')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        type(c_ptr), value :: options
        real(c_double), value :: emittance_x
        real(c_double), value :: emittance_y
        type(c_ptr), value :: stages
        integer(c_size_t), value :: places
        type(c_ptr), value :: deltas
        integer(c_size_t), value :: steps
        integer(c_int64_t), value :: turns
        type(c_ptr), value :: apertures
    end function
    integer(c_int) function c_polymap_map_export(context, map, direction, name, output) &
        bind(c, name='polymap_map_export')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: direction
        character(kind=c_char), intent(in) :: name(*)
        type(c_ptr), value :: output
    end function
    integer(c_int) function c_polymap_map_export_table(context, map, direction, words, &
        capacity, count) &
        bind(c, name='polymap_map_export_table')
        import
        type(c_ptr), value :: context
        type(c_ptr), value :: map
        integer(c_int), value :: direction
        type(c_ptr), value :: words
        integer(c_size_t), value :: capacity
        type(c_ptr), value :: count
    end function
end interface
