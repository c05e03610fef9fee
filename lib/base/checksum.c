#include <polymap.h>

/* CRC-64/XZ: the ECMA-182 polynomial, reflected. The table is made on the stack, which takes about
 * as long as summing a kilobyte. */
uint64_t polymap_checksum(uint64_t checksum, const void *bytes, size_t size)
{
    const uint64_t polynomial = 0xc96c5795d7870f42;
    uint64_t table[256] = {0};
    uint64_t remainder = 1;
    for (size_t bit = 128; bit > 0; bit /= 2) {
        remainder = remainder >> 1 ^ (remainder & 1 ? polynomial : 0);
        for (size_t i = 0; i < 256; i += 2 * bit)
            table[i + bit] = table[i] ^ remainder;
    }
    const unsigned char *data = bytes;
    checksum = ~checksum;
    for (size_t i = 0; data && i < size; i++)
        checksum = table[(checksum ^ data[i]) & 0xff] ^ checksum >> 8;
    return ~checksum;
}
