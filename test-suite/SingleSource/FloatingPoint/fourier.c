/* Complex arithmetic and variable-length arrays: a recursive fast Fourier transform that finds three tones. */
#include <complex.h>
#include <math.h>
#include <stdio.h>

enum { N = 1 << 14 };

static const double TURN = 6.283185307179586;

static void transform(int n, double complex values[n]) {
  if (n == 1)
    return;
  double complex even[n / 2], odd[n / 2];
  for (int i = 0; i < n / 2; i++) {
    even[i] = values[2 * i];
    odd[i] = values[2 * i + 1];
  }
  transform(n / 2, even);
  transform(n / 2, odd);
  for (int i = 0; i < n / 2; i++) {
    double complex twisted = odd[i] / cexp(I * TURN * i / n);
    values[i] = even[i] + twisted;
    values[i + n / 2] = even[i] - twisted;
  }
}

int main(void) {
  static double complex wave[N];
  for (int base = 100; base <= 400; base += 100) {
    for (int i = 0; i < N; i++) {
      double phase = TURN * base * i / N;
      wave[i] = cos(phase + 1) + cos(3 * phase - 2) / 3 + cos(7 * phase + .5) / 7;
    }
    transform(N, wave);
    for (int i = 0; i < N / 2; i++)
      if (cabs(wave[i]) > 1)
        printf("tone %d: amplitude %.6f, phase %.6f\n", i, 2 * cabs(wave[i]) / N, carg(wave[i]));
  }
  return 0;
}
