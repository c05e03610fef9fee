/* elegant's printed matrices: C, R, T and Q, with each monomial once. */
#include "formats/format.h"

#include <string.h>

enum {
    MATRIX_ROWS = 6,
    SECOND_ORDER_ROWS = MATRIX_ROWS + 36,
    THIRD_ORDER_ROWS = SECOND_ORDER_ROWS + 126
};

/* A label such as R1:, T12: or Q123:. Returns the order, or 0; the indices are counted from 0. */
static int take_label(const char **text, int *indices)
{
    const char *at = pm_skip_blanks(*text);
    const int order = *at == 'R' ? 1 : *at == 'T' ? 2 : *at == 'Q' ? 3 : 0;
    for (int i = 0; i < order; i++) {
        if (*++at < '1' || *at > '6')
            return 0;
        indices[i] = *at - '1';
    }
    if (order == 0 || at[1] != ':')
        return 0;
    *text = at + 2;
    return order;
}

static bool recognises(const char *line)
{
    int indices[3];
    double row[PM_RING_DIMENSION];
    return take_label(&line, indices) == 1 &&
           pm_take_numbers(&line, row, PM_RING_DIMENSION) == PM_RING_DIMENSION;
}

static bool is_whole(int rows)
{
    return rows == MATRIX_ROWS || rows == SECOND_ORDER_ROWS || rows == THIRD_ORDER_ROWS;
}

/* The constants stand on a line of their own, or in older versions after the title. */
static polymap_status begin(pm_listing *listing, const char *title, const char *line)
{
    const char *rest = line + strcspn(line, ":");
    double constants[PM_RING_DIMENSION];
    if (!pm_take(&rest, ":") ||
        pm_take_numbers(&rest, constants, PM_RING_DIMENSION) != PM_RING_DIMENSION) {
        rest = pm_find(line, "c:");
        if (!rest || pm_take_numbers(&rest, constants, PM_RING_DIMENSION) != PM_RING_DIMENSION)
            return pm_expected(listing, "a line 'C:' with six numbers before this one");
    }
    title = pm_take(&line, "c:") ? pm_skip_blanks(title) : pm_skip_blanks(line);
    PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_ELEGANT,
                        (pm_field){title, strcspn(title, ":")}));
    pm_last_map(listing)->has_entrance = true;
    if (pm_find(title, "had no matrix"))
        pm_leave_out(pm_last_map(listing), "elements that have no matrix", SIZE_MAX);
    /* Such a matrix holds all the elements before it. */
    if (pm_find(title, "concatenated") || pm_find(title, "full matrix")) {
        listing->product_first = listing->map_count - 1;
        listing->product_note = "the file holds the product of its matrices too, which is taken";
    }
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        PM_TRY(pm_add_product(listing, k, -1, -1, -1, constants[k]));
    return POLYMAP_OK;
}

static polymap_status read_elegant(pm_listing *listing)
{
    static const char whole[] = "every row of R, and of T and Q if the matrix has them";
    const char *before[2] = {"", ""};
    int rows = MATRIX_ROWS;
    while (pm_next_line(listing)) {
        const char *rest = listing->line;
        int indices[3] = {-1, -1, -1};
        const int order = take_label(&rest, indices);
        if (order == 0) {
            before[0] = pm_is_blank(rest) ? before[0] : before[1];
            before[1] = pm_is_blank(rest) ? before[1] : rest;
            continue;
        }
        if (order == 1 && indices[0] == 0) {
            PM_TRY(is_whole(rows) ? begin(listing, before[0], before[1])
                                  : pm_expected(listing, whole));
            before[0] = before[1] = "";
            rows = 0;
        }
        double row[PM_RING_DIMENSION];
        const int length = order == 1 ? PM_RING_DIMENSION : indices[order - 1] + 1;
        if (listing->map_count == 0 || pm_take_numbers(&rest, row, length) != length ||
            !pm_is_blank(rest))
            return pm_expected(
                listing, "the rows from R1 on, each with as many numbers as its last index allows");
        for (int k = 0; k < length; k++)
            PM_TRY(pm_add_product(listing, indices[0], indices[1], indices[2], k, row[k]));
        pm_last_map(listing)->order = order;
        rows++;
    }
    return is_whole(rows) ? POLYMAP_OK : pm_expected(listing, whole);
}

const pm_map_format pm_elegant_format = {.name = "elegant",
                                         .expansion = PM_ABOUT_ORIGIN,
                                         .recognises = recognises,
                                         .read = read_elegant,
                                         .variables = POLYMAP_VARIABLES_ELEGANT};
