/* Backtracking with bit masks: counts the ways to place n queens. */
#include <stdio.h>

#if defined SMALL_PROBLEM_SIZE
#define LARGEST 8
#elif defined LARGE_PROBLEM_SIZE
#define LARGEST 14
#else
#define LARGEST 12
#endif

static long place(unsigned board, unsigned columns, unsigned left, unsigned right) {
  if (columns == board)
    return 1;
  long ways = 0;
  for (unsigned open = board & ~(columns | left | right); open; open &= open - 1) {
    unsigned square = open & -open;
    ways += place(board, columns | square, (left | square) << 1, (right | square) >> 1);
  }
  return ways;
}

int main(void) {
  for (int n = 1; n <= LARGEST; n++)
    printf("%2d queens: %ld\n", n, place((1u << n) - 1, 0, 0, 0));
  return 0;
}
