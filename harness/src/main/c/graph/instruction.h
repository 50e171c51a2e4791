/* Finds where an x86-64 instruction ends, and its operand that counts from there. Relocations alone do not tell: an
 * assembler leaves none for a call within one section, and an addend does not say how many bytes follow its field.
 */
#ifndef RUNLINE_GRAPH_INSTRUCTION_H
#define RUNLINE_GRAPH_INSTRUCTION_H

#include "linked.h"

/* All but the width are addresses. */
struct instruction {
  int opcode, end;
  /* The operand that counts from `end`, or -1. */
  int relative, relative_width;
  /* A displacement that is added to a register, or -1. */
  int displacement;
};

/* What follows each opcode. M: a ModRM operand; B and Z: that and an immediate of 1 and 4 bytes; F and G: the same, but
 * only for TEST. 1, 2, 3 and z: an immediate of that size, or of 4; v: of 4 or 8; a: an address. r and R: a branch's
 * distance of 1 and 4 bytes. p: a prefix; w: REX; e: another table; V: VEX or EVEX; x: invalid. */
static const char ONE_BYTE[] =
    "MMMM1zxxMMMM1zxe" "MMMM1zxxMMMM1zxx" "MMMM1zpxMMMM1zpx" "MMMM1zpxMMMM1zpx"
    "wwwwwwwwwwwwwwww" "................" "xxVMppppzZ1B...." "rrrrrrrrrrrrrrrr"
    "BZxBMMMMMMMMMMMM" "..........x....." "aaaa....1z......" "11111111vvvvvvvv"
    "BB2.VVBZ3.2..1x." "MMMMxxx.MMMMMMMM" "rrrr1111RRxr...." "p.pp..FG......MM";
static const char TWO_BYTES[] =
    "MMMMx.....x.xM.B" "MMMMMMMMMMMMMMMM" "MMMMxxxxMMMMMMMM" "......x.exexxxxx"
    "MMMMMMMMMMMMMMMM" "MMMMMMMMMMMMMMMM" "MMMMMMMMMMMMMMMM" "BBBBMMM.MMxxMMMM"
    "RRRRRRRRRRRRRRRR" "MMMMMMMMMMMMMMMM" "...MBMxx...MBMMM" "MMMMMMMMMMBMMMMM"
    "MMBMBBBM........" "MMMMMMMMMMMMMMMM" "MMMMMMMMMMMMMMMM" "MMMMMMMMMMMMMMMM";

static inline int vector_form(int table, int opcode) {
  if (table == 1) return TWO_BYTES[opcode] == 'B' || opcode == 0x77 ? TWO_BYTES[opcode] : 'M';
  return table == 2 || table == 5 || table == 6 ? 'M' : table == 3 ? 'B' : 'x';
}

static inline int after_operand(struct instruction *instruction, const uint8_t *code, int at) {
  int mode = code[at] >> 6, base = code[at] & 7;
  at++;
  if (mode == 3) return at;
  if (mode == 0 && base == 5) {
    instruction->relative = at;
    instruction->relative_width = 4;
    return at + 4;
  }
  if (base == 4) base = code[at++] & 7;
  if (mode == 2 || (mode == 0 && base == 5)) {
    instruction->displacement = at;
    return at + 4;
  }
  return at + mode;
}

/* Returns false if the bytes are no instruction. It is inline since a compiler has over ten million. */
static inline __attribute__((always_inline)) bool decode(struct instruction *instruction, int start) {
  enum { MAX_LENGTH = 15 };
  const uint8_t *code = file.memory;
  int at = start, word = 4, opcode = code[at++], form = ONE_BYTE[opcode];
  bool wide = false;
  while ((form == 'p' || form == 'w') && at - start < MAX_LENGTH) {
    if (opcode == 0x66) word = 2;
    wide = form == 'w' && (opcode & 8);
    opcode = code[at++];
    form = ONE_BYTE[opcode];
  }
  if (wide) word = 4;
  *instruction = (struct instruction){.opcode = at - 1, .relative = -1, .displacement = -1};
  if (form == 'e') {
    opcode = code[at++];
    form = TWO_BYTES[opcode];
    if (form == 'e') {
      form = opcode == 0x38 ? 'M' : 'B';
      at++;
    }
  } else if (form == 'V') {
    int table = opcode == 0xC5 ? 1 : code[at] & (opcode == 0xC4 ? 0x1F : 7);
    at += opcode == 0xC5 ? 1 : opcode == 0xC4 ? 2 : 3;
    form = vector_form(table, code[at++]);
  }
  switch (form) {
    case '.': break;
    case 'M': at = after_operand(instruction, code, at); break;
    case 'B': at = after_operand(instruction, code, at) + 1; break;
    case 'Z': at = after_operand(instruction, code, at) + word; break;
    case 'F': case 'G':
      at = after_operand(instruction, code, at) + (code[at] & 0x30 ? 0 : form == 'F' ? 1 : word);
      break;
    case '1': case '2': case '3': at += form - '0'; break;
    case 'z': at += word; break;
    case 'v': at += wide ? 8 : word; break;
    case 'a': at += 8; break;
    case 'r': case 'R':
      instruction->relative = at;
      instruction->relative_width = form == 'r' ? 1 : 4;
      at += instruction->relative_width;
      break;
    default: return false;
  }
  instruction->end = at;
  return true;
}

/* The address that the relative operand gives. */
static inline int64_t relative_target(const struct instruction *instruction) {
  const uint8_t *operand = file.memory + instruction->relative;
  return (int64_t)instruction->end + (instruction->relative_width == 1 ? (int8_t)*operand : int_at(operand));
}

/* Whether it computes its operand's address, and does not use what is there. */
static inline bool takes_address(int opcode) { return file.memory[opcode] == 0x8D; }

/* Whether it is one that linkers and assemblers put between functions. */
static inline bool is_filler(int opcode) {
  const uint8_t *code = file.memory + opcode;
  return (code[0] == 0xCC) | (code[0] == 0x90) | ((code[0] == 0x0F) & (code[1] == 0x1F));
}

/* Whether a function may end with it: a return, a jump, a trap, or a call that is not to return. */
static inline bool may_be_last(int opcode) {
  const uint8_t *code = file.memory + opcode;
  switch (code[0]) {
    case 0xC2: case 0xC3: case 0xE8: case 0xE9: case 0xEB: case 0xF4: return true;
    case 0xFF: return (code[1] & 0x38) == 0x20 || (code[1] & 0x38) == 0x10;
    case 0x0F: return code[1] == 0x0B || code[1] == 0xB9;
    default: return false;
  }
}

#endif
