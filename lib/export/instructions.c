#include "export/instructions.h"

#include "map/map.h"

#include <string.h>

_Static_assert(PM_LOWERED_REGISTERS <= UINT8_MAX, "a byte names a register");

static const double most_operations = 4e6;

#define FORMULA_TEXT(code, meaning) [code] = #meaning,

const char *pm_formula_of(int code)
{
    static const char *const formulas[PM_PLAIN_CODES] = { PM_ARITHMETIC(FORMULA_TEXT) };
    return formulas[code];
}

bool pm_formula_has(int code, char operand)
{
    for (const char *text = pm_formula_of(code); *text; text += strspn(text, "(), ")) {
        const size_t length = strcspn(text, "(), ");
        if (length == 1 && *text == operand)
            return true;
        text += length;
    }
    return false;
}

/* Without a list to fill, it only counts. */
typedef struct {
    pm_sink sink;
    pm_instructions list;
    uint64_t draws;
    struct {
        bool a, b, c, d;
    } has[PM_PLAIN_CODES];
} collector;

static uint64_t in_byte(int value, int place)
{
    return (uint64_t)value << 8 * place;
}

static pm_instruction arithmetic_of(const collector *self, const pm_operation *operation)
{
    const int code = operation->code;
    pm_instruction made = {.word = in_byte(code, PM_CODE_BYTE) |
                                   in_byte(operation->target, PM_TARGET_BYTE) |
                                   in_byte(self->has[code].a ? operation->a : 0, PM_A_BYTE) |
                                   in_byte(self->has[code].b ? operation->b : 0, PM_B_BYTE) |
                                   in_byte(self->has[code].d ? operation->d : 0, PM_D_BYTE),
                           .has_constant = self->has[code].c};
    if (made.has_constant)
        memcpy(&made.constant, &operation->c, sizeof operation->c);
    return made;
}

static pm_instruction draw_of(collector *self, const pm_operation *operation)
{
    return (pm_instruction){.word = in_byte(PM_DRAW, PM_CODE_BYTE) |
                                    in_byte(operation->target, PM_TARGET_BYTE),
                            .constant = self->draws++,
                            .has_constant = true};
}

static void take(pm_sink *sink, const pm_operation *operation)
{
    collector *self = (collector *)sink;
    const pm_instruction made =
        operation->code == PM_NOISE ? draw_of(self, operation) : arithmetic_of(self, operation);
    if (self->list.at)
        self->list.at[self->list.count] = made;
    self->list.count++;
}

static bool uses_scratch(const pm_instruction *instruction)
{
    for (int place = PM_TARGET_BYTE; place <= PM_D_BYTE; place++)
        if (pm_byte_of(instruction, place) >= PM_FIRST_SCRATCH)
            return true;
    return false;
}

/* Blocks are a lens, a kick or the like, and whole runs of instructions that need no scratch. */
static void find_blocks(pm_instructions list)
{
    bool live[PM_LOWERED_REGISTERS] = {false};
    for (size_t n = list.count; n-- > 0;) {
        pm_instruction *instruction = &list.at[n];
        const bool goes_on =
            n + 1 < list.count && !uses_scratch(instruction) && !uses_scratch(instruction + 1);
        instruction->ends_block =
            !goes_on && !memchr(live + PM_FIRST_SCRATCH, true, sizeof live - PM_FIRST_SCRATCH);
        const int target = pm_byte_of(instruction, PM_TARGET_BYTE);
        live[target] = false;
        if (pm_byte_of(instruction, PM_CODE_BYTE) == PM_DRAW)
            live[target + 1] = false;
        for (int place = PM_A_BYTE; place <= PM_D_BYTE; place++)
            live[pm_byte_of(instruction, place)] = true;
    }
}

polymap_status pm_instructions_of(pm_call *call, const polymap_map *map,
                                  polymap_direction direction, pm_instructions *list)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, map);
    if (map->has_callback)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "a callback cannot be exported, since its code is the host's; export the "
                       "parts before and after it");
    const pm_program *program = NULL;
    PM_TRY(pm_map_program(context, map, direction, &program));
    if (map->cost > most_operations)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "a turn takes %.3g operations, and at most %.3g can be exported; export "
                       "the part that repeats, and call it in a loop",
                       map->cost, most_operations);
    if (map->knobs.count > 0)
        pm_note(
            context,
            "the map is exported with each knob at its centre; it is faster with them fixed first");
    collector self = {.sink = {.take = take, .takes_noise = true}};
    for (int code = 0; code < PM_PLAIN_CODES; code++) {
        self.has[code].a = pm_formula_has(code, 'A');
        self.has[code].b = pm_formula_has(code, 'B');
        self.has[code].c = pm_formula_has(code, 'C');
        self.has[code].d = pm_formula_has(code, 'D');
    }
    pm_lower_program(program, &self.sink);
    self.list.at = pm_arena_alloc(&call->scratch, self.list.count, sizeof *self.list.at);
    if (!self.list.at)
        return pm_out_of_memory(context);
    self.list.count = 0;
    self.draws = 0;
    pm_lower_program(program, &self.sink);
    find_blocks(self.list);
    *list = self.list;
    return POLYMAP_OK;
}

size_t pm_write_constants(pm_instructions list, uint64_t *words)
{
    size_t count = 0;
    for (size_t n = 0; n < list.count; n++) {
        if (words && list.at[n].has_constant)
            words[count] = list.at[n].constant;
        count += list.at[n].has_constant;
    }
    return count;
}

size_t pm_write_table(pm_instructions list, uint64_t *words)
{
    if (!words)
        return list.count + pm_write_constants(list, NULL) + 1;
    size_t count = 0;
    for (size_t n = 0; n < list.count; n++) {
        words[count++] = list.at[n].word;
        count += pm_write_constants((pm_instructions){&list.at[n], 1}, words + count);
    }
    words[count++] = PM_STOP;
    return count;
}

static polymap_status export_table(pm_call *call, const polymap_map *map,
                                   polymap_direction direction, uint64_t *words, size_t capacity,
                                   size_t *count)
{
    PM_REQUIRE(call->context, count);
    pm_instructions list;
    PM_TRY(pm_instructions_of(call, map, direction, &list));
    const size_t needed = pm_write_table(list, NULL);
    if (words && capacity < needed)
        return pm_fail(call->context, POLYMAP_EINVAL, "the table takes %zu words, not %zu", needed,
                       capacity);
    *count = pm_write_table(list, words);
    return POLYMAP_OK;
}

polymap_status polymap_map_export_table(polymap_context *context, const polymap_map *map,
                                        polymap_direction direction, uint64_t *words,
                                        size_t capacity, size_t *count)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, export_table(&call, map, direction, words, capacity, count));
}
