/* Whether a copy of this process, stopped before main, is as good as a fresh one. */
#ifndef RUNLINE_FITNESS_H
#define RUNLINE_FITNESS_H

#include <stdbool.h>

/* False if start-up code left something that copies would share or lack: a thread, a child, an open file, shared
 * memory or a timer. */
bool fit_to_fork(void);

/* How often this process has read from any file, not counting this look; 0 where the kernel does not tell. */
long count_reads(void);

#endif
