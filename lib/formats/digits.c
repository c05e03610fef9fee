/* How many digits a file has, and how much of a symplectic defect their rounding explains. */
#include "formats/digits.h"

#include "lie/symplectic.h"

#include <math.h>

/* Numbers shorter than FEWEST_DIGITS, such as 0.9 and 2, were typed and are meant exactly. */
enum { FEWEST_DIGITS = 4, MOST_DIGITS = 17 };

static int digits_of(double value)
{
    int digits = 1;
    for (char text[32]; digits < MOST_DIGITS; digits++) {
        pm_format(text, sizeof text, "%.*e", digits - 1, value);
        if (pm_strtod(text, NULL) == value)
            break;
    }
    return digits;
}

static double half_of_last_place(double value, int digits)
{
    return pow(10, floor(log10(fabs(value))) - digits + 1) / 2;
}

static bool is_linear(const pm_term *term)
{
    int degree = 0;
    for (int k = 0; k < PM_FILE_VARIABLES; k++)
        degree += term->exponents[k];
    return degree == 1 && term->value != 0;
}

void pm_measure_rounding(const pm_listing *listing, const pm_listed_map *listed,
                         polymap_taylor *taylor)
{
    /* A file has either so many digits, or so many decimals; its longest numbers show them. */
    int digits = 0;
    double finest = INFINITY;
    for (size_t i = listed->first; i < listed->first + listed->count; i++) {
        const pm_term *term = &listing->terms[i];
        if (!is_linear(term))
            continue;
        const int own = digits_of(term->value);
        digits = own > digits ? own : digits;
        finest = fmin(finest, half_of_last_place(term->value, own));
    }
    if (digits < FEWEST_DIGITS)
        return;
    const pm_matrix matrix = pm_taylor_matrix(taylor);
    pm_matrix errors = pm_matrix_zero(matrix.dimension);
    for (int i = 0; i < matrix.dimension; i++)
        for (int j = 0; j < matrix.dimension; j++) {
            const double entry = matrix.at[i][j];
            if (entry != 0 && entry != 1)
                errors.at[i][j] = fmax(finest, half_of_last_place(entry, digits));
        }
    taylor->rounding = half_of_last_place(1, digits);
    taylor->linear_rounding = pm_defect_of_errors(matrix, pm_taylor_kept_energy(taylor), errors);
}
