/* Adding the unknowns G gains g^T S^-1 g, where S is their normal matrix and g their gradient, both
 * after eliminating the present unknowns. Removing the unknowns R, of values x, loses x^T C^-1 x,
 * where C is their block of the inverse normal matrix (Hassibi and Stork's brain surgeon). So one
 * form serves both, and so does one elimination after each choice. */
#include "lenses/reshape.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

typedef struct {
    const pm_lens_space *space;
    pm_trial_lens *lenses; /* with the shapes chosen so far */
    size_t lens_count, count;
    double *matrix, *vector, *column; /* the lower triangle of S or C, and g or x */
    int (*places)[PM_LENS_VALUES];    /* of each lens's values in those, or -1 */
} ledger;

typedef struct {
    size_t lens;
    pm_shape shape;
    double square, operations; /* by which it changes these, either way */
    size_t count;
    size_t places[PM_LENS_VALUES];
} change;

static double entry(const ledger *book, size_t i, size_t j)
{
    return i > j ? book->matrix[j * book->count + i] : book->matrix[i * book->count + j];
}

static change weigh(const ledger *book, size_t j, pm_shape shape)
{
    const pm_trial_lens *lens = &book->lenses[j];
    change found = {.lens = j, .shape = shape};
    found.operations = fabs(pm_trial_lens_cost(book->space, lens, shape) -
                            pm_trial_lens_cost(book->space, lens, lens->shape));
    for (int value = 0; value < PM_LENS_VALUES; value++) {
        const int term = (value - PM_AIMS) / 2;
        if (book->places[j][value] >= 0 &&
            (value < PM_AIMS ? shape.order == 0
                             : pm_shape_holds(shape, term) != pm_shape_holds(lens->shape, term)))
            found.places[found.count++] = (size_t)book->places[j][value];
    }
    /* Cholesky's rows, with the vector as one more. */
    double rows[PM_LENS_VALUES + 1][PM_LENS_VALUES];
    for (size_t i = 0; i <= found.count; i++)
        for (size_t k = 0; k <= i && k < found.count; k++) {
            const double left = (i < found.count ? entry(book, found.places[i], found.places[k])
                                                 : book->vector[found.places[k]]) -
                                pm_series_dot(k, rows[i], rows[k]);
            rows[i][k] = i == k ? sqrt(left) : left / rows[k][k];
        }
    found.square = pm_series_dot(found.count, rows[found.count], rows[found.count]);
    return found;
}

static void make(ledger *book, const change *chosen)
{
    const int n = (int)book->count;
    for (size_t k = 0; k < chosen->count; k++) {
        const size_t place = chosen->places[k];
        for (size_t i = 0; i < book->count; i++)
            book->column[i] = entry(book, i, place);
        const double pivot = book->column[place];
        pm_series_add(book->count, -book->vector[place] / pivot, book->column, book->vector);
        cblas_dsyr(CblasColMajor, CblasLower, n, -1 / pivot, book->column, 1, book->matrix, n);
    }
    book->lenses[chosen->lens].shape = chosen->shape;
}

static bool ledger_init(ledger *book, pm_arena *arena, const pm_lens_space *space,
                        const pm_trial *trial)
{
    *book = (ledger){.space = space, .lens_count = trial->count};
    book->lenses = pm_arena_alloc(arena, trial->count, sizeof *book->lenses);
    book->places = pm_arena_alloc(arena, trial->count, sizeof *book->places);
    book->column = pm_doubles(arena, trial->count * PM_LENS_VALUES);
    book->vector = pm_doubles(arena, trial->count * PM_LENS_VALUES);
    if (!book->lenses || !book->places || !book->column || !book->vector)
        return false;
    memcpy(book->lenses, trial->lenses, trial->count * sizeof *book->lenses);
    memset(book->places, -1, trial->count * sizeof *book->places);
    return true;
}

static size_t lenses_left(const ledger *book)
{
    size_t count = 0;
    for (size_t j = 0; j < book->lens_count; j++)
        count += book->lenses[j].shape.order > 0;
    return count;
}

static void settle(const ledger *book, pm_lens_fitter *fitter)
{
    pm_trial *trial = &fitter->trial;
    trial->count = 0;
    for (size_t j = 0; j < book->lens_count; j++)
        if (book->lenses[j].shape.order > 0) {
            pm_trial_lens *lens = &trial->lenses[trial->count++];
            *lens = book->lenses[j];
            pm_set_shape(lens, lens->shape);
            pm_limit_tilts(book->space, lens);
        }
    (void)pm_fitter_measure(fitter);
}

/* The shapes from `least` to `most`, one after another. Starts from an order of -1. */
static bool next_shape(pm_shape least, pm_shape most, pm_shape *shape)
{
    if (shape->order < 0) {
        *shape = least;
        return true;
    }
    shape->energy_order += shape->energy_order == 0 ? PM_LOWEST_ORDER : 1;
    if (shape->energy_order > most.energy_order || shape->energy_order > shape->order)
        *shape = (pm_shape){shape->order + (shape->order == 0 ? PM_LOWEST_ORDER : 1),
                            least.energy_order};
    return shape->order <= most.order;
}

static pm_shape next_larger(const pm_lens_space *space, const pm_trial_lens *lens, int highest)
{
    /* Two orders, since a ring may lack the next one. */
    pm_shape shape = lens->shape;
    shape.order = (int)fmax(shape.order, fmin(shape.order + 2, highest));
    if (pm_has_time(space->dimension) && !lens->longitudinal)
        shape.energy_order = (int)fmin(fmax(shape.energy_order + 1, PM_LOWEST_ORDER),
                                       fmin(shape.order, PM_MOST_ENERGY_ORDER));
    return shape;
}

/* Lays the trial and the candidates out by their places, with their present shapes. */
static void merge(const pm_trial *trial, const pm_trial *candidates, pm_trial *all)
{
    all->count = trial->count;
    memcpy(all->lenses, trial->lenses, trial->count * sizeof *all->lenses);
    for (size_t c = 0; c < candidates->count; c++) {
        size_t j = all->count++;
        for (; j > 0 && all->lenses[j - 1].place > candidates->lenses[c].place; j--)
            all->lenses[j] = all->lenses[j - 1];
        all->lenses[j] = candidates->lenses[c];
        all->lenses[j].shape.order *= -1;
    }
}

/* Fills the ledger with S and g, by a Cholesky factor of the present unknowns followed by the new
 * ones and the gradient. False when out of memory. */
static bool eliminate_present(ledger *book, pm_arena *arena, const pm_equations *equations,
                              double damping)
{
    size_t *sequence = pm_arena_alloc(arena, equations->count, sizeof *sequence);
    if (!sequence)
        return false;
    size_t present = 0, n = 0;
    for (int pass = 0; pass < 2; pass++, present = pass == 1 ? n : present)
        for (size_t i = 0; i < equations->count; i++) {
            const pm_unknown unknown = equations->unknowns[i];
            const pm_shape shape = book->lenses[unknown.lens].shape;
            const bool is_aim = unknown.value < PM_AIMS;
            const bool is_new =
                is_aim ? shape.order == 0 : !pm_shape_holds(shape, (unknown.value - PM_AIMS) / 2);
            if (is_new != pass || (is_new && is_aim))
                continue;
            if (is_new)
                book->places[unknown.lens][unknown.value] = (int)(n - present);
            sequence[n++] = i;
        }
    const size_t added = book->count = n - present, rows = n + 1;
    double *whole = pm_doubles(arena, rows * rows);
    book->matrix = pm_doubles(arena, added * added);
    if (!whole || !book->matrix)
        return false;
    const ledger source = {.count = equations->count, .matrix = equations->normal};
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j; i < n; i++)
            whole[j * rows + i] = entry(&source, sequence[i], sequence[j]) + (i == j) * damping;
        whole[j * rows + n] = equations->gradient[sequence[j]];
    }
    double *corner = whole + present * (rows + 1);
    const int size = (int)present, below = (int)added + 1, stride = (int)rows;
    if (present > 0 && LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', size, whole, stride) == 0) {
        cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, below, size, 1,
                    whole, stride, whole + present, stride);
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, below, size, -1, whole + present,
                    stride, 1, corner, stride);
    }
    for (size_t j = 0; j < added; j++) {
        memcpy(book->matrix + j * added, corner + j * rows, added * sizeof *corner);
        book->vector[j] = corner[j * rows + added];
    }
    return true;
}

static void add_the_best(ledger *book, const pm_trial *largest, pm_growth growth)
{
    for (double added = 0; added < growth.operations;) {
        const bool has_room = lenses_left(book) < growth.lenses;
        change best = {0};
        double best_worth = 0;
        for (size_t j = 0; j < book->lens_count; j++) {
            const pm_shape now = book->lenses[j].shape;
            if (now.order == 0 ? !has_room : has_room && growth.needs_lenses)
                continue;
            for (pm_shape shape = {-1, 0}; next_shape(now, largest->lenses[j].shape, &shape);) {
                const change tried = weigh(book, j, shape);
                const double worth = tried.square / tried.operations;
                if (tried.count > 0 && worth > best_worth) {
                    best = tried;
                    best_worth = worth;
                }
            }
        }
        if (best.count == 0)
            return;
        make(book, &best);
        added += best.operations;
    }
}

static double reshaping_damping(const pm_lens_fitter *fitter)
{
    return fmax(fitter->damping, 1e-6);
}

bool pm_grow(pm_lens_fitter *fitter, const pm_trial *candidates, pm_growth growth)
{
    const pm_lens_space *space = &fitter->data.space;
    pm_trial *largest = &fitter->spare;
    pm_arena arena = {0};
    ledger book;
    pm_equations equations;
    merge(&fitter->trial, candidates, largest);
    bool done = ledger_init(&book, &arena, space, largest);
    for (size_t j = 0; done && j < largest->count; j++) {
        pm_trial_lens *lens = &largest->lenses[j];
        if (lens->shape.order < 0) {
            lens->shape.order *= -1;
            book.lenses[j].shape = (pm_shape){0};
        } else {
            lens->shape = next_larger(space, lens, growth.highest_order);
        }
    }
    done = done && pm_equations_init(&equations, &arena, fitter, largest) &&
           eliminate_present(&book, &arena, &equations, reshaping_damping(fitter));
    if (done) {
        add_the_best(&book, largest, growth);
        settle(&book, fitter);
    }
    pm_arena_release(&arena);
    return done;
}

static change cheapest_loss(const ledger *book, pm_thinning thinning)
{
    const bool too_many = lenses_left(book) > thinning.lenses;
    change best = {0};
    for (size_t j = 0; j < book->lens_count; j++) {
        const pm_shape now = book->lenses[j].shape;
        const pm_shape most = too_many && thinning.needs_fewer ? (pm_shape){0} : now;
        const pm_shape least = {too_many ? 0 : PM_LOWEST_ORDER, 0};
        for (pm_shape shape = {-1, 0}; now.order > 0 && next_shape(least, most, &shape);) {
            const change tried = weigh(book, j, shape);
            if (tried.count > 0 && isfinite(tried.square) &&
                (best.count == 0 ||
                 tried.square * best.operations < best.square * tried.operations))
                best = tried;
        }
    }
    return best;
}

static void remove_the_idlest(ledger *book, pm_thinning thinning)
{
    for (;;) {
        const bool must = thinning.needs_fewer && lenses_left(book) > thinning.lenses;
        const change best = cheapest_loss(book, thinning);
        thinning.square -= best.square;
        if (best.count == 0 ||
            (!must && (thinning.square < 0 || best.square > thinning.price * best.operations)))
            return;
        make(book, &best);
    }
}

/* The unknowns are counted so that each is zero once removed: terms from zero, and aims from where
 * they are. */
static double origin_of(const pm_trial *trial, pm_unknown unknown)
{
    return unknown.value < PM_AIMS ? trial->lenses[unknown.lens].values[unknown.value] : 0;
}

static void thin(ledger *book, pm_lens_fitter *fitter, const pm_equations *equations,
                 pm_thinning thinning)
{
    const pm_trial *trial = &fitter->trial;
    const size_t n = book->count = equations->count;
    const lapack_int size = (lapack_int)n;
    /* The misses are linear in the terms but not in the aims, so those are trusted less far. */
    const double aim_stiffness = 50;
    book->matrix = equations->normal;
    for (size_t i = 0; i < n; i++) {
        const pm_unknown unknown = equations->unknowns[i];
        const double scale = equations->scales[i];
        const double value = trial->lenses[unknown.lens].values[unknown.value];
        book->matrix[i * n + i] +=
            reshaping_damping(fitter) * (unknown.value < PM_AIMS ? aim_stiffness : 1);
        book->places[unknown.lens][unknown.value] = (int)i;
        book->vector[i] = scale > 0 ? (value - origin_of(trial, unknown)) / scale : 0;
    }
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', size, book->matrix, size) != 0 ||
        LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', size, book->matrix, size) != 0)
        return;
    remove_the_idlest(book, thinning);
    for (size_t i = 0; i < n; i++) {
        const pm_unknown unknown = equations->unknowns[i];
        book->lenses[unknown.lens].values[unknown.value] =
            origin_of(trial, unknown) + equations->scales[i] * book->vector[i];
    }
    settle(book, fitter);
}

bool pm_thin(pm_lens_fitter *fitter, pm_thinning thinning)
{
    const bool must = thinning.needs_fewer && fitter->trial.count > thinning.lenses;
    if (fitter->trial.count == 0 || (thinning.price == 0 && !must))
        return true;
    pm_arena arena = {0};
    ledger book;
    pm_equations equations;
    const bool done = ledger_init(&book, &arena, &fitter->data.space, &fitter->trial) &&
                      pm_equations_init(&equations, &arena, fitter, &fitter->trial);
    if (done)
        thin(&book, fitter, &equations, thinning);
    pm_arena_release(&arena);
    return done;
}
