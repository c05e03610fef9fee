/* One polynomial as Berz's DA package prints it, and as PTC, SixTrack, MAD-NG and Tracy vary that.
 */
#ifndef PM_FORMATS_DA_BLOCK_H
#define PM_FORMATS_DA_BLOCK_H

#include "formats/listing.h"

typedef struct {
    int order, variables, knobs; /* NO or MO, NV and NP */
} pm_da_header;

/* Whether the line is a block's header. */
bool pm_is_da_header(const char *line);
polymap_status pm_read_da_header(const pm_listing *listing, pm_da_header *header);

/* Reads the rows after a header, and stops on the block's last line. With an output of -1 they are
 * checked and dropped. A `closed` block ends in a blank line or a negative count, and not at the
 * end of the file. */
polymap_status pm_read_da_block(pm_listing *listing, pm_da_header header, int output, bool closed);

/* Reads maps of one block for each output, where the host's dimension tells the knobs. */
polymap_status pm_read_da_maps(pm_listing *listing, polymap_variables variables);

/* The order and the exponents of a term, in pairs. */
void pm_print_da_exponents(pm_printer *printer, const pm_monomial *monomial, int variables,
                           const char *within_pair);

#endif
