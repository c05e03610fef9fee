/* Runs a fuzzer's function on the files named, with any compiler and without libFuzzer. */
#include "base/input.h"
#include "fuzz/fuzz.h"

int main(int argc, char **argv)
{
    HOLDS(argc > 1);
    for (int i = 1; i < argc; i++) {
        char *bytes = NULL;
        size_t size = 0;
        printf("%s\n", argv[i]);
        fflush(stdout);
        HOLDS(pm_read_file(NULL, argv[i], 1 << 20, &bytes, &size) == POLYMAP_OK);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes, size);
        free(bytes);
    }
    return 0;
}
