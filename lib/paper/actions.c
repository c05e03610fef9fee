#include "paper/actions.h"

#include "kernel/record.h"

#include "kernel/paper_actions.h"

static void record_action(const pm_paper_factor *factor, pm_record *record)
{
    pm_record_start(record);
    act_in_closed_form(factor, record);
}

void pm_lower_paper(const pm_operation *operation, pm_sink *sink)
{
    pm_record record;
    record_action(operation->data, &record);
    pm_record_play(&record, sink);
}

/* h is proportional to each of c[first] to c[last]. */
static void emit_closed_form(pm_program *program, const pm_paper_factor *factor, double sign,
                             int first, int last)
{
    pm_paper_factor *kept = pm_arena_alloc(&program->arena, 1, sizeof *kept);
    if (!kept)
        return;
    *kept = *factor;
    for (int i = first; i <= last; i++)
        kept->c[i] *= sign;
    pm_record record;
    record_action(kept, &record);
    pm_program_append(program, (pm_operation){.code = PM_PAPER, .data = kept}, record.operations);
}

/* Every kernel compiles h2 to h13, h21 and h22, so those actions and their formulas are in
 * kernel/paper_actions.h. The rest are kicks: h is a polynomial in three variables that
 * commute, and so are conserved.
 *
 *     h1 (eq. 29), h14 (eq. 38), h15 to h20 (eqs. 65 to 70), in q or p of each plane:
 *         q' = q - dh/dp      p' = p + dh/dq
 *     h23 (eq. 44), in Q = q + p of each plane:
 *         q' = q - dh/dQ      p' = p + dh/dQ */
void pm_emit_paper_factor(pm_program *program, const pm_paper_factor *factor, double sign)
{
    switch (factor->family) {
    case PM_CUBE:
        if (factor->q < factor->dimension)
            emit_closed_form(program, factor, sign, 0, PM_PAPER_DIMENSION);
        break;
    case PM_SQUARE:
        if (factor->q < factor->dimension && factor->u < factor->dimension)
            emit_closed_form(program, factor, sign, 0, PM_PAPER_DIMENSION);
        break;
    case PM_PARABOLAS:
        emit_closed_form(program, factor, sign, PM_PAPER_PLANES, PM_PAPER_PLANES);
        break;
    case PM_COMMUTING:
    case PM_DIAGONAL_KICK:
        pm_emit_kick(program, &factor->kick, sign);
        break;
    }
}
