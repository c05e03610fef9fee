/* The sizes of phase space. A loop runs over a map's own dimension, and over none of these.
 * The kernels are slow to compile, so this does not include polymap.h; call.h compares the two. */
#ifndef PM_BASE_DIMENSION_H
#define PM_BASE_DIMENSION_H

#include <stdbool.h>

/* The room in an array that holds something for each coordinate, or each plane, of any map. */
enum { PM_ROOM = 12, PM_PLANE_ROOM = PM_ROOM / 2 };

enum { PM_MOST_KICK_ORDER = 11, PM_MOST_KNOBS = PM_ROOM - 2 };

/* A particle in a ring has four transverse coordinates, and then the time and the energy, in the
 * sequence that its variables give. Other codes' files, and our line of elements, have all six. */
enum { PM_TRANSVERSE = 4, PM_LONGITUDINAL = PM_TRANSVERSE, PM_RING_DIMENSION = PM_TRANSVERSE + 2 };

/* A region has the sizes X, Y and DELTA, whatever the map's dimension. */
enum { PM_REGION_SIZES = 3 };

/* The first coordinate of the vertical plane, and the number of the longitudinal plane. */
enum { PM_VERTICAL = 2, PM_LONGITUDINAL_PLANE = PM_LONGITUDINAL / 2 };

static inline int pm_conjugate(int variable)
{
    return variable ^ 1;
}

/* [z_i, z_conjugate(i)]: 1 for a position and -1 for a momentum. */
static inline double pm_bracket_sign(int variable)
{
    return variable % 2 == 0 ? 1 : -1;
}

static inline bool pm_has_time(int dimension)
{
    return dimension == PM_RING_DIMENSION;
}

/* How many of a map's coordinates are transverse. Beyond six variables, all count as that. */
static inline int pm_transverse(int dimension)
{
    return pm_has_time(dimension) ? PM_TRANSVERSE : dimension;
}

/* Which of a region's sizes, or of its radii, holds for a coordinate. */
static inline int pm_size_for(int dimension, int coordinate)
{
    return coordinate < PM_VERTICAL                ? 0
           : coordinate < pm_transverse(dimension) ? 1
                                                   : PM_LONGITUDINAL_PLANE;
}

/* Knobs count as variables here. These keep the terms about as many as they are in six. */
static inline int pm_highest_order(int variables)
{
    return variables <= PM_RING_DIMENSION ? 15 : variables <= 8 ? 9 : 7;
}

static inline int pm_highest_kick_order(int variables)
{
    return variables <= PM_RING_DIMENSION ? PM_MOST_KICK_ORDER : variables <= 8 ? 7 : 5;
}

#endif
