/* A forked copy takes a page fault for each piece of code that it first runs, unless the code is in huge pages. */
#ifndef RUNLINE_HUGEPAGES_H
#define RUNLINE_HUGEPAGES_H

#include <stdbool.h>

/* Replaces the code, or else the constant data, of the program and its libraries by copies in huge pages. Where the
 * kernel gives none, nothing changes. */
void move_to_huge_pages(bool code);

#endif
