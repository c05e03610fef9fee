#include "support/model_ring.h"

static polymap_map *every_kind_of_part(void)
{
    polymap_taylor *with_rf = model_taylor(6, 3, WITH_RF, 20);
    polymap_taylor *without = model_taylor(6, 2, WITHOUT_RF, 21);
    polymap_map *parts[5] = {model_map(without, POLYMAP_METHOD_KICKS, 0, 1),
                             model_map(with_rf, POLYMAP_METHOD_PAPER, 0, 0)};
    polymap_series *h = NULL;
    OK(polymap_series_create(ctx, 6, 3, &h));
    OK(polymap_series_set_term(ctx, h, (int[]){1, 0, 0, 2, 0, 0}, 0.3));
    OK(polymap_map_from_generator(ctx, h, NULL, &parts[2]));
    OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_XTRACK, 1e-5, 2, 0.1, 0, &parts[3]));
    parts[4] = parts[0];
    polymap_map *chain = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *const *)parts, (int64_t[]){2, 1, 1, 1, 1}, 5,
                         &chain));
    for (int i = 0; i < 4; i++)
        polymap_map_free(parts[i]);
    polymap_series_free(h);
    polymap_taylor_free(with_rf);
    polymap_taylor_free(without);
    return chain;
}

static unsigned char *bytes_of(const polymap_map *map, size_t *size)
{
    OK(polymap_map_encode(ctx, map, NULL, 0, size));
    unsigned char *bytes = malloc(*size);
    OK(polymap_map_encode(ctx, map, bytes, *size, size));
    return bytes;
}

START_TEST(a_saved_map_comes_back_to_the_bit)
{
    polymap_map *maps[2] = {every_kind_of_part()};
    OK(polymap_map_save(ctx, maps[0], temporary_path("ring.pmap")));
    OK(polymap_map_load(ctx, temporary_path("ring.pmap"), &maps[1]));
    double points[2][6];
    unsigned char *bytes[2];
    size_t sizes[2];
    for (int i = 0; i < 2; i++) {
        model_points(maps[i], 0.1, points[i], 1);
        OK(polymap_map_apply(ctx, maps[i], POLYMAP_FORWARD, points[i], 1, 6, 1));
        bytes[i] = bytes_of(maps[i], &sizes[i]);
        polymap_map_free(maps[i]);
    }
    BELOW(largest_difference(points[0], points[1], 6), 0);
    ck_assert_uint_eq(sizes[0], sizes[1]);
    ck_assert_mem_eq(bytes[0], bytes[1], sizes[0]);
    ck_assert(polymap_map_recognise(bytes[0], 8) && !polymap_map_recognise(bytes[0] + 1, 8));
    free(bytes[0]);
    free(bytes[1]);
}
END_TEST

START_TEST(every_cut_and_every_changed_byte_is_refused)
{
    polymap_taylor *taylor = model_taylor(2, 3, WITH_RF, 22);
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_map *loaded = NULL;
    size_t size = 0;
    unsigned char *bytes = bytes_of(map, &size);
    for (size_t i = 1; i < size; i++) {
        FAILS(polymap_map_decode(ctx, bytes, i, &loaded), POLYMAP_EFORMAT, "cut short");
        bytes[i] ^= 0x10;
        FAILS(polymap_map_decode(ctx, bytes, size, &loaded), POLYMAP_EFORMAT,
              i < 8 ? "not a .pmap" : "corrupted");
        bytes[i] ^= 0x10;
    }
    FAILS(polymap_map_encode(ctx, map, bytes, size - 1, &size), POLYMAP_EINVAL, "bytes");
    FAILS(polymap_map_load(ctx, "absent.pmap", &loaded), POLYMAP_EIO, "absent.pmap");
    ck_assert_ptr_null(loaded);
    free(bytes);
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

static void set_word(unsigned char *bytes, uint64_t word)
{
    for (int i = 0; i < 8; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

/* No field takes this value, as an integer or as a double, except those that may be NaN. */
START_TEST(a_right_checksum_does_not_excuse_a_wrong_field)
{
    enum { RECORDS = 5, MAY_BE_UNKNOWN = 11, REMARKED_FIGURES = 3 * 28 };
    polymap_map *map = every_kind_of_part();
    size_t size = 0;
    unsigned char *bytes = bytes_of(map, &size);
    int accepted = 0;
    for (size_t at = 8; at < size - 8; at += 8) {
        unsigned char saved[8];
        memcpy(saved, bytes + at, 8);
        set_word(bytes + at, UINT64_MAX);
        set_word(bytes + size - 8, polymap_checksum(0, bytes, size - 8));
        polymap_map *loaded = NULL;
        if (at == 8)
            FAILS(polymap_map_decode(ctx, bytes, size, &loaded), POLYMAP_EUNSUPPORTED, "later");
        accepted += polymap_map_decode(ctx, bytes, size, &loaded) == POLYMAP_OK;
        polymap_map_free(loaded);
        memcpy(bytes + at, saved, 8);
    }
    ck_assert_int_eq(accepted, RECORDS * MAY_BE_UNKNOWN + REMARKED_FIGURES);
    free(bytes);
    polymap_map_free(map);
}
END_TEST

/* The check value in the catalogue of CRC algorithms, which xz also gives. */
START_TEST(the_checksum_is_crc_64_xz)
{
    ck_assert(polymap_checksum(polymap_checksum(0, "1234", 4), "56789", 5) == 0x995dc9bbdf1939fa);
}
END_TEST

Suite *store_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("store", &tests);
    tcase_add_test(tests, a_saved_map_comes_back_to_the_bit);
    tcase_add_test(tests, every_cut_and_every_changed_byte_is_refused);
    tcase_add_test(tests, a_right_checksum_does_not_excuse_a_wrong_field);
    tcase_add_test(tests, the_checksum_is_crc_64_xz);
    return suite;
}
