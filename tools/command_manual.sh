#!/usr/bin/env bash
# Writes man/polymap.1 from the help of the command that is named, so that the two cannot differ.
set -euo pipefail
polymap=$1

cat <<'END'
.\" Written by tools/command_manual.sh.
.TH POLYMAP 1 2026-12-20 libpolymap
.SH NAME
polymap \- make symplectic polynomial maps, and track particles with them
.SH SYNOPSIS
.B polymap
.I command
.RI [ arguments ]
.br
.B polymap \-\-version
.SH DESCRIPTION
.B polymap
refactorises a one-turn Taylor map, or fits any code's tracking, to a product
of polynomial
symplectic maps.
The result is explicit, invertible and fast, and gives the same bits on every
machine.
.PP
Results go to standard output, and everything else to standard error.
A file named \- is standard input or output.
Files are replaced whole or not at all.
Tables may be text, CSV, TFS or NumPy arrays, and # starts a comment.
Coordinates are absolute, and in the map's own variables and units.
.SH COMMANDS
END
for name in $("$polymap" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    "$polymap" "$name" --help | sed -E -e '/^$/d' -e '/^Options:/d' -e 's/-/\\-/g' \
        -e 's/^Usage: polymap (.*)/.SS \1/' -e 's/^      //' -e 's/^  (\\-.*)/.TP\n.B \1/' \
        -e 's/^Example:/.PP\n&/' -e 's/^  (polymap .*)/.B \1/' -e "s/^('|\.[a-z])/\\\\\&&/"
done
cat <<'END'
.SH ENVIRONMENT
.TP
.B POLYMAP_KERNEL
Picks the kernel: portable, avx2, avx512 or neon.
All give the same bits.
.TP
.B OMP_NUM_THREADS
Limits the default number of threads.
.SH EXIT STATUS
0 when done, 1 for bad input or a failure, and 2 for bad usage.
A lost particle is a result, not a failure.
.SH SEE ALSO
.BR polymap\-mpi (1),
.BR polymap (3),
.BR pmap (5)
END
