/* Small functions called across files: Huffman coding and decoding of texts with more and more skew. */
#include "tree.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef SMALL_PROBLEM_SIZE
#define LENGTH 1000
#else
#define LENGTH 200000
#endif

int main(void) {
  static unsigned char text[LENGTH];
  static Tree tree;
  unsigned seed = 7;
  for (int skew = 1; skew <= (LENGTH > 1000 ? 4 : 1); skew++) {
    for (size_t i = 0; i < LENGTH; i++) {
      unsigned symbol = 255;
      for (int draw = 0; draw < skew; draw++) {
        seed = seed * 69069 + 1;
        symbol &= seed >> 24;
      }
      text[i] = symbol;
    }
    grow(&tree, text, LENGTH);
    Bits out = {calloc(LENGTH, 2), 0}, in = out;
    for (size_t i = 0; i < LENGTH; i++)
      encode(&tree, text[i], &out);
    size_t wrong = 0;
    for (size_t i = 0; i < LENGTH; i++)
      wrong += decode(&tree, &in) != text[i];
    printf("skew %d: %zu bits, %zu symbols wrong\n", skew, out.at, wrong);
    free(out.bytes);
  }
  return 0;
}
