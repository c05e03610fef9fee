/* Part of body.h: what formulas are written in. A formula is straight-line arithmetic on the
 * coordinates, written once. Here a value is SPAN vectors in the processor's registers, and the
 * formula runs. In record.h a value is a name, and the formula is lowered and counted. */

#define SPANNED(i) _Pragma("GCC unroll 8") for (int(i) = 0; (i) < SPAN; (i)++)

typedef struct {
    vector at[SPAN];
} value;

typedef vector *place; /* of all the coordinates */
typedef vector *cell;  /* of one */

#define EVERY_SPAN(z, lanes) \
    _Pragma("GCC unroll 1") for (vector * (z) = (vector *)(lanes)->registers, \
                                 *end_of_spans = (z) + live_vectors(lanes); \
                                 (z) < end_of_spans; (z) += SPAN)

static PM_INLINE cell cell_at(place z, int coordinate)
{
    return z + coordinate * VECTORS;
}

static PM_INLINE void put(cell to, value a)
{
    SPANNED (i)
        to[i] = a.at[i];
}

#define PRIMITIVE(declaration, each) \
    static PM_INLINE value declaration \
    { \
        value result; \
        SPANNED (i) \
            result.at[i] = (each); \
        return result; \
    }

PRIMITIVE(get(const vector *from), from[i])
PRIMITIVE(constant(double c), vector_of(c))
PRIMITIVE(plus(value a, value b), a.at[i] + b.at[i])
PRIMITIVE(times(value a, value b), a.at[i] * b.at[i])
PRIMITIVE(mad(value a, value b, value c), vector_fma(a.at[i], b.at[i], c.at[i]))   /* c + a b */
PRIMITIVE(nmad(value a, value b, value c), vector_fnma(a.at[i], b.at[i], c.at[i])) /* c - a b */

/* The same as get, for a coordinate that is about to change. One in memory is read afresh, since
 * the compiler would rather spill a copy that it has kept. */
#ifdef HOLDS_LENSES
#define old get
#else
PRIMITIVE(old(const volatile vector *from), from[i])
#endif

static PM_INLINE void gain(cell to, value a, value b)
{
    put(to, mad(a, b, old(to)));
}
