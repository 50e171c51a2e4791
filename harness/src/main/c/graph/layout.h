/* Divides the file into parts: first by its symbols, and the unnamed data then by the addresses that are referred to. */
#ifndef RUNLINE_GRAPH_LAYOUT_H
#define RUNLINE_GRAPH_LAYOUT_H

#include "linked.h"

enum kind {
  /* Has a breakpoint at its start. */
  KIND_FUNCTION,
  /* Has none, so that any test may have executed it. */
  KIND_OTHER_CODE,
  /* Data whose symbol gives its size. */
  KIND_OBJECT,
  /* Data up to the next address that something refers to, and so perhaps only a piece of an object. */
  KIND_UNSIZED,
  /* The same, where it reads as text. */
  KIND_STRING,
  /* A jump table or a table of exception handlers, which only its own function can reach. */
  KIND_TABLE,
  /* What matters to every process: a whole section, or what the loader reads. */
  KIND_ROOT,
};

/* A function or a piece of data: what is compared between two links. */
struct part {
  /* Of its name, its bytes and what it refers to. */
  uint64_t hash;
  /* A hash of its name; 0 if it has none. */
  int64_t name;
  int start, end;
  /* The symbol that names it, or -1. */
  int symbol;
  /* Of the parts that refer to it, the one with the lowest name, which is the same in every layout. Or -1. */
  int user;
  /* For code: how many of the stored references are its own. */
  int references;
  uint16_t section;
  uint8_t kind;
  /* Whether no other part has the name, so that a reference to it need not depend on its content. */
  bool is_unique;
};

/* By address. */
extern struct layout {
  struct part *each;
  size_t count, capacity;
} parts;

static inline bool is_code(const struct part *part) { return part->kind <= KIND_OTHER_CODE; }
static inline int index_of(const struct part *part) { return (int)(part - parts.each); }
static inline void mix_into(struct part *part, uint64_t value) { part->hash = mix(part->hash, value); }

void layout_divide_by_symbols(void);

/* The last part that starts at or below the address, or else the first. */
struct part *part_at(int address);

/* Unnamed data is to be divided at this address. */
void layout_mark(int address);

/* The start of the object or the piece of unnamed data that holds the address, by what is marked so far. */
int layout_start_of(int address);

/* Whether the unnamed data at the address is padding, or follows a place that is marked already. */
bool layout_is_spoken_for(int address);

/* To be called once, when all is marked. It moves the parts. */
void layout_divide_unnamed_data(void);

/* Whether it starts a constant that the compiler has marked with a label of its own. */
bool layout_is_labelled(const struct part *part);

/* Whether both symbols may be local to one source file. */
bool are_siblings(int one, int other);

#endif
