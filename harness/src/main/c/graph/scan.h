/* Finds the addresses in the file's code and data, and marks the data that they lead to. What is left of the bytes
 * without them is the same in any layout: code is hashed so, and in data they are zeroed.
 */
#ifndef RUNLINE_GRAPH_SCAN_H
#define RUNLINE_GRAPH_SCAN_H

#include "reference.h"

/* Where a pointer to the end of an array lands. It is not meant, as far as can be told, but stays an input in case. */
struct overshoot {
  int function;
  struct target target;
};

extern struct scan {
  /* Part after part. The rest of each reference is in its part's hash. */
  LIST(struct target) in_code;
  /* Those of each part are in the order of their places, with the entries of tables last. */
  LIST(struct reference) in_data;
  LIST(struct overshoot) overshoots;
} found;

/* `salt` goes into the hash of code that cannot be decoded, and must differ for each version of the file. */
void scan_code(uint64_t salt);
void scan_data(void);

#endif
