/* Only the Python package has the lattices' own codes, so it does the work. */
#include "commands/commands.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define NEEDS "compress needs the Python package; pip install '.[xtrack,pyat]' in the sources"

static char script[] = "import importlib.util, runpy, sys\n"
                       "if not importlib.util.find_spec('polymap'):\n"
                       "    sys.exit(\"polymap: " NEEDS "\")\n"
                       "runpy.run_module('polymap', run_name='__main__')\n";

void hand_to_python(int count, char **arguments)
{
    /* With -P, a polymap.py in the present folder is not taken for the package. */
    char *start[] = {"python3", "-P", "-c", script};
    char **words = resize(NULL, COUNT_OF(start) + (size_t)count + 1, sizeof *words);
    memcpy(words, start, sizeof start);
    memcpy(words + COUNT_OF(start), arguments, ((size_t)count + 1) * sizeof *words);
    execvp(words[0], words);
    die(FAILED, NEEDS " (python3: %s)", strerror(errno));
}

static const option options[] = {OUTPUT, NO_OPTION};

const command compress_command = {
    .name = "compress",
    .usage = "LATTICE --delta D -o RING.pmap [OPTIONS]",
    .summary = "Make a checked map of a ring, by tracking it in its own code",
    .details = "LATTICE is an xtrack JSON line, a MAD-X file or a pyAT file, and D is the range of "
               "energy. This runs the Python package polymap, with the python3 on the path. "
               "'python3 -m polymap compress --help' lists all its options.",
    .example = "ring.json --delta 0.02 -o ring.pmap",
    .options = options};
