/* What the library is measured against. The trackers move `count` rows of six in place. */
#ifndef BENCH_BASELINES_H
#define BENCH_BASELINES_H

#include <polymap.h>
#include <stdbool.h>
#include <stdio.h>

/* Every count of particles is a multiple of this, so no baseline needs code for a remainder. */
enum { DIMENSION = 6, BASELINE_BLOCK = 96 };

/* Runs independent multiply-adds on registers, and returns how many. */
double run_fma_peak(int64_t rounds);
double run_avx2_peak(int64_t rounds); /* the same source, for the AVX2 kernel on any x86-64 */

/* The library's own arithmetic, one particle at a time with scalar multiply-adds. */
void track_scalar(const polymap_map *map, double *rows, size_t count, int64_t turns);

/* A Taylor map in six variables, truncated at an order. NULL when out of memory; free with free. */
typedef struct taylor_tracker taylor_tracker;
taylor_tracker *taylor_tracker_new(const polymap_taylor *taylor, int order);
void track_taylor(const taylor_tracker *tracker, double *rows, size_t count, int64_t turns);

/* A ring as lattice.py writes it. NULL if it cannot be read; free with free. */
typedef struct element_tracker element_tracker;
element_tracker *element_tracker_read(FILE *file);
void track_elements(const element_tracker *tracker, double *rows, size_t count, int64_t turns);

#endif
