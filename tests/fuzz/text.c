/* Particles and pairs as text. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_table_every_way(data, size);
    return 0;
}
