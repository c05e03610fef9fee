/* The part of CBLAS that the library uses. Accelerate has the functions, but no header of this
 * name, and its own would clash with lapacke.h here. */
#ifndef PM_COMPAT_CBLAS_H
#define PM_COMPAT_CBLAS_H

enum { CblasColMajor = 102 };
enum { CblasNoTrans = 111, CblasTrans };
enum { CblasUpper = 121, CblasLower };
enum { CblasNonUnit = 131 };
enum { CblasLeft = 141, CblasRight };

void cblas_dgemm(int layout, int how_a, int how_b, int m, int n, int k, double alpha,
                 const double *a, int lda, const double *b, int ldb, double beta, double *c,
                 int ldc);
void cblas_dsyr(int layout, int half, int n, double alpha, const double *x, int step, double *a,
                int lda);
void cblas_dsyrk(int layout, int half, int how, int n, int k, double alpha, const double *a,
                 int lda, double beta, double *c, int ldc);
void cblas_ssyrk(int layout, int half, int how, int n, int k, float alpha, const float *a, int lda,
                 float beta, float *c, int ldc);
void cblas_dtrsm(int layout, int side, int half, int how, int diagonal, int m, int n, double alpha,
                 const double *a, int lda, double *b, int ldb);

#endif
