#ifndef PM_FORMATS_TENSOR_H
#define PM_FORMATS_TENSOR_H

#include "formats/listing.h"

/* K + R z + T z z, with both sums of T full. The output's index varies fastest. */
enum {
    PM_TENSOR_R = PM_RING_DIMENSION,
    PM_TENSOR_T = PM_TENSOR_R + 36,
    PM_TENSOR_SIZE = PM_TENSOR_T + 216
};

polymap_status pm_add_tensor_map(pm_listing *listing, polymap_variables variables, pm_field name,
                                 const double *tensor);

#endif
