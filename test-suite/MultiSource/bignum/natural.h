#ifndef NATURAL_H
#define NATURAL_H

#include <stdint.h>

enum { BASE = 1000000000 };

/* The least significant limb comes first, and a number never outgrows its limbs. */
typedef struct {
  int count;
  uint32_t limbs[];
} Natural;

Natural *natural(int count, uint32_t top);
void add(Natural *to, const Natural *more, int sign);
void multiply(Natural *n, uint32_t factor);

/* Returns whether anything is left. */
int divide(Natural *quotient, const Natural *n, uint32_t divisor);

/* In fixed point, with the top limb as the whole part. */
Natural *pi(int count);
Natural *e(int count);

#endif
