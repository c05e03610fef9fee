/* Pictures of the command's tables, each known by the names of its columns. */
#ifndef CLI_PLOT_PLOT_H
#define CLI_PLOT_PLOT_H

#include "plot/picture.h"

/* Every rank checks the file's ending, and the first opens it. On the others, or with a NULL path,
 * the other calls do nothing. */
picture begin_picture(const char *path, const char *names, polymap_variables variables);

/* A row_sink. */
void add_to_picture(void *user, double *rows, size_t first, size_t count);

void draw_picture(picture *drawing);

#endif
