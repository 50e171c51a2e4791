#include "machine.h"

#define BINARY(name, operator) \
  case OP_##name: \
    top--; \
    top[-1] = top[-1] operator top[0]; \
    break;

long execute(const Instruction *code) {
  long stack[64], *top = stack, variables[26] = {0}, steps = 0;
  for (const Instruction *next = code;; steps++) {
    Instruction now = *next++;
    switch (now.operation) {
      BINARY(add, +)
      BINARY(sub, -)
      BINARY(mul, *)
      BINARY(div, /)
      BINARY(mod, %)
      BINARY(less, <)
    case OP_push:
      *top++ = now.operand;
      break;
    case OP_load:
      *top++ = variables[now.operand];
      break;
    case OP_store:
      variables[now.operand] = *--top;
      break;
    case OP_jumpz:
      if (*--top)
        break;
      /* fall through */
    case OP_jump:
      next = code + now.operand;
      break;
    case OP_print:
      printf("%ld\n", *--top);
      break;
    default:
      return steps;
    }
  }
}
