#include "pattern.h"

static unsigned long skip_optional(const Pattern *pattern, unsigned long states) {
  for (unsigned long more; (more = states << 1 & pattern->optional & ~states);)
    states |= more;
  return states;
}

void scan(const Pattern *pattern, const char *text, void (*found)(void *context, long end), void *context) {
  unsigned long states = skip_optional(pattern, 1);
  for (long at = 0; text[at]; at++) {
    states = (states << 1 | (states & pattern->repeats)) & pattern->accepts[(unsigned char)text[at]];
    states = skip_optional(pattern, states | 1);
    if (states & pattern->last)
      found(context, at + 1);
  }
}
