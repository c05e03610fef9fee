#ifndef PM_LINE_LINE_H
#define PM_LINE_LINE_H

#include "line/elements.h"

struct polymap_line {
    double beta;
    pm_element *elements;
    size_t count, capacity;
    pm_arena poles; /* of the multipoles */
};

#endif
