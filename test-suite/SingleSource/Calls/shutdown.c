/* Start and end: constructors, exit handlers, exit() from a nested call, both streams, and a status other than 0. */
#include <stdio.h>
#include <stdlib.h>

static int stage;

__attribute__((constructor(200))) static void second(void) { stage = stage * 10 + 2; }
__attribute__((constructor(150))) static void first(void) { stage = stage * 10 + 1; }
__attribute__((destructor)) static void last(void) { puts("destructor"); }

static void early(void) { puts("registered first, run second"); }
static void late(void) { puts("registered second, run first"); }

static void leave(int depth) {
  if (depth == 0)
    exit(stage % 7);
  leave(depth - 1);
  puts("exit returned");
}

int main(void) {
  printf("constructors ran as %d\n", stage);
  fflush(stdout);
  fputs("a line on stderr\n", stderr);
  atexit(early);
  atexit(late);
  leave(5);
  return 0;
}
