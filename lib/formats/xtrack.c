/* xtrack's SecondOrderTaylorMap as JSON, alone or among the elements of a line. */
#include "formats/format.h"
#include "formats/sector_orbit.h"
#include "formats/tensor.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

/* Jansson takes some fifty times the size of its text. */
enum { MOST_JSON_BYTES = 1 << 23 };

static bool recognises(const char *line)
{
    return strstr(line, "\"__class__\"") && strstr(line, "\"SecondOrderTaylorMap\"");
}

/* A field that is left out keeps its default. */
static bool take_array(const json_t *array, int depth, size_t stride, double *values)
{
    if (depth == 0) {
        *values = json_number_value(array);
        return json_is_number(array);
    }
    bool good = !array || json_array_size(array) == PM_RING_DIMENSION;
    for (size_t i = 0; array && good && i < PM_RING_DIMENSION; i++)
        good = take_array(json_array_get(array, i), depth - 1, stride * PM_RING_DIMENSION,
                          values + i * stride);
    return good;
}

static void find_misalignments(pm_listed_map *map, json_t *element)
{
    for (void *at = json_object_iter(element); at; at = json_object_iter_next(element, at)) {
        const char *key = json_object_iter_key(at);
        const char *rest = key + (*key == '_');
        const double value = json_number_value(json_object_iter_value(at));
        /* Older versions keep a sine, which is -999 for an element that is aligned. */
        const bool moves = pm_take(&rest, "shift_") ||
                           (pm_take(&rest, "rot_") && strstr(rest, "_rad")) ||
                           (pm_take(&rest, "sin_rot") && fabs(value) <= 1);
        if (moves && value != 0)
            pm_cannot_apply(map, key, SIZE_MAX);
    }
}

static polymap_status read_element(pm_listing *listing, json_t *element, const char *name)
{
    const char *class = json_string_value(json_object_get(element, "__class__"));
    if (!class || strcmp(class, "SecondOrderTaylorMap") != 0)
        return POLYMAP_OK;
    double tensor[PM_TENSOR_SIZE] = {0};
    for (int i = 0; i < PM_RING_DIMENSION; i++)
        tensor[PM_TENSOR_R + (PM_RING_DIMENSION + 1) * i] = 1;
    if (!take_array(json_object_get(element, "k"), 1, 1, tensor) ||
        !take_array(json_object_get(element, "R"), 2, 1, tensor + PM_TENSOR_R) ||
        !take_array(json_object_get(element, "T"), 3, 1, tensor + PM_TENSOR_T))
        return pm_expected(listing, "k, R and T as nested lists of six numbers");
    PM_TRY(pm_add_tensor_map(listing, POLYMAP_VARIABLES_XTRACK, (pm_field){name, strlen(name)},
                             tensor));
    find_misalignments(pm_last_map(listing), element);
    pm_last_map(listing)->noise = 2e-2; /* T comes from finite differences */
    return POLYMAP_OK;
}

/* A line's order is that of element_names; `elements` is only a dictionary. */
static polymap_status read_line(pm_listing *listing, json_t *line)
{
    json_t *elements = json_object_get(line, "elements");
    const json_t *names = json_object_get(line, "element_names");
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (name) {
            PM_TRY(read_element(listing, json_object_get(elements, name), name));
            (void)json_object_del(elements, name);
        }
    }
    const size_t placed = listing->map_count;
    for (void *at = json_object_iter(elements); at; at = json_object_iter_next(elements, at))
        PM_TRY(read_element(listing, json_object_iter_value(at), json_object_iter_key(at)));
    if (names && listing->map_count > 0 &&
        (placed < json_array_size(names) || placed < listing->map_count))
        pm_last_map(listing)->note =
            "taking each SecondOrderTaylorMap once; the line has other elements, repeats a map or "
            "leaves one out, so their product is not the line";
    return POLYMAP_OK;
}

static size_t feed(void *buffer, size_t size, void *user)
{
    pm_listing *rest = user;
    char *text = buffer;
    size_t count = 0;
    for (; count < size && rest->text < rest->end; rest->text++)
        text[count++] = (char)(*rest->text ? *rest->text : rest->text + 1 < rest->end ? '\n' : ' ');
    return count;
}

static polymap_status read_xtrack(pm_listing *listing)
{
    if (listing->end - listing->text > MOST_JSON_BYTES)
        return pm_fail(listing->context, POLYMAP_ELIMIT,
                       "%s: the JSON is larger than the limit of %d MiB; save the element alone",
                       listing->name, MOST_JSON_BYTES >> 20);
    pm_listing rest = *listing;
    json_error_t error;
    /* Jansson reads numbers in the host's locale, and handles only some of those. */
    const pm_locale host = pm_use_c_locale();
    json_t *root = json_load_callback(feed, &rest, JSON_DECODE_INT_AS_REAL, &error);
    pm_restore_locale(host);
    /* Jansson leaves the error blank when most of its allocations fail. */
    if (!root && (!error.text[0] || json_error_code(&error) == json_error_out_of_memory))
        return pm_out_of_memory(listing->context);
    if (!root)
        return pm_fail(listing->context, POLYMAP_EFORMAT, "%s, line %d: expected JSON: %s",
                       listing->name, error.line, error.text);
    (void)pm_next_line(listing);
    polymap_status status = read_element(listing, root, "");
    if (status == POLYMAP_OK)
        status = read_line(listing, root);
    if (status == POLYMAP_OK && listing->map_count > 0)
        pm_settle_pure_maps(listing, NULL);
    json_decref(root);
    return status;
}

const pm_map_format pm_xtrack_format = {
    .name = "xtrack",
    .expansion = "the origin, and then anew about the orbit on which it is symplectic",
    .recognises = recognises,
    .read = read_xtrack,
    .variables = POLYMAP_VARIABLES_XTRACK,
    .follow_orbit = pm_settle_pure_maps};
