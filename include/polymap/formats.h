/** \file formats.h
 *  \brief Taylor maps in the files of other codes.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif
