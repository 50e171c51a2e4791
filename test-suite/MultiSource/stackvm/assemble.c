#include "machine.h"

#include <string.h>

#define AS_STRING(name) #name,
static const char *const names[] = {OPERATIONS(AS_STRING)};

int assemble(FILE *text, Instruction *code) {
  long labels[26] = {0};
  int count = 0;
  for (char word[16]; count < MAX_CODE && fscanf(text, "%15s", word) == 1;) {
    if (word[1] == ':') {
      labels[word[0] - 'a'] = count;
      continue;
    }
    Instruction next = {0, 0};
    while (next.operation < OPERATION_COUNT && strcmp(names[next.operation], word) != 0)
      next.operation++;
    switch (next.operation) {
    case OPERATION_COUNT:
      fprintf(stderr, "unknown operation %s\n", word);
      return 0;
    case OP_push:
      if (fscanf(text, "%ld", &next.operand) != 1)
        return 0;
      break;
    case OP_load:
    case OP_store:
    case OP_jump:
    case OP_jumpz:
      if (fscanf(text, "%15s", word) != 1)
        return 0;
      next.operand = word[0] - 'a';
      break;
    default:
      break;
    }
    code[count++] = next;
  }
  for (int i = 0; i < count; i++)
    if (code[i].operation == OP_jump || code[i].operation == OP_jumpz)
      code[i].operand = labels[code[i].operand];
  return count > 0;
}
