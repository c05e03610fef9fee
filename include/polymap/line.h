/** \file line.h
 *  \brief Beam lines made of simple elements.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif
