/* Loops that vectorize: solves a dense linear system by elimination with row pivoting. */
#include <math.h>
#include <stdio.h>

#ifdef SMALL_PROBLEM_SIZE
#define N 30
#else
#define N 500
#endif

static double rows[N][N + 1], x[N];

int main(void) {
  unsigned seed = 1;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      seed = seed * 1664525 + 1013904223;
      rows[i][j] = (seed >> 8) / 16777216.0 - 0.5;
      rows[i][N] += rows[i][j] * (j + 1); /* so that x[j] is j + 1 */
    }
  double log_determinant = 0;
  for (int k = 0; k < N; k++) {
    int pivot = k;
    for (int i = k + 1; i < N; i++)
      if (fabs(rows[i][k]) > fabs(rows[pivot][k]))
        pivot = i;
    for (int j = k; j <= N; j++) {
      double kept = rows[k][j];
      rows[k][j] = rows[pivot][j];
      rows[pivot][j] = kept;
    }
    log_determinant += log(fabs(rows[k][k]));
    for (int i = k + 1; i < N; i++) {
      double factor = rows[i][k] / rows[k][k];
      for (int j = k; j <= N; j++)
        rows[i][j] -= factor * rows[k][j];
    }
  }
  for (int i = N - 1; i >= 0; i--) {
    x[i] = rows[i][N];
    for (int j = i + 1; j < N; j++)
      x[i] -= rows[i][j] * x[j];
    x[i] /= rows[i][i];
  }
  printf("log |det| = %.8f\n", log_determinant);
  for (int i = 0; i < N; i += N / 5 - 1)
    printf("x[%d] = %.6f\n", i, x[i]);
  return 0;
}
