/** \file variables.h
 *  \brief The variables and units of the field's codes.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Whose coordinates a map takes. The first four are x, px, y, py, in metres and units of the
 *  reference momentum P0, unless stated. delta is dP/P0, pt is dE/(P0 c), and dt is positive for a
 *  late particle. */
typedef enum polymap_variables {
    POLYMAP_VARIABLES_CANONICAL = 0, /**< Any canonical set, in metres, with the energy last. */
    POLYMAP_VARIABLES_MADX = 1,      /**< MAD-X and MAD-NG: -c dt, pt. */
    POLYMAP_VARIABLES_PTC = 2,       /**< PTC with time=true: pt, c dt. */
    POLYMAP_VARIABLES_PTC_PATH = 3,  /**< PTC with time=false: delta, extra path length. */
    POLYMAP_VARIABLES_SIXTRACK = 4,  /**< mm and mrad; sigma beta/beta0 in mm, 1000 delta. */
    POLYMAP_VARIABLES_COSY = 5,      /**< -dt v0 gamma/(1 + gamma), dK/K0. */
    POLYMAP_VARIABLES_MARYLIE = 6,   /**< With a scale length of 1 m: c dt, -pt. */
    POLYMAP_VARIABLES_BMAD = 7,      /**< -beta c dt, delta. */
    POLYMAP_VARIABLES_ELEGANT = 8,   /**< Slopes for momenta; path length, delta. Not canonical. */
    POLYMAP_VARIABLES_TRACY = 9,     /**< delta, ct (late positive). */
    POLYMAP_VARIABLES_XTRACK = 10,   /**< zeta, pzeta = pt/beta0. */
    POLYMAP_VARIABLES_PYAT = 11      /**< delta, ct (late positive). */
} polymap_variables;

/** The static short name of a set of variables, such as "madx"; "" if there is no such set. */
const char *polymap_variables_name(polymap_variables variables);

/** Find a set of variables by its short name. */
polymap_status polymap_variables_find(polymap_context *context, const char *name,
                                      polymap_variables *variables);

/** The static name of coordinate 0 to 5, such as "px"; "" if out of range. */
const char *polymap_variables_coordinate(polymap_variables variables, int coordinate);

/** The static unit of coordinate 0 to 5, such as "m", or "1" for a ratio; "" if out of range. */
const char *polymap_variables_unit(polymap_variables variables, int coordinate);

/** Which coordinate is the energy: 4 or 5. The other of the two is the time. */
int polymap_variables_energy(polymap_variables variables);

/** One metre, in the set's unit of length. */
double polymap_variables_metre(polymap_variables variables);
