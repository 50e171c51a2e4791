// Computed goto, setjmp and arrays of variable length, with and without the optimizer.
// RUN: clang -O2 -emit-llvm -c %s -o - | llc -march=c > %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s
// RUN: clang -O0 -g -emit-llvm -c %s -o - | llc -march=c > %t.c && sh %S/Inputs/run.sh %t.c | FileCheck %s

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

int interpret(const char *code) {
  static void *const actions[] = {&&add, &&twice, &&stop};
  static const int distances[] = {0, &&twice - &&add, &&stop - &&add};
  int value = 0;
  goto *actions[*code++ - '0'];
add:
  value++;
  goto *actions[*code++ - '0'];
twice:
  value *= 2;
  goto *(&&add + distances[*code++ - '0']);
stop:
  return value;
}

static jmp_buf buffer;
static void *volatile escaped;

__attribute__((noinline)) static void leave(int value) { longjmp(buffer, value); }

// Without reuse of the stack, these arrays would need 10 GB.
__attribute__((noinline)) static int arrays(int size) {
  volatile int total = 0;
  for (volatile int i = 0; i < 20000; i++) {
    char outer[i % 7 + 1];
    outer[0] = 1;
    escaped = outer;
    {
      char inner[size + i];
      escaped = inner;
      memset(inner, 2, 64);
      inner[size + i - 1] = 2;
    }
    if (!setjmp(buffer)) {
      char abandoned[i % 1000 ? 1 : 2 * size];
      escaped = abandoned;
      if (i % 2) leave(1);
    }
    total += outer[0];
  }
  return total;
}

int main(int count, char **words) {
  // CHECK: 9
  printf("%d\n", interpret("001102"));
  // CHECK-NEXT: 3 rounds, 41
  volatile int rounds = 0;
  int kept = count + 40;
  if (setjmp(buffer) < 3) {
    char scratch[100 * count];
    escaped = memset(scratch, 0, sizeof scratch);
    leave(++rounds);
  }
  printf("%d rounds, %d\n", rounds, kept);
  // CHECK-NEXT: 20000
  printf("%d\n", arrays(count * 500000));
}
