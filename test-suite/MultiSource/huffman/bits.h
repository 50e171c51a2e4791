#ifndef BITS_H
#define BITS_H

#include <stddef.h>

/* A position in a zeroed buffer, counted in bits. */
typedef struct {
  unsigned char *bytes;
  size_t at;
} Bits;

void put_bit(Bits *bits, int bit);
int get_bit(Bits *bits);

#endif
