#include "kinds/table.h"

#include "generator/generator.h"
#include "kicks/kicks.h"
#include "lenses/lenses.h"
#include "paper/paper.h"
#include "stages/stages.h"

#include <string.h>

static const pm_kind *const kinds[] = {
    &pm_kicks_kind, &pm_paper_kind,  &pm_generator_kind, &pm_rf_kind,       &pm_callback_kind,
    &pm_chain_kind, &pm_lenses_kind, &pm_radiation_kind, &pm_aperture_kind, &pm_knob_kicks_kind,
};

enum { KINDS = sizeof kinds / sizeof kinds[0] };

const pm_kind *pm_kind_of_method(polymap_method method)
{
    for (int i = 0; i < KINDS; i++)
        if (kinds[i]->method == method)
            return kinds[i];
    return NULL;
}

const pm_kind *pm_kind_of_tag(const char *tag)
{
    for (int i = 0; i < KINDS; i++)
        if (kinds[i]->tag && strcmp(kinds[i]->tag, tag) == 0)
            return kinds[i];
    return NULL;
}
