/* The part of LAPACKE that the library uses, on Fortran's LAPACK alone, as Apple's Accelerate has
 * it. configure chooses this file. Matrices are by columns, and a 1 ends a call for each letter. */
#ifndef PM_COMPAT_LAPACKE_H
#define PM_COMPAT_LAPACKE_H

#include <stddef.h>

typedef int lapack_int;
#define LAPACK_COL_MAJOR 102

void dgeev_(const char *, const char *, const int *, double *, const int *, double *, double *,
            double *, const int *, double *, const int *, double *, const int *, int *, size_t,
            size_t);
void dgels_(const char *, const int *, const int *, const int *, double *, const int *, double *,
            const int *, double *, const int *, int *, size_t);
void dgesv_(const int *, const int *, double *, const int *, int *, double *, const int *, int *);
void dgetrf_(const int *, const int *, double *, const int *, int *, int *);
void dgetrs_(const char *, const int *, const int *, const double *, const int *, const int *,
             double *, const int *, int *, size_t);
void dposv_(const char *, const int *, const int *, double *, const int *, double *, const int *,
            int *, size_t);
void dpotrf_(const char *, const int *, double *, const int *, int *, size_t);
void dpotri_(const char *, const int *, double *, const int *, int *, size_t);
void dpotrs_(const char *, const int *, const int *, const double *, const int *, double *,
             const int *, int *, size_t);
void dsyev_(const char *, const char *, const int *, double *, const int *, double *, double *,
            const int *, int *, size_t, size_t);

#define PM_LAPACKE(name, call, ...) \
    static inline int LAPACKE_##name##_work(int layout, __VA_ARGS__) \
    { \
        int info = -1; \
        if (layout == LAPACK_COL_MAJOR) \
            name##_ call; \
        return info; \
    }

PM_LAPACKE(dgeev,
           (&left, &right, &n, a, &lda, re, im, vl, &ldvl, vr, &ldvr, work, &room, &info, 1, 1),
           char left, char right, int n, double *a, int lda, double *re, double *im, double *vl,
           int ldvl, double *vr, int ldvr, double *work, int room)
PM_LAPACKE(dgels, (&how, &m, &n, &sides, a, &lda, b, &ldb, work, &room, &info, 1), char how, int m,
           int n, int sides, double *a, int lda, double *b, int ldb, double *work, int room)
PM_LAPACKE(dgesv, (&n, &sides, a, &lda, pivots, b, &ldb, &info), int n, int sides, double *a,
           int lda, int *pivots, double *b, int ldb)
PM_LAPACKE(dgetrf, (&m, &n, a, &lda, pivots, &info), int m, int n, double *a, int lda, int *pivots)
PM_LAPACKE(dgetrs, (&how, &n, &sides, a, &lda, pivots, b, &ldb, &info, 1), char how, int n,
           int sides, const double *a, int lda, const int *pivots, double *b, int ldb)
PM_LAPACKE(dposv, (&half, &n, &sides, a, &lda, b, &ldb, &info, 1), char half, int n, int sides,
           double *a, int lda, double *b, int ldb)
PM_LAPACKE(dpotrf, (&half, &n, a, &lda, &info, 1), char half, int n, double *a, int lda)
PM_LAPACKE(dpotri, (&half, &n, a, &lda, &info, 1), char half, int n, double *a, int lda)
PM_LAPACKE(dpotrs, (&half, &n, &sides, a, &lda, b, &ldb, &info, 1), char half, int n, int sides,
           const double *a, int lda, double *b, int ldb)
PM_LAPACKE(dsyev, (&job, &half, &n, a, &lda, values, work, &room, &info, 1, 1), char job, char half,
           int n, double *a, int lda, double *values, double *work, int room)

#endif
