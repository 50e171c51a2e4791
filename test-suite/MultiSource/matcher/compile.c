#include "pattern.h"

#include <string.h>

/* Bit n stands for having matched the first n items. */
int compile(Pattern *pattern, const char *source) {
  memset(pattern, 0, sizeof *pattern);
  unsigned long bit = 1;
  for (; *source; source++) {
    if (strchr("*+?", *source)) {
      if (bit == 1)
        return 0;
      pattern->repeats |= *source == '?' ? 0 : bit;
      pattern->optional |= *source == '+' ? 0 : bit;
      continue;
    }
    bit <<= 1;
    for (int c = 0; c < 256; c++)
      if (*source == '.' || *source == c)
        pattern->accepts[c] |= bit;
  }
  pattern->last = bit;
  return bit > 1;
}
