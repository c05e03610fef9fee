/* Refactorise a Taylor map, and store the result.
 *     01_build rings/sps.map sps.pmap */
#include <polymap.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: 01_build TAYLOR_MAP OUTPUT\n", stderr);
        return 2;
    }
    polymap_context *context = NULL;
    polymap_options *options = NULL;
    polymap_taylor *taylor = NULL;
    polymap_map *map = NULL;

    /* POLYMAP_OK is 0, so the first failure ends the sequence. */
    int failed = polymap_context_create(&context) ||
                 polymap_taylor_read(context, argv[1], &taylor) ||
                 polymap_options_create(context, &options) ||
                 polymap_options_set_order(context, options, 4) ||
                 polymap_map_from_taylor(context, taylor, options, &map) ||
                 polymap_map_save(context, map, argv[2]);
    if (failed)
        fprintf(stderr, "%s\n", polymap_context_message(context));
    else
        printf("tunes %8.6f %8.6f\n", polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X),
               polymap_map_figure(map, POLYMAP_FIGURE_TUNE_Y));

    polymap_map_free(map);
    polymap_taylor_free(taylor);
    polymap_options_free(options);
    polymap_context_free(context);
    return failed;
}
