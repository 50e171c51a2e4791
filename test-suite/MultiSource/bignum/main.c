/* Carries and 64-bit division: thousands of digits of pi and e. */
#include "natural.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef SMALL_PROBLEM_SIZE
#define LIMBS 20
#else
#define LIMBS 500
#endif

enum { GUARD = 2 };

static void show(const char *name, Natural *n) {
  const uint32_t *top = &n->limbs[n->count - 1];
  printf("%s = %u.%09u%09u...%09u\n", name, top[0], top[-1], top[-2], n->limbs[GUARD]);
  free(n);
}

int main(void) {
  show("pi", pi(1 + LIMBS + GUARD));
  show("e", e(1 + LIMBS + GUARD));
  return 0;
}
