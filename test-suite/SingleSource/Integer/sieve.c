/* Strided stores over a large bit array: primes, twin primes and the widest gap. */
#include <stdio.h>
#include <stdlib.h>

#if defined SMALL_PROBLEM_SIZE
#define LIMIT 100000L
#elif defined LARGE_PROBLEM_SIZE
#define LIMIT 100000000L
#else
#define LIMIT 10000000L
#endif

int main(void) {
  unsigned char *composite = calloc(LIMIT / 8 + 1, 1);
  if (!composite)
    return 1;
  long primes = 0, twins = 0, last = 2, gap = 0;
  for (long n = 2; n <= LIMIT; n++) {
    if (composite[n / 8] >> n % 8 & 1)
      continue;
    primes++;
    twins += n - last == 2;
    gap = n - last > gap ? n - last : gap;
    last = n;
    for (long multiple = n * n; multiple <= LIMIT; multiple += n)
      composite[multiple / 8] |= 1 << multiple % 8;
  }
  printf("up to %ld: %ld primes, %ld twin pairs, widest gap %ld\n", LIMIT, primes, twins, gap);
  free(composite);
  return 0;
}
