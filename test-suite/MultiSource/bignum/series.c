#include "natural.h"

#include <stdlib.h>

static Natural *arctangent_of_inverse(int count, uint32_t x) {
  Natural *sum = natural(count, 0), *power = natural(count, x), *term = natural(count, 0);
  for (uint32_t k = 1; divide(power, power, x * x); k += 2) {
    divide(term, power, k);
    add(sum, term, k % 4 == 1 ? 1 : -1);
  }
  free(power);
  free(term);
  return sum;
}

/* Machin's formula. */
Natural *pi(int count) {
  Natural *sum = arctangent_of_inverse(count, 5), *correction = arctangent_of_inverse(count, 239);
  multiply(sum, 4);
  add(sum, correction, -1);
  multiply(sum, 4);
  free(correction);
  return sum;
}

Natural *e(int count) {
  Natural *sum = natural(count, 1), *term = natural(count, 1);
  for (uint32_t k = 1; divide(term, term, k); k++)
    add(sum, term, 1);
  free(term);
  return sum;
}
