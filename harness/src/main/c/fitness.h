/* Whether a copy of this process, stopped before main, is as good as a fresh one. */
#ifndef RUNLINE_FITNESS_H
#define RUNLINE_FITNESS_H

#include <stdbool.h>

/* False if start-up code left something that copies would share or lack: a thread, a child, an open file, shared
 * memory or a timer. */
bool fit_to_fork(void);

/* Records the identity of the executable, by the name it was started with, and of each loaded library. */
bool remember_files(const char *executable);

/* False once any of those files has been replaced or written. */
bool files_unchanged(void);

#endif
