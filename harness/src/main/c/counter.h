/* The hardware's count of a command's instructions. */
#ifndef RUNLINE_COUNTER_H
#define RUNLINE_COUNTER_H

#include <stdint.h>

/* Opens a counter that the next child inherits and starts at its exec. Returns -1 where the machine has none. */
int counter_start(void);

/* Closes the counter and returns its count, or -1 if it has no true one. */
int64_t counter_finish(int counter);

#endif
