// The C library calls back into code that the JIT made.
// RUN: %llvmgcc -O1 -c %s -o - | lli | FileCheck %s

#include <stdio.h>
#include <stdlib.h>

static int descending(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }

int main(void) {
  int numbers[] = {4, 9, 1, 6};
  qsort(numbers, 4, sizeof *numbers, descending);
  // CHECK: 9 6 4 1
  printf("%d %d %d %d\n", numbers[0], numbers[1], numbers[2], numbers[3]);
}
