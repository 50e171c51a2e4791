#include "natural.h"

#include <stdlib.h>

Natural *natural(int count, uint32_t top) {
  Natural *n = calloc(1, sizeof *n + count * sizeof *n->limbs);
  if (!n)
    abort();
  n->count = count;
  n->limbs[count - 1] = top;
  return n;
}

void add(Natural *to, const Natural *more, int sign) {
  int64_t carry = 0;
  for (int i = 0; i < to->count; i++) {
    int64_t sum = to->limbs[i] + sign * (int64_t)more->limbs[i] + carry;
    carry = sum < 0 ? -1 : sum >= BASE;
    to->limbs[i] = sum - carry * BASE;
  }
}

void multiply(Natural *n, uint32_t factor) {
  uint64_t carry = 0;
  for (int i = 0; i < n->count; i++, carry /= BASE) {
    carry += (uint64_t)n->limbs[i] * factor;
    n->limbs[i] = carry % BASE;
  }
}

int divide(Natural *quotient, const Natural *n, uint32_t divisor) {
  uint64_t rest = 0;
  uint32_t any = 0;
  for (int i = n->count; i-- > 0; rest %= divisor) {
    rest = rest * BASE + n->limbs[i];
    any |= quotient->limbs[i] = rest / divisor;
  }
  return any != 0;
}
