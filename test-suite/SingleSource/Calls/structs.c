/* Structures passed and returned by value, in each of the ways that calling conventions treat apart. */
#include <stdio.h>

typedef struct { char bytes[3]; } Tiny;
typedef struct { float x, y, z; } Floats;
typedef struct { long count; double mean; } Mixed;
typedef struct { unsigned cells[2][4]; } Large;

static Tiny rotate(Tiny t) { return (Tiny){{t.bytes[1], t.bytes[2], t.bytes[0]}}; }
static Floats turn(Floats f) { return (Floats){-f.y, f.z, f.x}; }
static Mixed observe(Mixed m, signed char value) { return (Mixed){m.count + 1, m.mean + value / 1024.0}; }

static Large stir(Large changed, Large kept) {
  for (int i = 0; i < 4; i++) {
    changed.cells[0][i] += kept.cells[1][3 - i] >> 3 | 1;
    changed.cells[1][i] ^= kept.cells[0][i] * 2654435761u;
  }
  return changed;
}

/* Calls through these cannot be inlined, so the convention is really used. */
static Tiny (*volatile call_rotate)(Tiny) = rotate;
static Floats (*volatile call_turn)(Floats) = turn;
static Mixed (*volatile call_observe)(Mixed, signed char) = observe;
static Large (*volatile call_stir)(Large, Large) = stir;

int main(void) {
  Tiny tiny = {{'a', 'b', 'c'}};
  Floats floats = {1.5f, 2.5f, 3.5f};
  Mixed mixed = {0, 0};
  Large large = {{{1, 2, 3, 4}, {5, 6, 7, 8}}};
  for (int i = 0; i < 1000000; i++) {
    tiny = call_rotate(tiny);
    floats = call_turn(floats);
    mixed = call_observe(mixed, i % 200 - 100);
    large = call_stir(large, large);
  }
  printf("%.3s (%g %g %g) %ld %.4f\n", tiny.bytes, floats.x, floats.y, floats.z, mixed.count, mixed.mean);
  printf("%08x %08x\n", large.cells[0][0], large.cells[1][3]);
  return 0;
}
