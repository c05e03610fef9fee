#include "map/shears.h"

#include "taylor/energy.h"

#include <math.h>

/* The step is exp(:c z_conjugate(target) z_source:), which also moves the source's conjugate. */
static double partner_factor(pm_shear step)
{
    return -pm_bracket_sign(step.source) * pm_bracket_sign(step.target) * step.factor;
}

static bool has_partner(pm_shear step)
{
    return step.target / 2 != step.source / 2;
}

static pm_shear inverse_of(pm_shear step)
{
    step.factor = step.target == step.source ? 1 / step.factor : -step.factor;
    return step;
}

static void apply_to_rows(pm_shear step, pm_matrix *matrix)
{
    double(*rows)[PM_ROOM] = matrix->at;
    for (int j = 0; j < matrix->dimension; j++) {
        if (step.target == step.source) {
            rows[step.target][j] *= step.factor;
            rows[pm_conjugate(step.target)][j] /= step.factor;
            continue;
        }
        rows[step.target][j] += step.factor * rows[step.source][j];
        if (has_partner(step))
            rows[pm_conjugate(step.source)][j] +=
                partner_factor(step) * rows[pm_conjugate(step.target)][j];
    }
}

pm_matrix pm_shears_matrix(const pm_shears *shears, int dimension)
{
    pm_matrix matrix = pm_matrix_identity(dimension);
    for (int i = 0; i < shears->count; i++)
        apply_to_rows(shears->steps[i], &matrix);
    return matrix;
}

/* Gaussian elimination within the symplectic group: `undo` takes the matrix to the identity. */
typedef struct {
    pm_matrix matrix;
    pm_shears undo;
} elimination;

static void take_step(elimination *state, int target, int source, double factor)
{
    if (factor == (target == source ? 1 : 0))
        return;
    const pm_shear step = {target, source, factor};
    state->undo.steps[state->undo.count++] = step;
    apply_to_rows(step, &state->matrix);
}

/* The power of two nearest to |value|, or 1 if there is none. */
static double power_of_two(double value)
{
    return isnormal(value) ? exp2(rint(log2(fabs(value)))) : 1;
}

static void clear_column(elimination *state, int column, int rows)
{
    for (int row = 0; row < rows; row++)
        take_step(state, row, column,
                  -state->matrix.at[row][column] / state->matrix.at[column][column]);
}

/* Reduces the plane of `column`, which is the last one left. */
static void reduce_plane(elimination *state, int column)
{
    double(*at)[PM_ROOM] = state->matrix.at;
    const int partner = pm_conjugate(column);
    const int earlier_rows = column - column % 2;
    int pivot = column;
    for (int row = 0; row < earlier_rows + 2; row++)
        if (fabs(at[row][column]) > 2 * fabs(at[pivot][column]))
            pivot = row;
    if (pivot != column)
        take_step(state, column, pivot, copysign(1, at[pivot][column] * at[column][column]));
    clear_column(state, column, earlier_rows);
    take_step(state, column, column,
              copysign(1 / power_of_two(at[column][column]), at[column][column]));
    if (at[column][column] != 1) {
        take_step(state, partner, column, (1 - at[partner][column]) / at[column][column]);
        take_step(state, column, partner, (1 - at[column][column]) / at[partner][column]);
    }
    take_step(state, partner, column, -at[partner][column]);
    clear_column(state, partner, earlier_rows);
    take_step(state, column, partner, -at[column][partner]);
}

/* The power of two by which a plane's position outweighs its momentum, in rows or in columns. */
static double imbalance(const pm_matrix *matrix, int q, bool rows)
{
    double sizes[2] = {0};
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < matrix->dimension; k++)
            sizes[i] = hypot(sizes[i], rows ? matrix->at[q + i][k] : matrix->at[k][q + i]);
    return power_of_two(sqrt(sizes[0] / sizes[1]));
}

bool pm_shears_from_matrix(pm_matrix matrix, int dimension, int kept_energy, pm_shears *shears)
{
    /* Exact scalings on both sides first, so that no shear mixes numbers of unlike size. */
    const int balanced = pm_oscillating(dimension, kept_energy);
    elimination state = {.matrix = matrix};
    pm_shears found = {0};
    for (int q = 0; q < balanced; q += 2) {
        const double scale = imbalance(&state.matrix, q, false);
        for (int k = 0; k < dimension; k++) {
            state.matrix.at[k][q] /= scale;
            state.matrix.at[k][q + 1] *= scale;
        }
        if (scale != 1)
            found.steps[found.count++] = (pm_shear){q, q, scale};
    }
    for (int q = 0; q < balanced; q += 2)
        take_step(&state, q, q, 1 / imbalance(&state.matrix, q, true));
    /* Where the energy is kept, the time's column is already clear. Starting from it, no step
     * changes the energy or reads the time. */
    for (int q = dimension - 2; q >= 0; q -= 2)
        reduce_plane(&state, q == kept_energy ? q + 1 : q);
    for (int i = state.undo.count - 1; i >= 0; i--) {
        found.steps[found.count] = inverse_of(state.undo.steps[i]);
        if (!isfinite(found.steps[found.count++].factor))
            return false;
    }
    *shears = found;
    return true;
}

void pm_emit_shears(pm_program *program, const pm_shears *shears, polymap_direction direction)
{
    for (int i = 0; i < shears->count; i++) {
        const pm_shear step = direction == POLYMAP_FORWARD
                                  ? shears->steps[i]
                                  : inverse_of(shears->steps[shears->count - 1 - i]);
        const int target_partner = pm_conjugate(step.target);
        const int source_partner = pm_conjugate(step.source);
        if (step.target == step.source) {
            pm_emit_scale(program, step.target, step.factor, step.target);
            pm_emit_scale(program, target_partner, 1 / step.factor, target_partner);
            continue;
        }
        pm_emit_scale_add(program, step.target, step.factor, step.source, step.target);
        if (has_partner(step))
            pm_emit_scale_add(program, source_partner, partner_factor(step), target_partner,
                              source_partner);
    }
}
