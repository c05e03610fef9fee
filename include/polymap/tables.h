/** \file tables.h
 *  \brief Tables of particles and pairs, as text or NumPy files.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif
