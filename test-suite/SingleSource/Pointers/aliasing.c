/* Pointers that overlap, or seem not to: a wrong alias analysis or a careless vectorizer changes these sums. */
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#ifdef SMALL_PROBLEM_SIZE
#define ROUNDS 2
#else
#define ROUNDS 300
#endif

enum { N = 4096 };

typedef struct Link { struct Link *next; } Link;
typedef struct { unsigned value; Link link; } Item;

static void accumulate(unsigned *to, const unsigned *from, const unsigned *scale, int count) {
  for (int i = 0; i < count; i++)
    to[i] += from[i] * *scale;
}

static unsigned through_bytes(unsigned *word, unsigned char *byte) {
  *word = 0;
  *byte = 1;
  return *word != 0;
}

int main(void) {
  static unsigned cells[N];
  static Item items[N];
  for (int shift = -3; shift <= 3; shift++) {
    for (int i = 0; i < N; i++)
      cells[i] = i * 2 + 1;
    for (int round = 0; round < ROUNDS; round++) {
      accumulate(cells + 8 + shift, cells + 8, cells + 100, N - 16);
      memmove(cells + 4 + shift, cells + 4, 200 * sizeof *cells);
      cells[100] += round * 2;
    }
    Link *head = NULL;
    for (int i = 0; i < N; i++) {
      Item *item = &items[i * 77 % N];
      *item = (Item){cells[i], {head}};
      head = &item->link;
    }
    unsigned digest = through_bytes(cells, (unsigned char *)cells + 1);
    for (; head; head = head->next)
      digest = digest * 33 + ((Item *)((char *)head - offsetof(Item, link)))->value;
    printf("shift %2d: %08x\n", shift, digest);
  }
  return 0;
}
