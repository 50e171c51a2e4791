/* Byte arithmetic over a grid: Conway's Life on a torus. It prints many frames, so its reference is a hash. */
#include <stdio.h>
#include <string.h>

#ifdef SMALL_PROBLEM_SIZE
#define GENERATIONS 2
#else
#define GENERATIONS 1500
#endif

enum { SIDE = 128 };

static unsigned char now[SIDE + 2][SIDE + 2], next[SIDE + 2][SIDE + 2];

static void step(void) {
  for (int y = 1; y <= SIDE; y++) {
    now[y][0] = now[y][SIDE];
    now[y][SIDE + 1] = now[y][1];
  }
  memcpy(now[0], now[SIDE], sizeof now[0]);
  memcpy(now[SIDE + 1], now[1], sizeof now[0]);
  for (int y = 1; y <= SIDE; y++)
    for (int x = 1; x <= SIDE; x++) {
      unsigned char around = now[y - 1][x - 1] + now[y - 1][x] + now[y - 1][x + 1] + now[y][x - 1] + now[y][x + 1] +
                             now[y + 1][x - 1] + now[y + 1][x] + now[y + 1][x + 1];
      next[y][x] = (around | now[y][x]) == 3;
    }
  memcpy(now, next, sizeof now);
}

int main(void) {
  now[60][61] = now[60][62] = now[61][60] = now[61][61] = now[62][61] = 1;
  for (int generation = 0; generation < GENERATIONS; generation++, step())
    for (int y = 1; y <= SIDE && generation % 100 == 0; y++) {
      for (int x = 1; x <= SIDE; x++)
        putchar(now[y][x] ? '#' : '.');
      putchar('\n');
    }
  return 0;
}
