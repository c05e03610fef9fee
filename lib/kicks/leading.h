/* A map that is one kick, or nearly, would only be made worse by sharing it among the usual
 * directions. It gets a leading kick in its own direction, and the others take what is left. */
#ifndef PM_KICKS_LEADING_H
#define PM_KICKS_LEADING_H

#include "fit/pairs.h"

/* In the coordinates v with u = frame v, the kick keeps each Q = q cos(angle) + p sin(angle). */
typedef struct {
    double angles[PM_PLANE_ROOM];
    bool has_frame; /* otherwise that is the identity */
    pm_matrix frame;
} pm_leading_kick;

/* Whether the pairs move mostly as by one kick. Its direction may couple the transverse planes only
 * if `may_couple`. `kick` comes with a frame in which the points are round, or with none. */
bool pm_find_leading_kick(const pm_pairs *pairs, int kept_energy, bool may_couple,
                          pm_leading_kick *kick);

/* The same for the nonlinear part of a map, at a transverse radius and on the orbit's energy. False
 * too when out of memory, which `failed` then tells. */
bool pm_leading_kick_of(const polymap_taylor *nonlinear, double radius, int kept_energy,
                        bool may_couple, pm_leading_kick *kick, bool *failed);

#endif
