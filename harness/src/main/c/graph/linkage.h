/* Joins the parts by their references, and gives each a hash in which names or contents stand for addresses. */
#ifndef RUNLINE_GRAPH_LINKAGE_H
#define RUNLINE_GRAPH_LINKAGE_H

#include "layout.h"

/* Part i has the items from first[i] up to first[i + 1]. */
struct lists {
  int *first, *items;
};

/* By index. They go up to parts.count, which is the root: what every process depends on. */
extern struct linkage {
  /* Those that are known only by their content, which a part's hash takes in. */
  struct lists embedded;
  /* Those that running or reading a part may lead to, with no breakpoint on the way. */
  struct lists reached;
  /* Those that one of its references may really mean, as pairs of a first index and one after the last. */
  struct lists nearby;
  /* Whether its content is missing from the hash of one that leads to it, as in a cycle. */
  bool *apart;
} linkage;

void linkage_join(void);

#endif
