/* Hashes, arrays and sets. The program is short-lived, so it frees little, and ends at the first fault. */
#ifndef RUNLINE_GRAPH_SUPPORT_H
#define RUNLINE_GRAPH_SUPPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Says why the file cannot be compared by functions, as in "since ...", and exits. */
_Noreturn void unfit(const char *format, ...) __attribute__((format(printf, 1, 2)));

static inline void require(bool well_formed) {
  if (!well_formed) unfit("it is malformed");
}

/* Zeroed. */
void *allocate(size_t count, size_t size);

#define LIST(type)          \
  struct {                  \
    type *each;             \
    size_t count, capacity; \
  }
#define APPEND(list, ...)                                                                        \
  do {                                                                                           \
    if ((list).count == (list).capacity) {                                                       \
      (list).each = enlarge((list).each, &(list).capacity, sizeof *(list).each);                 \
    }                                                                                            \
    (list).each[(list).count++] = (__VA_ARGS__);                                                 \
  } while (0)
#define FOR_EACH(item, list) for (__typeof__((list).each) item = (list).each; item < (list).each + (list).count; item++)

void *enlarge(void *array, size_t *capacity, size_t size);

/* Quick where the keys are spread evenly, as addresses and hashes are. */
void sort_keys(uint64_t *keys, size_t count);

/* For each `hash` no two values give the same result, and the other way round. */
static inline uint64_t mix(uint64_t hash, uint64_t value) {
  uint64_t mixed = (hash * 0x9E3779B97F4A7C15 + value + 1) * 0xBF58476D1CE4E5B9;
  mixed = (mixed ^ (mixed >> 32)) * 0x94D049BB133111EB;
  return mixed ^ (mixed >> 29);
}

uint64_t mix_bytes(uint64_t hash, const void *bytes, size_t size);

static inline uint64_t hash_text(const char *text) { return mix_bytes(0, text, strlen(text)); }

static inline bool starts_with(const char *text, const char *start) { return strncmp(text, start, strlen(start)) == 0; }

static inline int32_t int_at(const uint8_t *bytes) {
  int32_t value;
  memcpy(&value, bytes, sizeof value);
  return value;
}

static inline int64_t long_at(const uint8_t *bytes) {
  int64_t value;
  memcpy(&value, bytes, sizeof value);
  return value;
}

static inline bool has_bit(const uint64_t *bits, int index) { return bits[index / 64] >> (index % 64) & 1; }
static inline void set_bit(uint64_t *bits, int index) { bits[index / 64] |= (uint64_t)1 << (index % 64); }

#endif
