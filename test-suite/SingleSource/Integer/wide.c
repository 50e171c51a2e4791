/* 128-bit multiplication and division, which call the compiler's support library, and overflow checks. */
#include <stdint.h>
#include <stdio.h>

typedef unsigned __int128 u128;

static uint64_t power(uint64_t base, uint64_t exponent, uint64_t modulus) {
  uint64_t result = 1;
  for (; exponent; exponent >>= 1, base = (u128)base * base % modulus)
    if (exponent & 1)
      result = (u128)result * base % modulus;
  return result;
}

static void print(u128 n) {
  if (n >= 10)
    print(n / 10);
  putchar('0' + (int)(n % 10));
}

int main(void) {
  int found = 0;
  for (uint64_t n = UINT64_MAX; found < 1500; n -= 2)
    if (power(2, n - 1, n) == 1 && power(3, n - 1, n) == 1 && found++ % 300 == 0)
      printf("probable prime 2^64 - %llu\n", (unsigned long long)-n);
  u128 factorial = 1;
  int n = 1;
  for (u128 next; !__builtin_mul_overflow(factorial, (u128)(n + 1), &next); n++)
    factorial = next;
  printf("%d! = ", n);
  print(factorial);
  printf(", about %.6e\n", (double)factorial);
  return 0;
}
