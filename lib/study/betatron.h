/* A plane's own tune, where other motion drives stronger lines in its signal or splits its line. */
#ifndef PM_STUDY_BETATRON_H
#define PM_STUDY_BETATRON_H

#include "map/map.h"
#include "study/tune.h"

/* What the map's linear motion says. The synchrotron tune is NaN without RF. */
typedef struct {
    double tunes[2], synchrotron_tune;
    double complex chromaticities[2]; /* a tune moves by Re(this times the longitudinal signal) */
} pm_expected_motion;

pm_expected_motion pm_expected_motion_of(const polymap_map *map);

enum { PM_BETATRON_WORK = 6 };

/* `signals` has `count` turns of q - i p for each of three planes, and may be changed. `work` holds
 * PM_BETATRON_WORK `count` numbers. `tunes` gets those of the whole run and of its two halves. */
void pm_betatron_tunes(const pm_expected_motion *expected, double complex *signals, size_t count,
                       int plane, double complex *work, pm_tune *tunes);

#endif
