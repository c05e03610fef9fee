/* A map's reach: the amplitudes up to which it stands for its ring. An amplitude is a radius in one
 * plane of the Floquet coordinates, or the size of a kept energy. */
#ifndef PM_MAP_REACH_H
#define PM_MAP_REACH_H

#include "map/map.h"

enum { PM_REACH_NODES = 5, PM_REACH_PHASES = 32 };

/* With a, b and c the squares of the amplitudes over the radii, a point's fraction of the reach is
 * the root of (a + b + c) times the shape. That is interpolated in c / (a + b + c), by rows, and in
 * b / (a + b), so a shape of ones is an ellipsoid. */
typedef struct {
    double radii[PM_REGION_SIZES];
    double shape[PM_REACH_NODES][PM_REACH_NODES];
} pm_reach;

/* False if the map does not know its reach. */
bool pm_map_reach(const polymap_map *map, pm_reach *reach);

/* For a map that the host does not have yet. Both give false when out of memory. The second takes a
 * region's X, Y and DELTA, of which any may be infinite, and allows a twentieth more. */
bool pm_map_set_reach(polymap_map *map, const pm_reach *reach);
bool pm_map_set_reach_to_region(polymap_map *map, const double *region);

/* Of a point u of the map's Floquet coordinates. */
double pm_reach_fraction(const pm_reach *reach, const pm_optics *optics, const double *u);

/* The X, Y or DELTA at which the reach ends while the other two are 0; NaN if it is not known. */
double pm_reach_extent(const polymap_map *map, int plane);

/* The amplitudes at a node of the shape, on the ellipsoid of the radii. */
void pm_reach_node(const double *radii, int row, int column, double *amplitudes);

/* One of PM_REACH_PHASES well-spread points u that have these amplitudes. `u` holds PM_ROOM. */
void pm_reach_probe(const pm_optics *optics, const double *amplitudes, int phase, double *u);

#endif
