AC_PREREQ([2.69])
AC_INIT([libpolymap], m4_esyscmd_s([grep "^.define POLYMAP_VERSION_" include/polymap/context.h |
                                    awk "{ printf \"%s%s\", dot, \$(3); dot = \".\" }"]))
AC_CONFIG_SRCDIR([include/polymap.h])

AC_PROG_CC
AC_CHECK_TOOL([AR], [ar])
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config])
AS_IF([test -z "$PKG_CONFIG"], [AC_MSG_ERROR([pkg-config is needed])])

AC_OPENMP

# Functions of Linux and GNU, for which the sources have stand-ins.
AC_CHECK_FUNC([sigtimedwait], [], [SYSTEM_CPPFLAGS="$SYSTEM_CPPFLAGS -DLACKS_SIGTIMEDWAIT"])
AC_CHECK_FUNC([sched_getaffinity], [], [SYSTEM_CPPFLAGS="$SYSTEM_CPPFLAGS -DLACKS_SCHED_GETAFFINITY"])
AC_CHECK_FUNC([strerror_l], [], [SYSTEM_CPPFLAGS="$SYSTEM_CPPFLAGS -DLACKS_STRERROR_L"])
AC_SUBST([SYSTEM_CPPFLAGS])

# Shared libraries are named, versioned and linked in one of two ways.
AC_CHECK_DECL([__APPLE__], [OBJECT_FORMAT=macho], [OBJECT_FORMAT=elf])
AC_SUBST([OBJECT_FORMAT])

# D leaves times and owners out, so that the same sources give the same archive.
AC_MSG_CHECKING([for the flags of ar])
echo >conftest.txt
AS_IF([$AR qcSD conftest.a conftest.txt >/dev/null 2>&1], [ARCHIVE_FLAGS=qcsD], [ARCHIVE_FLAGS=qcs])
rm -f conftest.a conftest.txt
AC_MSG_RESULT([$ARCHIVE_FLAGS])
AC_SUBST([ARCHIVE_FLAGS])

# Another LAPACK, such as MKL, is named by LAPACK_CFLAGS and LAPACK_LIBS.
AC_ARG_VAR([LAPACK_CFLAGS], [compiler flags for LAPACKE and CBLAS])
AC_ARG_VAR([LAPACK_LIBS], [linker flags for LAPACKE and CBLAS])
saved_cflags=$CFLAGS saved_libs=$LIBS

# POLYMAP_LAPACK(LIBS, CFLAGS) takes these if none were found yet, and they work.
AC_DEFUN([POLYMAP_LAPACK], [AS_IF([test -z "$found_lapack"], [
    CFLAGS="$saved_cflags $2" LIBS="$1 -lm $saved_libs"
    AC_LINK_IFELSE(
        [AC_LANG_PROGRAM([[#include <cblas.h>
                           #include <lapacke.h>]],
                         [[double x = 1;
                           cblas_dsyr(CblasColMajor, CblasLower, 1, 1, &x, 1, &x, 1);
                           return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', 1, &x, 1);]])],
        [found_lapack=yes LAPACK_LIBS="$1"])
    CFLAGS=$saved_cflags LIBS=$saved_libs])])

AC_MSG_CHECKING([for LAPACK and CBLAS])
POLYMAP_LAPACK([${LAPACK_LIBS:--llapacke -llapack -lblas}], [$LAPACK_CFLAGS])
# Without LAPACKE, as with Apple's Accelerate, the headers in compat/ stand in for it.
AS_IF([test -z "$found_lapack"], [
    POLYMAP_LAPACK([${LAPACK_LIBS:--llapack -lblas}], [-I$srcdir/compat])
    POLYMAP_LAPACK([${LAPACK_LIBS:--framework Accelerate}], [-I$srcdir/compat])
    LAPACK_CFLAGS=-Icompat])
AS_IF([test -z "$found_lapack"],
      [AC_MSG_ERROR([LAPACK and CBLAS are needed (Debian: liblapacke-dev libopenblas-dev)])])
AC_MSG_RESULT([$LAPACK_LIBS])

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

AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi=MODULE],
    [build polymap-mpi with this pkg-config module: by default ompi-c, or else mpich])])
AS_CASE([$with_mpi],
        [""|yes], [$PKG_CONFIG --exists ompi-c && mpi_module=ompi-c || mpi_module=mpich],
        [mpi_module=$with_mpi])
AS_IF([test "$with_mpi" != no],
      [POLYMAP_PACKAGE([MPI], [$mpi_module],
           [AS_IF([test -n "$with_mpi"],
                  [AC_MSG_ERROR([MPI is missing (Debian: libopenmpi-dev or libmpich-dev)])])])])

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
