#include "compress/report.h"

#include "map/reach.h"
#include "map/remarks.h"

#include <math.h>

#define CHECK_REMARK "check"

typedef struct {
    char *text;
    size_t size, length;
} page;

PM_PRINTF(2, 3) static void print(page *to, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    to->length += pm_vformat(to->text + to->length, to->size - to->length, format, arguments);
    va_end(arguments);
}

static void print_findings(page *to, const pm_ring *ring, const pm_findings *findings)
{
    print(to,
          "one-turn error   within %.2g of the amplitude for 9 in 10 points (%.2g allowed), and "
          "%.2g for half\n",
          findings->error, findings->allowed_error, findings->median_error);
    print(to, "tunes            within %.2g for 9 in 10 of %d regular particles (%.2g allowed)\n",
          findings->tune_error, findings->regular, findings->allowed_tune_error);
    print(to, "aperture         %+.1f%% from the host's (%.1f%% allowed)\n",
          100 * findings->aperture.difference, 100 * findings->aperture.allowed);
    for (int e = 0; e < PM_ENERGIES; e++) {
        const pm_aperture_comparison *at = &findings->at_energy[e];
        print(to, "  at %-+11.3g %.1f%% of the host's on energy, against its %.1f%%\n",
              pm_ray_energy(ring, e * PM_ANGLES), 100 * (at->host + at->difference),
              100 * at->host);
    }
}

static size_t count_sections(const pm_section *section)
{
    size_t count = 0;
    for (; section; section = section->next)
        count++;
    return count;
}

static void print_parts(page *to, const pm_ring *ring, const pm_stations *stations,
                        const pm_section *sections, const double *entrances)
{
    const size_t section_count = count_sections(sections);
    size_t lenses = 0, station_count = 0;
    for (const pm_section *section = sections; section; section = section->next)
        lenses += section->trial.count;
    for (size_t s = 0; s < stations->count; s++)
        station_count += stations->at[s].first < stations->at[s].end;
    if (ring->host->periods > 1)
        print(to, "periods          %d, each of which has:\n", ring->host->periods);
    print(to, "elements         %zu, counted from 0\n", ring->host->elements);
    print(to, "sections         %zu, with %zu lenses\n", section_count, lenses);
    if (station_count > 0)
        print(to, "RF stations      %zu, for %zu %s, with an error of %.2g from their places\n",
              station_count, ring->host->cavity_count,
              ring->host->cavity_count == 1 ? "cavity" : "cavities", stations->error);
    print(to, "parts begin at   element");
    for (size_t part = 0; part < section_count + station_count; part++)
        print(to, "%s%.0f", part % 10 == 0 && part > 0 ? "\n                 " : " ",
              entrances[part]);
    print(to, "\n");
}

/* The largest x and y of the host's survivors, short of any island beyond a ray's first loss. */
static void set_region(const pm_ring *ring, const pm_findings *findings, double *region)
{
    region[0] = region[1] = 0;
    region[2] = ring->delta;
    bool inside = true;
    for (int i = 0; i < PM_CHECKED; i++) {
        inside = (inside || i % PM_RAY_POINTS == 0) && findings->survival[i][3] == PM_CHECK_TURNS;
        for (int plane = 0; plane < 2 && inside; plane++)
            region[plane] = fmax(region[plane], fabs(findings->survival[i][plane]));
    }
}

polymap_status pm_store_report(const pm_ring *ring, const pm_stations *stations,
                               const pm_section *sections, const double *entrances,
                               const pm_findings *findings, polymap_map *map)
{
    enum { FIXED_LINES = 2048, EACH_PART = 16 };
    const pm_host *host = ring->host;
    page report = {.size = FIXED_LINES + EACH_PART * (count_sections(sections) + stations->count)};
    report.text = pm_arena_alloc(host->arena, report.size, 1);
    if (!report.text)
        return pm_out_of_memory(host->context);
    print(&report, "checked against  the host, on %d particles for %d turns\n", PM_CHECKED,
          PM_CHECK_TURNS);
    print_findings(&report, ring, findings);
    print_parts(&report, ring, stations, sections, entrances);
    print(&report, "the host tracked %.0f particle-turns\n", host->turns);
    map->quality.error = findings->error;
    set_region(ring, findings, map->quality.region);
    const pm_remark remark = {CHECK_REMARK,
                              report.text,
                              PM_CHECKED,
                              POLYMAP_SURVIVAL_COLUMNS,
                              (double *)findings->survival,
                              NULL};
    /* All that survives is within reach, but for what the caller has ruled out. */
    double reach[PM_REGION_SIZES] = {INFINITY, INFINITY, ring->delta};
    for (int plane = 0; plane < 2 && host->options->has_aperture; plane++)
        reach[plane] = host->options->aperture[plane];
    return pm_map_add_remark(map, remark) && pm_map_set_reach_to_region(map, reach)
               ? POLYMAP_OK
               : pm_out_of_memory(host->context);
}

polymap_status pm_refuse_findings(const pm_ring *ring, const pm_findings *findings)
{
    char text[sizeof ring->host->context->message];
    page message = {text, sizeof text, 0};
    print(&message, "the map does not agree with the host, however it is refined. A smaller delta, "
                    "an aperture or a larger tolerance may help. The last attempt has:\n");
    print_findings(&message, ring, findings);
    return pm_fail(ring->host->context, POLYMAP_ETOLERANCE, "%.*s", (int)message.length - 1, text);
}

static const pm_remark *check_of(const polymap_map *map)
{
    while (map && !pm_map_remark(map, CHECK_REMARK))
        map = map->traits.part_count == 1 ? map->traits.parts[0].map : NULL;
    return map ? pm_map_remark(map, CHECK_REMARK) : NULL;
}

const char *polymap_map_report(const polymap_map *map)
{
    const pm_remark *check = check_of(map);
    return check ? check->text : "";
}

polymap_status polymap_map_get_survival(polymap_context *context, const polymap_map *map,
                                        double *rows, size_t capacity, size_t *count)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, count);
    const pm_remark *check = check_of(map);
    const size_t found =
        check && check->columns == POLYMAP_SURVIVAL_COLUMNS ? (size_t)check->rows : 0;
    if (rows && capacity < found)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the check has %zu particles, but there is room for %zu", found, capacity);
    for (size_t i = 0; rows && i < found * POLYMAP_SURVIVAL_COLUMNS; i++)
        rows[i] = check->figures[i];
    *count = found;
    return POLYMAP_OK;
}
