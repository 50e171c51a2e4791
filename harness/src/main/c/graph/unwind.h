/* Reads .eh_frame, which says how an exception passes through each function. lld keeps no relocations for it. */
#ifndef RUNLINE_GRAPH_UNWIND_H
#define RUNLINE_GRAPH_UNWIND_H

#include "linked.h"

/* One function's entry. */
struct frame {
  /* Of all but its addresses. */
  uint64_t hash;
  int start, size;
  /* The addresses of its table of handlers, and of the routine that reads that or of a pointer to it. Or 0. */
  int handlers, personality;
};

extern struct frames {
  struct frame *each;
  size_t count, capacity;
} frames;

void unwind_read(void);

#endif
