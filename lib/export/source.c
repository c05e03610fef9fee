/* A map as a source file: its contract, the runtime, its table, and the function of a turn. */
#include "base/variables.h"
#include "export/shapes.h"
#include "export/text.h"
#include "map/reach.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define SIGNATURE "int @_turn(double *z, @_uint64 seed, @_uint64 number, @_uint64 turn)"

enum { LONGEST_NAME = 32 };

static const char contract[] =
    " *\n"
    " * It returns 1, or 0 if the particle is lost, and then leaves z as it was. A particle\n"
    " * is lost if it starts or ends the turn not finite, or over a metre from the orbit in\n"
    " * x or y. Only a map's noise depends on the last three arguments: the run's seed, the\n"
    " * particle's number, and the turns that it has completed. The library starts each at 0.\n"
    " *\n"
    " * In CUDA it is a device function. In OpenCL, z is in private memory. On x86-64,\n"
    " * compile it with -mfma, or each multiply-add is a call. */\n";

static void put_reach(pm_code_writer *writer, const polymap_map *map)
{
    const double x = pm_reach_extent(map, 0), y = pm_reach_extent(map, 1);
    const double energy = pm_reach_extent(map, 2);
    if (isnan(x))
        return;
    pm_putf(writer, " *\n * The map stands for its ring up to %.3g in x", x);
    if (!isnan(y))
        pm_putf(writer, "%s %.3g in y", isnan(energy) ? " or" : ",", y);
    if (!isnan(energy))
        pm_putf(writer, " or %.3g in the energy", energy);
    pm_putf(writer, ".\n * Nothing here warns of a particle beyond that reach.\n");
}

static void put_contract(pm_code_writer *writer, const polymap_map *map,
                         polymap_direction direction)
{
    pm_putf(writer,
            "/* %s, exported by libpolymap %s for C99, C++, CUDA and OpenCL.\n"
            " *\n *     " SIGNATURE "\n *\n"
            " * takes a particle through one turn, with the bits of polymap_map_track().\n"
            " * z holds its coordinates, in %s variables:\n *\n *    ",
            direction == POLYMAP_FORWARD ? "A map" : "The inverse of a map", polymap_version(),
            polymap_variables_name(map->variables));
    for (int k = 0; k < map->dimension; k++) {
        pm_putf(writer, " %s", pm_coordinate_in(map->variables, map->dimension, k));
        if (map->dimension <= PM_RING_DIMENSION)
            pm_putf(writer, " [%s]", polymap_variables_unit(map->variables, k));
        pm_put(writer, k + 1 < map->dimension ? "," : "\n");
    }
    put_reach(writer, map);
    pm_put(writer, contract);
}

static void put_table(pm_code_writer *writer, const pm_turn_plan *plan)
{
    enum { IN_A_LINE = 4 };
    pm_put(writer, "/* A word for each step of the turn, with the place of its data, and then the "
                   "data. */\n"
                   "@_STORED @_word @_table[] = {");
    for (size_t i = 0; i < plan->word_count; i++)
        pm_putf(writer, "%s{0x%016" PRIx64 "u},", i % IN_A_LINE ? " " : "\n    ", plan->words[i]);
    pm_put(writer, "\n};\n\n");
}

static void put_bounds(pm_code_writer *writer, const polymap_map *map)
{
    pm_put(writer, "@_FUNCTION int @_is_inside(const double *z)\n{\n    return");
    for (int k = 0; k < map->dimension; k++) {
        const bool is_limited = k == 0 || k == PM_VERTICAL;
        pm_putf(writer, " fabs(z[%d] - %.16e) <= %.17g%s", k, map->orbit[k],
                is_limited ? polymap_variables_metre(map->variables) : DBL_MAX,
                k + 1 < map->dimension ? " &&\n          " : ";\n}\n\n");
    }
}

/* Each index is a constant, so that the compiler keeps r in the processor's registers. */
static void put_copies(pm_code_writer *writer, int indent, const char *to, const char *from,
                       int count)
{
    for (int k = 0; k < count; k++)
        pm_putf(writer, "%*s%s[%d] = %s[%d];\n", indent, "", to, k, from, k);
}

/* `constants` is the number that come before its own. */
static void put_instruction(pm_code_writer *writer, const pm_instruction *instruction,
                            int constants)
{
    const int code = pm_byte_of(instruction, PM_CODE_BYTE);
    const int target = pm_byte_of(instruction, PM_TARGET_BYTE);
    if (code == PM_DRAW) {
        pm_putf(
            writer,
            "            @_draw(seed, number, turn, data[%d].bits, minus_zero, &r[%d], &r[%d]);\n",
            constants, target, target + 1);
        return;
    }
    char a[16], b[16], c[32], d[16];
    pm_format(a, sizeof a, "r[%d]", pm_byte_of(instruction, PM_A_BYTE));
    pm_format(b, sizeof b, "r[%d]", pm_byte_of(instruction, PM_B_BYTE));
    pm_format(c, sizeof c, "data[%d].number", constants);
    pm_format(d, sizeof d, "r[%d]", pm_byte_of(instruction, PM_D_BYTE));
    pm_putf(writer, "            r[%d] = ", target);
    pm_put_formula(writer, code, (const char *const[]){a, b, c, d});
    pm_put(writer, ";\n");
}

static void put_shape(pm_code_writer *writer, pm_instructions shape)
{
    int constants = 0;
    for (size_t n = 0; n < shape.count; n++) {
        put_instruction(writer, &shape.at[n], constants);
        constants += shape.at[n].has_constant;
    }
}

static void put_turn(pm_code_writer *writer, const pm_turn_plan *plan, int dimension)
{
    pm_put(writer, "@_FUNCTION " SIGNATURE "\n"
                   "{\n"
                   "    const double minus_zero = @_minus_zero();\n"
                   "    double r[@_REGISTERS] = {0};\n"
                   "    double indexed[@_REGISTERS];\n"
                   "    (void)minus_zero;\n"
                   "    if (!@_is_inside(z))\n"
                   "        return 0;\n");
    put_copies(writer, 4, "r", "z", dimension);
    pm_putf(writer,
            "    for (@_MEMORY @_word *step = @_table; step->bits != %d; step++) {\n"
            "        @_MEMORY @_word *data = @_table + (step->bits >> %d);\n"
            "        switch (step->bits & 0xffffffffu) {\n",
            PM_LAST_STEP, PM_PLACE_SHIFT);
    for (size_t i = 0; i < plan->shape_count; i++) {
        pm_putf(writer, "        case %zu:\n", PM_FIRST_SHAPE + i);
        put_shape(writer, plan->shapes[i]);
        pm_put(writer, "            break;\n");
    }
    const int shared = dimension > PM_RING_DIMENSION ? dimension : PM_RING_DIMENSION;
    pm_put(writer, "        default:\n");
    put_copies(writer, 12, "indexed", "r", shared);
    pm_put(writer, "            @_run(data, indexed, 1, seed, &number, &turn);\n");
    put_copies(writer, 12, "r", "indexed", shared);
    pm_put(writer, "        }\n"
                   "    }\n"
                   "    if (!@_is_inside(r))\n"
                   "        return 0;\n");
    put_copies(writer, 4, "z", "r", dimension);
    pm_put(writer, "    return 1;\n"
                   "}\n\n");
}

static polymap_status export_source(pm_call *call, const polymap_map *map,
                                    polymap_direction direction, const char *name,
                                    polymap_output *output)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, name);
    PM_REQUIRE(context, output);
    const size_t length = strspn(name, LETTERS "0123456789_");
    if (strspn(name, LETTERS) == 0 || name[length] != '\0' || length > LONGEST_NAME)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the name '%.60s' is not a letter and then up to %d letters, digits and "
                       "underscores",
                       name, LONGEST_NAME - 1);
    pm_instructions list;
    PM_TRY(pm_instructions_of(call, map, direction, &list));
    pm_turn_plan plan;
    pm_code_writer *writer = pm_arena_alloc(&call->scratch, 1, sizeof *writer);
    if (!writer || !pm_plan_turn(&call->scratch, list, &plan))
        return pm_out_of_memory(context);
    writer->printer.context = context;
    writer->printer.output = output;
    writer->name = name;
    put_contract(writer, map, direction);
    /* Another map of the same name must clash with this one, and not be passed over. */
    const uint64_t guard = polymap_checksum(0, plan.words, plan.word_count * sizeof *plan.words);
    pm_putf(writer, "#ifndef @_%016" PRIX64 "\n#define @_%016" PRIX64 "\n\n", guard, guard);
    pm_putf(writer, "#define @_DIMENSION %d\n\n", map->dimension);
    pm_put_runtime(writer);
    put_table(writer, &plan);
    put_bounds(writer, map);
    put_turn(writer, &plan, map->dimension);
    pm_put(writer, "#endif\n");
    return pm_flush(&writer->printer);
}

polymap_status polymap_map_export(polymap_context *context, const polymap_map *map,
                                  polymap_direction direction, const char *name,
                                  polymap_output *output)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, export_source(&call, map, direction, name, output));
}
