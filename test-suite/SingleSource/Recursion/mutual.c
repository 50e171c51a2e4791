/* Deep, nested and mutual recursion, and calls in tail position. */
#include <stdio.h>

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
  printf("ackermann(3, 9) = %ld\n", ackermann(3, 8 + argc));
  printf("takeuchi(28, 18, 9) = %d\n", takeuchi(27 + argc, 18, 9));
  for (int n = 0; n <= 100; n += 20)
    printf("female(%d) = %d, male(%d) = %d\n", n, female(n), n, male(n));
  return 0;
}
