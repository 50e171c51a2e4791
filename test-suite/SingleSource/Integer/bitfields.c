/* Bit-fields that are signed or straddle bytes, narrowing conversions, rotations and bit counts. */
#include <stdint.h>
#include <stdio.h>

#ifdef SMALL_PROBLEM_SIZE
#define STEPS 5000
#else
#define STEPS 2000000
#endif

typedef struct {
  signed small : 3;
  unsigned flag : 1;
  signed middle : 13;
  unsigned wide : 27;
  uint8_t byte;
} Record;

static uint32_t rotate(uint32_t x, unsigned by) { return x << by % 32 | x >> -by % 32; }

int main(void) {
  Record records[64] = {{0}};
  uint32_t state = 0x9E3779B9;
  int64_t sum = 0;
  for (unsigned i = 0; i < STEPS; i++) {
    state = rotate(state, i) * 5 + __builtin_bswap32(i);
    Record *record = &records[state >> 26];
    record->small = (int)(state % 8) - 4;
    record->flag ^= __builtin_popcount(state) & 1;
    record->middle = record->middle / 2 + (int8_t)(state >> 8);
    record->wide += state >> __builtin_ctz(state | 256);
    record->byte -= __builtin_clz(state | 1);
    sum += record->small * record->middle + (record->flag ? (int)record->wide : -record->byte);
  }
  printf("sum %lld\n", (long long)sum);
  for (int i = 0; i < 64; i += 21)
    printf("%d %d %d %d %d\n", records[i].small, records[i].flag, records[i].middle, (int)records[i].wide, records[i].byte);
  return 0;
}
