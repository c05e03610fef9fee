! Every function of the C interface, in the order of the header.

! Version, statuses, and the context that carries messages and says how calls run.
public :: polymap_version, polymap_version_number, polymap_status_text, &
    polymap_context_create, polymap_context_free, polymap_context_message, &
    polymap_context_notes, polymap_context_set_threads, polymap_context_set_kernel, &
    polymap_context_kernel, polymap_context_set_dimension_limit, polymap_context_set_progress

! Files that appear whole or not at all.
public :: polymap_output_open, polymap_output_attach, polymap_output_write, &
    polymap_output_commit, polymap_output_discard, polymap_output_free, polymap_checksum

! The variables and units of the field's codes.
public :: polymap_variables_name, polymap_variables_find, polymap_variables_coordinate, &
    polymap_variables_unit, polymap_variables_energy, polymap_variables_metre

! Settings for building, fitting and tracking.
public :: polymap_options_create, polymap_options_free, polymap_options_set_method, &
    polymap_options_set_order, polymap_options_set_frame, polymap_options_set_region, &
    polymap_options_set_tolerance, polymap_options_set_defect_limit, &
    polymap_options_set_variables, polymap_options_set_seed, polymap_options_set_direction, &
    polymap_options_set_aperture, polymap_options_set_record, polymap_options_set_first_turn

! Truncated power series, and the Giorgilli numbering of their terms.
public :: polymap_term_count, polymap_term_index, polymap_term_exponents, &
    polymap_series_create, polymap_series_free, polymap_series_dimension, &
    polymap_series_degree, polymap_series_set_term, polymap_series_get_term, &
    polymap_series_get_terms, polymap_series_evaluate, polymap_series_combine, &
    polymap_series_multiply, polymap_series_bracket, polymap_series_exp

! Truncated Taylor maps.
public :: polymap_taylor_create, polymap_taylor_identity, polymap_taylor_truncate, &
    polymap_taylor_free, polymap_taylor_dimension, polymap_taylor_order, &
    polymap_taylor_variables, polymap_taylor_set_variables, polymap_taylor_set_entrance, &
    polymap_taylor_get_entrance, polymap_taylor_set_term, polymap_taylor_get_term, &
    polymap_taylor_set_terms, polymap_taylor_get_terms, polymap_taylor_evaluate, &
    polymap_taylor_compose, polymap_taylor_invert, polymap_taylor_recentre, &
    polymap_taylor_closed_orbit

! Taylor maps in the files of other codes.
public :: polymap_source_open, polymap_source_parse, polymap_source_free, &
    polymap_source_format, polymap_source_expansion, polymap_source_count, &
    polymap_source_name, polymap_source_knob_count, polymap_source_set_knob, &
    polymap_source_set_variables, polymap_source_set_entrance, polymap_source_get, &
    polymap_source_compose, polymap_taylor_read, &
    polymap_taylor_convert, polymap_taylor_print, polymap_taylor_write

! Tables of particles and pairs, as text or NumPy files.
public :: polymap_reader_open, polymap_reader_parse, polymap_reader_free, &
    polymap_reader_width, polymap_reader_dimension, polymap_reader_name, polymap_reader_read, &
    polymap_writer_open, polymap_writer_write, polymap_writer_free

! Beam lines made of simple elements.
public :: polymap_line_create, polymap_line_free, polymap_line_element_count, &
    polymap_line_length, polymap_line_beta, polymap_line_add_drift, polymap_line_add_bend, &
    polymap_line_add_quadrupole, polymap_line_add_sextupole, polymap_line_add_multipole, &
    polymap_line_add_cavity, polymap_line_add_line, polymap_line_to_taylor, &
    polymap_line_apply, polymap_line_closed_orbit

! Dragt-Finn factorisations, and the paper's solver and factors on plain arrays.
public :: polymap_lie_create, polymap_lie_from_taylor, polymap_lie_to_taylor, &
    polymap_lie_truncate, polymap_lie_concatenate, polymap_lie_free, polymap_lie_dimension, &
    polymap_lie_degree, polymap_lie_defect, polymap_lie_variables, polymap_lie_set_variables, &
    polymap_lie_set_matrix, polymap_lie_get_matrix, polymap_lie_set_orbits, &
    polymap_lie_get_orbits, polymap_lie_set_coefficient, polymap_lie_get_coefficient, &
    polymap_lie_set_term, polymap_lie_get_term, polymap_paper_solve, polymap_paper_generator, &
    polymap_paper_apply

! Polynomial maps: what they know of themselves, their factors, and their files.
public :: polymap_map_free, polymap_map_dimension, polymap_map_order, polymap_map_method, &
    polymap_map_variables, polymap_map_keeps_energy, polymap_map_figure, &
    polymap_map_get_orbit, polymap_map_get_floquet, polymap_map_amplitudes, polymap_map_reach, &
    polymap_map_to_taylor, polymap_map_factor_count, polymap_map_get_factor_frame, &
    polymap_map_factor_generator, polymap_map_factor_apply, &
    polymap_map_get_paper_coefficients, polymap_map_save, polymap_map_load, &
    polymap_map_encode, polymap_map_decode, polymap_map_recognise

! Polynomial maps from Taylor maps and Lie maps.
public :: polymap_map_from_taylor, polymap_map_from_lie

! Exact maps from a host's own generators.
public :: polymap_map_from_generator

! Polynomial maps from any code's tracking, and their errors.
public :: polymap_sample_map, polymap_sample_twiss, polymap_sample_box, polymap_map_fit, &
    polymap_map_fit_function, polymap_map_compare

! Settings for building and fitting by POLYMAP_METHOD_LENSES.
public :: polymap_options_set_lenses, polymap_options_set_start

! A checked map of any ring, from the host's own tracking.
public :: polymap_map_compress, polymap_map_report, polymap_map_get_survival

! Maps as source code, for hosts that run them on their own devices.
public :: polymap_map_export, polymap_map_export_table

! Turns made of several maps, RF kicks and a host's own functions.
public :: polymap_map_rf_kick, polymap_map_callback, polymap_map_chain, &
    polymap_map_part_count, polymap_map_get_part

! Applying and iterating polynomial maps on the host's own arrays.
public :: polymap_map_apply, polymap_map_track, polymap_map_track_arrays, polymap_map_jacobian

! Maps that depend on knobs, and knobs that differ by particle or change with the turn.
public :: polymap_map_from_source, polymap_options_add_knob, polymap_map_knob_count, &
    polymap_map_knob_name, polymap_map_get_knob_range, polymap_map_fix_knobs, &
    polymap_options_set_knob, polymap_options_set_ramp, polymap_options_add_ripple

! Dynamic aperture and frequency analysis.
public :: polymap_ray_particles, polymap_ray_apertures, polymap_dynamic_aperture, &
    polymap_signal_tune, polymap_frequency_map

! Electron rings: damping, quantum excitation and the equilibrium beam.
public :: polymap_map_radiate, polymap_map_radiation_stage, polymap_options_set_radiation, &
    polymap_options_set_particle_numbers, polymap_map_effects, polymap_map_without, &
    polymap_map_get_equilibrium

! Apertures, where particles are lost, the momentum aperture, and a beam's moments.
public :: polymap_map_aperture_stage, polymap_map_stage_count, polymap_map_get_stage, &
    polymap_map_find_losses, polymap_beam_moments, polymap_momentum_particles, &
    polymap_momentum_aperture
