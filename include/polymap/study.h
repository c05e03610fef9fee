/** \file study.h
 *  \brief Dynamic aperture and frequency analysis.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif
