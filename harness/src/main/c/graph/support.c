#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_UNFIT = 3, SMALL_BUCKET = 48 };

void unfit(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  _exit(EXIT_UNFIT);
}

static void *checked(void *memory) {
  if (!memory) unfit("there is not enough memory to read it");
  return memory;
}

void *allocate(size_t count, size_t size) { return checked(calloc(count + 1, size)); }

void *enlarge(void *array, size_t *capacity, size_t size) {
  *capacity = 2 * *capacity + 1024;
  return checked(realloc(array, *capacity * size));
}

static int by_key(const void *left, const void *right) {
  uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
  return (a > b) - (a < b);
}

static void sort_bucket(uint64_t *keys, size_t count) {
  for (size_t i = 1; i < count; i++) {
    uint64_t key = keys[i];
    if (keys[i - 1] <= key) continue;
    if (count > SMALL_BUCKET) {
      qsort(keys, count, sizeof *keys, by_key);
      return;
    }
    size_t at = i;
    for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}

void sort_keys(uint64_t *keys, size_t count) {
  uint64_t low = UINT64_MAX, high = 0;
  for (size_t i = 0; i < count; i++) {
    low = MIN(low, keys[i]);
    high = MAX(high, keys[i]);
  }
  if (low >= high) return;
  int shift = 0;
  while (shift < 63 && (high - low) >> shift > count / 2) shift++;
  size_t buckets = ((high - low) >> shift) + 1;
  uint32_t *next = allocate(buckets + 1, sizeof *next);
  uint64_t *unsorted = memcpy(allocate(count, sizeof *keys), keys, count * sizeof *keys);
  for (size_t i = 0; i < count; i++) next[((keys[i] - low) >> shift) + 1]++;
  for (size_t i = 1; i < buckets; i++) next[i] += next[i - 1];
  for (size_t i = 0; i < count; i++) keys[next[(unsorted[i] - low) >> shift]++] = unsorted[i];
  for (size_t i = 0, start = 0; i < buckets; start = next[i++]) sort_bucket(keys + start, next[i] - start);
  free(unsorted);
  free(next);
}

uint64_t mix_bytes(uint64_t hash, const void *bytes, size_t size) {
  const uint8_t *at = bytes;
  /* Several chains, so that the multiplications overlap. */
  uint64_t lanes[4] = {mix(hash, size), 1, 2, 3};
  if (size >= sizeof lanes) {
    for (; size >= sizeof lanes; size -= sizeof lanes, at += sizeof lanes) {
      for (int i = 0; i < 4; i++) lanes[i] = mix(lanes[i], (uint64_t)long_at(at + 8 * i));
    }
    lanes[0] = mix(mix(mix(lanes[0], lanes[1]), lanes[2]), lanes[3]);
  }
  for (; size >= 8; size -= 8, at += 8) lanes[0] = mix(lanes[0], (uint64_t)long_at(at));
  uint64_t last = 0;
  while (size > 0) last = last << 8 | at[--size];
  return mix(lanes[0], last);
}
