#include "tree.h"

#include <string.h>

static int lightest_orphan(const Tree *tree, int count) {
  int best = -1;
  for (int node = 0; node < count; node++)
    if (!tree->parent[node] && (best < 0 || tree->weight[node] < tree->weight[best]))
      best = node;
  return best;
}

void grow(Tree *tree, const unsigned char *text, size_t length) {
  memset(tree, 0, sizeof *tree);
  while (length--)
    tree->weight[*text++]++;
  for (int node = SYMBOLS; node < NODES; node++)
    for (int side = 0; side < 2; side++) {
      int child = lightest_orphan(tree, node);
      tree->child[node][side] = child;
      tree->parent[child] = node;
      tree->weight[node] += tree->weight[child];
    }
}

void encode(const Tree *tree, int node, Bits *out) {
  if (node == ROOT)
    return;
  encode(tree, tree->parent[node], out);
  put_bit(out, tree->child[tree->parent[node]][1] == node);
}

int decode(const Tree *tree, Bits *in) {
  int node = ROOT;
  while (node >= SYMBOLS)
    node = tree->child[node][get_bit(in)];
  return node;
}
