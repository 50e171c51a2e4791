/* A switch in a hot loop: assembles a stack machine's program from stdin and runs it. */
#include "machine.h"

int main(void) {
  static Instruction code[MAX_CODE];
  if (!assemble(stdin, code))
    return 1;
  printf("%ld steps\n", execute(code));
  return 0;
}
