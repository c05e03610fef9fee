AC_PREREQ([2.69])
AC_INIT([libpolymap], m4_esyscmd_s([grep "^.define POLYMAP_VERSION_" include/polymap/context.h |
                                    awk "{ print \$(3) }" | paste -s -d .]))
AC_CONFIG_SRCDIR([include/polymap.h])

AC_PROG_CC
AC_CHECK_TOOL([AR], [ar])
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config])
AS_IF([test -z "$PKG_CONFIG"], [AC_MSG_ERROR([pkg-config is needed])])

AC_OPENMP

# Another LAPACK, such as MKL, is named by LAPACK_CFLAGS and LAPACK_LIBS.
AC_ARG_VAR([LAPACK_CFLAGS], [compiler flags for LAPACKE and CBLAS])
AC_ARG_VAR([LAPACK_LIBS], [linker flags for LAPACKE and CBLAS])
AS_IF([test -z "$LAPACK_LIBS"], [LAPACK_LIBS="-llapacke -llapack -lblas"])
AC_MSG_CHECKING([for LAPACKE and CBLAS])
saved_cflags=$CFLAGS saved_libs=$LIBS
CFLAGS="$CFLAGS $LAPACK_CFLAGS" LIBS="$LAPACK_LIBS -lm $LIBS"
AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([[#include <cblas.h>
                       #include <lapacke.h>]],
                     [[double x = 1;
                       return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', 1, &x, 1) +
                              (cblas_dnrm2(1, &x, 1) < 0);]])],
    [AC_MSG_RESULT([$LAPACK_LIBS])],
    [AC_MSG_ERROR([LAPACKE and CBLAS are needed (Debian: liblapacke-dev libopenblas-dev)])])
CFLAGS=$saved_cflags LIBS=$saved_libs

# A static LAPACK needs the run-time libraries of the Fortran compiler that made it, and that needs
# libquadmath on some processors. They go in Libs.private, each only if it can be linked here.
AC_ARG_VAR([LAPACK_RUNTIME_LIBS], [further linker flags that a static LAPACK needs])
AS_IF([test -z "${LAPACK_RUNTIME_LIBS+set}"], [
    AC_MSG_CHECKING([what a static LAPACK may need])
    for flag in -lgfortran -lquadmath -lpthread; do
        LIBS="$flag $saved_libs"
        AC_LINK_IFELSE([AC_LANG_PROGRAM()], [LAPACK_RUNTIME_LIBS="$LAPACK_RUNTIME_LIBS $flag"])
    done
    LIBS=$saved_libs
    AC_MSG_RESULT([$LAPACK_RUNTIME_LIBS])])

# POLYMAP_PACKAGE(PREFIX, MODULE, IF-MISSING)
AC_DEFUN([POLYMAP_PACKAGE], [
    AC_MSG_CHECKING([for $2])
    AS_IF([$PKG_CONFIG --exists "$2"],
          [AC_MSG_RESULT([yes])
           $1_CFLAGS=$($PKG_CONFIG --cflags "$2")
           $1_LIBS=$($PKG_CONFIG --libs "$2")],
          [AC_MSG_RESULT([no])
           $3])
    AC_SUBST([$1_CFLAGS])
    AC_SUBST([$1_LIBS])])

POLYMAP_PACKAGE([JANSSON], [jansson >= 2.11],
                [AC_MSG_ERROR([Jansson 2.11 or later is needed (Debian: libjansson-dev)])])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [do not build polymap-mpi])])
AS_IF([test "$with_mpi" != no],
      [POLYMAP_PACKAGE([MPI], [ompi-c],
           [AS_IF([test "$with_mpi" = yes],
                  [AC_MSG_ERROR([Open MPI is missing (Debian: libopenmpi-dev)])])])])

AC_ARG_VAR([FC], [Fortran compiler])
AC_ARG_VAR([FCFLAGS], [Fortran compiler flags])
AC_ARG_WITH([fortran], [AS_HELP_STRING([--without-fortran], [do not build the Fortran module])])
AS_IF([test "$with_fortran" = no], [FC=], [AC_CHECK_TOOLS([FC], [gfortran])])
AS_IF([test "$with_fortran" = yes && test -z "$FC"],
      [AC_MSG_ERROR([no Fortran compiler was found; name one with FC])])
: "${FCFLAGS=-g -O2}"

# The compiler's target decides which kernels are built; the processor decides which one runs.
AC_CHECK_DECL([__x86_64__], [ARCHITECTURE=x86_64],
              [AC_CHECK_DECL([__aarch64__], [ARCHITECTURE=aarch64], [ARCHITECTURE=other])])
AC_SUBST([ARCHITECTURE])

AC_CONFIG_FILES([config.mk])
AC_OUTPUT
