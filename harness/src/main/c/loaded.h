/* Whether a fresh process would load the files that this one did. */
#ifndef RUNLINE_LOADED_H
#define RUNLINE_LOADED_H

#include <stdbool.h>
#include <stdint.h>

/* Records the executable, by the name it was started with, each library, and the folders that the loader searched.
 * False if the search depends on the working folder, or if a file has changed since `since_millis`, and so perhaps after
 * it was loaded. */
bool remember_files(const char *executable, int64_t since_millis);

/* False once any of those files has been replaced or written, or another of its name has come into those folders. */
bool files_unchanged(void);

#endif
