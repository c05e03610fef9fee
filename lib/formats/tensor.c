#include "formats/tensor.h"

polymap_status pm_add_tensor_map(pm_listing *listing, polymap_variables variables, pm_field name,
                                 const double *tensor)
{
    PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, variables, name));
    pm_last_map(listing)->has_entrance = true;
    pm_last_map(listing)->order = 2;
    for (int i = 0; i < PM_RING_DIMENSION; i++) {
        const double *t = tensor + PM_TENSOR_T + i;
        PM_TRY(pm_add_product(listing, i, -1, -1, -1, tensor[i]));
        for (int j = 0; j < PM_RING_DIMENSION; j++) {
            PM_TRY(pm_add_product(listing, i, j, -1, -1,
                                  tensor[PM_TENSOR_R + PM_RING_DIMENSION * j + i]));
            for (int k = 0; k <= j; k++)
                PM_TRY(pm_add_product(listing, i, j, k, -1,
                                      t[6 * j + 36 * k] + (j == k ? 0 : t[6 * k + 36 * j])));
        }
    }
    return POLYMAP_OK;
}
