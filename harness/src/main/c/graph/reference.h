/* What one address in the file's code or data means. */
#ifndef RUNLINE_GRAPH_REFERENCE_H
#define RUNLINE_GRAPH_REFERENCE_H

#include "layout.h"

enum use {
  /* A branch, or one load or store. */
  USE_DIRECT,
  /* A pointer, from which the program may go on. */
  USE_ADDRESS,
  /* Added to a register, in code that is not position-independent: table[i - 1000]. */
  USE_INDEXED,
  /* An entry that counts from the start of its table, or perhaps from itself. */
  USE_ENTRY,
};

struct target {
  int address;
  /* 0 if the address is in no part. */
  uint16_t section;
  uint8_t use;
  /* Whether the address is that of a symbol. Otherwise it is a sum, in which a compiler may have put an offset that leads
   * out of the object that it means. */
  bool exact;
};

struct reference {
  /* A hash of its type, and of the offset from the symbol or the name of an outside one. */
  uint64_t detail;
  struct target target;
  int place;
};

/* To be called first, after unwind_read. */
void reference_prepare(void);

/* The bytes that the linker filled in. */
int relocation_width(const Elf64_Rela *relocation);

static inline bool is_relative(const Elf64_Rela *relocation) {
  return ELF64_R_TYPE(relocation->r_info) == R_X86_64_PC32 || ELF64_R_TYPE(relocation->r_info) == R_X86_64_PLT32;
}

/* Its symbol plus its addend. */
static inline int64_t relocation_sum(const Elf64_Rela *relocation) {
  return (int64_t)(symbol_at(ELF64_R_SYM(relocation->r_info))->st_value + (uint64_t)relocation->r_addend);
}

/* `written` is the target by the file's bytes, and `meant` by the relocation; a patch makes them differ. */
struct reference reference_of(const Elf64_Rela *relocation, int64_t written, int64_t meant, enum use use);
struct reference reference_of_absolute(const Elf64_Rela *relocation, enum use use);

/* For one that has only a section to count from. */
struct reference reference_to(int place, size_t section, int64_t address, enum use use, uint64_t detail);

#endif
