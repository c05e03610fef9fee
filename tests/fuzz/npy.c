/* NumPy arrays. Inputs without the magic are left to text.c. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size >= 6 && memcmp(data, "\x93NUMPY", 6) == 0)
        read_table_every_way(data, size);
    return 0;
}
