/* kernel/noise.h again, in what C, C++, CUDA and OpenCL share. That file explains each step, and
 * tests/scripts/export.sh compares the bits of the two. */
#include "export/text.h"

static const char conversions[] =
    "@_FUNCTION double @_number_of(@_uint64 bits)\n"
    "{\n"
    "    @_word word;\n"
    "    word.bits = bits;\n"
    "    return word.number;\n"
    "}\n"
    "\n"
    "@_FUNCTION double @_fraction(@_uint64 high, @_uint64 low)\n"
    "{\n"
    "    const @_uint64 bits = (high << 20 & 0xffffffff00000u) | (low & 0xfffffu);\n"
    "    return @_number_of(bits | 0x3ff0000000000000u) - @_number_of(0x3fefffffffffffffu);\n"
    "}\n"
    "\n";

static const char radius[] =
    "/* sqrt(-2 ln u) */\n"
    "@_FUNCTION double @_radius(double u)\n"
    "{\n"
    "    const @_uint64 root_of_half = 0x3fe6a09e667f3bcdu;\n"
    "    @_word word;\n"
    "    word.number = u;\n"
    "    const @_uint64 shifted = word.bits + (0x3ff0000000000000u - root_of_half);\n"
    "    const double e = @_number_of(shifted >> 52 | 0x4330000000000000u) - 4503599627371519.0;\n"
    "    const double m = @_number_of((shifted & 0xfffffffffffffu) + root_of_half);\n"
    "    const double s = (m - 1) / (m + 1), square = s * s;\n"
    "    double sum = fma(fma(-4.0 / 15, square, -4.0 / 13), square, -4.0 / 11);\n"
    "    sum = fma(fma(sum, square, -4.0 / 9), square, -4.0 / 7);\n"
    "    sum = fma(fma(fma(sum, square, -4.0 / 5), square, -4.0 / 3), square, -4.0);\n"
    "    return sqrt(fma(sum, s, e * -1.3862943611198906));\n"
    "}\n"
    "\n";

static const char normals[] =
    "/* Two unit normals, by Philox4x32-10 and Box and Muller's method. */\n"
    "@_FUNCTION void @_draw(@_uint64 seed, @_uint64 number, @_uint64 turn, @_uint64 draw,\n"
    "    double minus_zero, double *first, double *second)\n"
    "{\n"
    "    @_uint64 a = number, b = turn, c = draw;\n"
    "    @_uint64 d = (number >> 32 & 0xffffu) | turn >> 32 << 16;\n"
    "    for (@_uint64 k = 0; k < 10; k++) {\n"
    "        const @_uint64 of_a = (a & 0xffffffffu) * 0xd2511f53u;\n"
    "        const @_uint64 of_c = (c & 0xffffffffu) * 0xcd9e8d57u;\n"
    "        a = of_c >> 32 ^ b ^ (seed + k * 0x9e3779b9u);\n"
    "        c = of_a >> 32 ^ d ^ ((seed >> 32) + k * 0xbb67ae85u);\n"
    "        b = of_c;\n"
    "        d = of_a;\n"
    "    }\n"
    "    const double radius = @_radius(@_fraction(a, b));\n"
    "    const double angle = (@_fraction(c, d) - 0.5) * 1.5707963267948966, q = angle * angle;\n"
    "    double sine = fma(fma(1.0 / 6227020800.0, q, -1.0 / 39916800), q, 1.0 / 362880);\n"
    "    sine = fma(fma(sine, q, -1.0 / 5040), q, 1.0 / 120);\n"
    "    sine = @_MULTIPLY(fma(fma(sine, q, -1.0 / 6), q, 1.0), angle);\n"
    "    double cosine = fma(fma(1.0 / 479001600, q, -1.0 / 3628800), q, 1.0 / 40320);\n"
    "    cosine = fma(fma(cosine, q, -1.0 / 720), q, 1.0 / 24);\n"
    "    cosine = fma(fma(cosine, q, -0.5), q, 1.0);\n"
    "    const double twice = 2 * sine, half_sine = @_MULTIPLY(twice, cosine);\n"
    "    const double half_cosine = fma(-twice, sine, 1.0), twice_half = 2 * half_sine;\n"
    "    *first = @_MULTIPLY(radius, fma(-twice_half, half_sine, 1.0));\n"
    "    *second = @_MULTIPLY(radius, twice_half * half_cosine);\n"
    "}\n"
    "\n";

void pm_put_noise(pm_code_writer *writer)
{
    pm_put(writer, conversions);
    pm_put(writer, radius);
    pm_put(writer, normals);
}
