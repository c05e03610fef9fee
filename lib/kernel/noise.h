/* Normal noise as a function of the seed, the particle, the turn and the draw. It uses integers and
 * correctly rounded arithmetic alone, in a sequence that is permanent.
 *
 * A template, for the `vector` of body.h or of scalar.h. The includer may define
 * vector_low_product, the product of the lower halves of 64-bit integers. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#if WIDTH == 1
typedef uint64_t integers;
#else
typedef uint64_t integers __attribute__((vector_size(8 * WIDTH)));
#endif

#ifndef vector_low_product
#define vector_low_product(a, factor) ((0xffffffffU & (a)) * (factor))
#endif

/* Four words of 32 bits, each in the lower half of an integer. The upper halves mean nothing. */
typedef struct {
    integers a, b, c, d;
} noise_words;

typedef struct {
    vector first, second;
} noise_pair;

/* The particle's number and the turn have 48 bits each. */
static inline noise_words noise_counter(integers number, integers turn, integers draw)
{
    return (noise_words){number, turn, draw, (number >> 32 & 0xffffU) | turn >> 32 << 16};
}

/* Philox4x32-10 is rounds 0 to 9 of this: Salmon, Moraes, Dror and Shaw, "Parallel random numbers:
 * as easy as 1, 2, 3", SC11 (2011). */
enum { PHILOX_ROUNDS = 10 };

static inline noise_words philox_round(noise_words words, uint64_t key, uint64_t round)
{
    const integers of_a = vector_low_product(words.a, 0xd2511f53U);
    const integers of_c = vector_low_product(words.c, 0xcd9e8d57U);
    return (noise_words){of_c >> 32 ^ words.b ^ (key + round * 0x9e3779b9U), of_c,
                         of_a >> 32 ^ words.d ^ ((key >> 32) + round * 0xbb67ae85U), of_a};
}

static inline vector number_of_bits(integers bits)
{
    vector number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static inline integers bits_of_number(vector number)
{
    integers bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

/* An odd multiple of 2^-53 between 0 and 1, from one word and the lowest 20 bits of another. */
static inline vector open_fraction(integers high, integers low)
{
    const integers bits = (high << 20 & 0xffffffff00000U) | (low & 0xfffffU);
    return number_of_bits(bits | 0x3ff0000000000000U) - vector_of(0x1.fffffffffffffp-1);
}

#define NOISE_STEP(sum, x, coefficient) vector_fma(sum, x, vector_of(coefficient))

/* -2 ln u. With u = 2^e m and m within a factor of sqrt(2) of 1, ln m is 2 artanh(s), where
 * s = (m - 1) / (m + 1). */
static inline vector square_radius(vector u)
{
    const uint64_t root_of_half = 0x3fe6a09e667f3bcdU;
    const integers shifted = bits_of_number(u) + (0x3ff0000000000000U - root_of_half);
    const vector e = number_of_bits(shifted >> 52 | 0x4330000000000000U) - vector_of(0x1p52 + 1023);
    const vector m = number_of_bits((shifted & 0xfffffffffffffU) + root_of_half);
    const vector s = (m - vector_of(1)) / (m + vector_of(1));
    const vector square = s * s;
    vector sum = NOISE_STEP(vector_of(-4.0 / 15), square, -4.0 / 13);
    sum = NOISE_STEP(sum, square, -4.0 / 11);
    sum = NOISE_STEP(sum, square, -4.0 / 9);
    sum = NOISE_STEP(sum, square, -4.0 / 7);
    sum = NOISE_STEP(sum, square, -4.0 / 5);
    sum = NOISE_STEP(sum, square, -4.0 / 3);
    sum = NOISE_STEP(sum, square, -4.0);
    return vector_fma(sum, s, e * vector_of(-0x1.62e42fefa39efp+0)); /* -2 ln 2 */
}

/* The cosine and the sine of 2 pi (u - 1/2): Taylor series for a quarter of that angle, which is
 * then doubled twice. */
static inline noise_pair direction_of(vector u)
{
    const vector angle = (u - vector_of(0.5)) * vector_of(0x1.921fb54442d18p+0); /* pi / 2 */
    const vector square = angle * angle;
    vector sine = NOISE_STEP(vector_of(1.0 / 6227020800), square, -1.0 / 39916800);
    sine = NOISE_STEP(sine, square, 1.0 / 362880);
    sine = NOISE_STEP(sine, square, -1.0 / 5040);
    sine = NOISE_STEP(sine, square, 1.0 / 120);
    sine = NOISE_STEP(sine, square, -1.0 / 6);
    sine = NOISE_STEP(sine, square, 1.0) * angle;
    vector cosine = NOISE_STEP(vector_of(1.0 / 479001600), square, -1.0 / 3628800);
    cosine = NOISE_STEP(cosine, square, 1.0 / 40320);
    cosine = NOISE_STEP(cosine, square, -1.0 / 720);
    cosine = NOISE_STEP(cosine, square, 1.0 / 24);
    cosine = NOISE_STEP(cosine, square, -0.5);
    cosine = NOISE_STEP(cosine, square, 1.0);
    const vector twice = vector_of(2) * sine;
    const vector half_sine = twice * cosine;
    const vector half_cosine = vector_fnma(twice, sine, vector_of(1));
    const vector twice_half = vector_of(2) * half_sine;
    return (noise_pair){vector_fnma(twice_half, half_sine, vector_of(1)), twice_half * half_cosine};
}

/* Box and Muller's two independent unit normals, from the words after the last round. They are good
 * to 2e-11, and their radius reaches 8.57. */
static inline noise_pair normals_of(noise_words words)
{
    const vector radius = vector_root(square_radius(open_fraction(words.a, words.b)));
    const noise_pair direction = direction_of(open_fraction(words.c, words.d));
    return (noise_pair){radius * direction.first, radius * direction.second};
}
