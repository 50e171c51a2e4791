/* Pointers to pointers, and much allocation: a search tree balanced by random priorities. */
#include <stdio.h>
#include <stdlib.h>

#ifdef SMALL_PROBLEM_SIZE
#define TOGGLES 500
#else
#define TOGGLES 60000
#endif

typedef struct Node {
  unsigned key, priority;
  struct Node *child[2];
} Node;

static unsigned next_random(void) {
  static unsigned state = 2463534242u;
  state ^= state << 13;
  state ^= state >> 17;
  return state ^= state << 5;
}

static void lift(Node **link, int side) {
  Node *parent = *link, *child = parent->child[side];
  parent->child[side] = child->child[!side];
  child->child[!side] = parent;
  *link = child;
}

static void drop(Node **link) {
  Node *node = *link;
  while (node->child[0] && node->child[1]) {
    int side = node->child[1]->priority > node->child[0]->priority;
    lift(link, side);
    link = &(*link)->child[!side];
  }
  *link = node->child[node->child[0] == NULL];
  free(node);
}

/* Adds the key, or removes it if it is there. */
static void toggle(Node **link, unsigned key) {
  Node *node = *link;
  if (!node) {
    *link = malloc(sizeof **link);
    **link = (Node){key, next_random(), {NULL, NULL}};
  } else if (node->key == key) {
    drop(link);
  } else {
    int side = key > node->key;
    toggle(&node->child[side], key);
    if (node->child[side] && node->child[side]->priority > node->priority)
      lift(link, side);
  }
}

static int walk(const Node *node, unsigned *count, unsigned *digest) {
  if (!node)
    return 0;
  int left = walk(node->child[0], count, digest);
  ++*count;
  *digest = *digest * 31 + node->key;
  int right = walk(node->child[1], count, digest);
  return 1 + (left > right ? left : right);
}

int main(void) {
  Node *root = NULL;
  for (int round = 1; round <= 4; round++) {
    for (int i = 0; i < TOGGLES; i++)
      toggle(&root, next_random() % 50000);
    unsigned count = 0, digest = 0;
    int height = walk(root, &count, &digest);
    printf("round %d: %u keys, height %d, digest %08x\n", round, count, height, digest);
  }
  while (root)
    drop(&root);
  return 0;
}
