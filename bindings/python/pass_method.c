/* The pass method of polymap.pyat_element.PolymapElement, which pyAT loads as it does its own. */
#include <math.h>
#include <polymap.h>
#include <stdbool.h>
#include <stdlib.h>

/* From Python's stable ABI, so that one build serves every interpreter and needs no headers. */
typedef struct python_object python_object;
python_object *PyObject_GetAttrString(const python_object *object, const char *name);
void *PyLong_AsVoidPtr(python_object *number);
long long PyLong_AsLongLong(python_object *number);
void Py_DecRef(python_object *object);
python_object *PyErr_NoMemory(void);

enum { DIMENSION = 6, CT = 5 };

/* pyAT keeps this between turns, and ends it with free(). The element owns the map. */
typedef struct {
    const polymap_map *map;
} element_data;

static element_data *read_element(const python_object *element)
{
    python_object *address = PyObject_GetAttrString(element, "_address");
    const polymap_map *map = address ? PyLong_AsVoidPtr(address) : NULL;
    Py_DecRef(address);
    if (!map)
        return NULL;
    element_data *data = malloc(sizeof *data);
    if (data)
        data->map = map;
    else
        PyErr_NoMemory();
    return data;
}

/* Negative if a Python exception is set. */
static int64_t next_seed(const python_object *element)
{
    python_object *number = PyObject_GetAttrString(element, "_next_seed");
    const int64_t seed = number ? PyLong_AsLongLong(number) : -1;
    Py_DecRef(number);
    return seed;
}

/* pyAT records a particle as lost where its ct becomes infinite, and then gives it a NaN for x. */
static polymap_status pass(const polymap_map *map, int64_t seed, double *particles, size_t count)
{
    polymap_options *options = NULL;
    int64_t *completed = malloc((count + 1) * sizeof *completed);
    polymap_status status = completed ? polymap_options_create(NULL, &options) : POLYMAP_ENOMEM;
    if (status == POLYMAP_OK)
        status = polymap_options_set_seed(NULL, options, seed);
    if (status == POLYMAP_OK)
        status =
            polymap_map_track(NULL, map, options, particles, count, DIMENSION, 1, 1, completed);
    for (size_t i = 0; status == POLYMAP_OK && i < count; i++)
        if (completed[i] == 0 && !isnan(particles[DIMENSION * i]))
            particles[DIMENSION * i + CT] = INFINITY;
    polymap_options_free(options);
    free(completed);
    return status;
}

/* `data` is NULL on the first turn. A result of NULL means that a Python exception is set. */
element_data *trackFunction(const python_object *element, element_data *data, double *particles,
                            int count, const void *parameters)
{
    (void)parameters;
    if (!data)
        data = read_element(element);
    if (!data)
        return NULL;
    const bool is_noisy = polymap_map_effects(data->map) & POLYMAP_EFFECT_NOISE;
    const int64_t seed = is_noisy ? next_seed(element) : 0;
    if (seed >= 0 && pass(data->map, seed, particles, (size_t)count) == POLYMAP_OK)
        return data;
    if (seed >= 0)
        PyErr_NoMemory();
    free(data);
    return NULL;
}
