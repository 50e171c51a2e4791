#ifndef TREE_H
#define TREE_H

#include "bits.h"

enum { SYMBOLS = 256, NODES = 2 * SYMBOLS - 1, ROOT = NODES - 1 };

/* The first SYMBOLS nodes are the leaves. */
typedef struct {
  size_t weight[NODES];
  int parent[NODES], child[NODES][2];
} Tree;

void grow(Tree *tree, const unsigned char *text, size_t length);
void encode(const Tree *tree, int node, Bits *out);
int decode(const Tree *tree, Bits *in);

#endif
