/* The command's checkpoints. One that passes has the rows and the header that it claims. */
#include "fuzz/fuzz.h"
#include "run/checkpoint_file.h"

static void verify(const uint8_t *bytes, size_t size)
{
    FILE *file = fmemopen((void *)bytes, size, "rb");
    HOLDS(file);
    checkpoint_header header;
    if (!verify_checkpoint(file, &header)) {
        unsigned char again[CHECKPOINT_HEADER_BYTES];
        encode_checkpoint_header(&header, again);
        HOLDS(memcmp(again, bytes, sizeof again) == 0);
        HOLDS(ftell(file) == CHECKPOINT_HEADER_BYTES);
        HOLDS(size == sizeof again + 8 * (header.row_words * header.count + 1));
    }
    fclose(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *repaired = with_envelope_repaired(data, size);
    verify(data, size);
    verify(repaired, size);
    free(repaired);
    return 0;
}
