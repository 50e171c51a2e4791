/* Tells what kind of thing each piece of unnamed data is, by its bytes and its pointers. */
#ifndef RUNLINE_GRAPH_CLASSIFY_H
#define RUNLINE_GRAPH_CLASSIFY_H

#include "layout.h"

/* When the parts are final. Some become tables and strings. */
void classify_parts(void);

bool has_pointers(const struct part *part);
bool is_virtual_table(const struct part *part);

/* Where the string that starts with the part would end, were its characters so wide; or its start, if there is none. */
int end_as_string(const struct part *part, int width);

/* These two need the parts' users. */
bool is_padding(const struct part *part);
/* Whether it cannot be what a pointer to a neighbour means. Such tables are only ever used through their own addresses. */
bool is_never_meant_by_another(const struct part *part);

#endif
