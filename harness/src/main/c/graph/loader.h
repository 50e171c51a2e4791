/* What the kernel and the dynamic loader read of the file, and so what every process of it depends on. */
#ifndef RUNLINE_GRAPH_LOADER_H
#define RUNLINE_GRAPH_LOADER_H

#include "linked.h"

/* Of all but the addresses. */
uint64_t loader_hash(void);

/* Gives the code and data that the file can be entered by, in an order that is the same in every layout. */
void loader_for_each_entrance(void (*visit)(int64_t address));

#endif
