/* Deep, nested and mutual recursion, and calls in tail position. */
#include <stdio.h>

#ifdef SMALL_PROBLEM_SIZE
#define SCALE 2
#else
#define SCALE 8
#endif

static long ackermann(long m, long n) {
  return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

static int takeuchi(int x, int y, int z) {
  return y >= x ? z : takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

static int male(int n);
static int female(int n) { return n == 0 ? 1 : n - male(female(n - 1)); }
static int male(int n) { return n == 0 ? 0 : n - female(male(n - 1)); }

int main(int argc, char **argv) {
  /* argc is 1, and keeps the optimizer from working the answers out. */
  printf("ackermann: %ld\n", ackermann(3, SCALE + argc));
  printf("takeuchi: %d\n", takeuchi(3 * SCALE + 3 + argc, 2 * SCALE + 2, SCALE + 1));
  for (int n = 0; n <= 12 * SCALE; n += 3 * SCALE)
    printf("female(%d) = %d, male(%d) = %d\n", n, female(n), n, male(n));
  return 0;
}
