/* What an optimizer must not simplify: NaN, infinities, signed zeros, subnormals, rounding and compensated sums. */
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>

#ifdef SMALL_PROBLEM_SIZE
#define TERMS 20000
#else
#define TERMS 5000000
#endif

static const char *kind(double x) {
  switch (fpclassify(x)) {
  case FP_NAN: return "nan";
  case FP_INFINITE: return x < 0 ? "minus-infinity" : "infinity";
  case FP_ZERO: return signbit(x) ? "minus-zero" : "zero";
  case FP_SUBNORMAL: return "subnormal";
  default: return "normal";
  }
}

int main(void) {
  static volatile double values[] = {0.0, -0.0, 1.0, DBL_MIN, -DBL_MAX, INFINITY, NAN};
  for (int i = 0; i < 7; i++) {
    double x = values[i];
    printf("%s: %s %s %s %s %s %s %s\n", kind(x), kind(x + 0.0), kind(x - x), kind(x * 0.0), kind(x / 4), kind(x * 2),
           x == x ? "equal" : "unequal", !(x < 1) == (x >= 1) ? "ordered" : "unordered");
  }
  for (volatile double x = -2.5; x < 3; x++)
    printf("%.1f: %ld %ld %d %.0f\n", x, lrint(x), lround(x), (int)x, floor(x));
  volatile uint64_t large = UINT64_MAX - 2047;
  puts((uint64_t)(double)large == large ? "exact" : "inexact");
  float plain = 0, careful = 0, lost = 0;
  for (int i = 0; i < TERMS; i++) {
    plain += 0.1f;
    float term = 0.1f - lost, sum = careful + term;
    lost = (sum - careful) - term;
    careful = sum;
  }
  printf("plain %.1f, compensated %.1f\n", plain, careful);
  return 0;
}
