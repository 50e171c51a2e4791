#ifndef MACHINE_H
#define MACHINE_H

#include <stdio.h>

#define OPERATIONS(X) \
  X(push) X(load) X(store) X(add) X(sub) X(mul) X(div) X(mod) X(less) X(jump) X(jumpz) X(print) X(halt)

#define AS_CONSTANT(name) OP_##name,
typedef enum { OPERATIONS(AS_CONSTANT) OPERATION_COUNT } Operation;

typedef struct {
  Operation operation;
  long operand;
} Instruction;

enum { MAX_CODE = 256 };

/* Returns whether the text was a program. */
int assemble(FILE *text, Instruction *code);

/* Returns the number of instructions executed. */
long execute(const Instruction *code);

#endif
