/* The x86-64 executable or library that is being read. It must have been linked with --emit-relocs. */
#ifndef RUNLINE_GRAPH_LINKED_H
#define RUNLINE_GRAPH_LINKED_H

#include <elf.h>

#include "support.h"

enum role {
  /* Not loaded, or made by the linker. */
  ROLE_NONE,
  ROLE_CODE,
  /* Holds objects that have nothing to do with each other. */
  ROLE_DATA,
  /* May be walked from end to end, as the list of constructors is. */
  ROLE_WHOLE,
};

struct section {
  const Elf64_Shdr *header;
  const char *name;
  /* Addresses, if it is loaded. */
  int start, end;
  enum role role;
};

struct symbols {
  const Elf64_Sym *each;
  size_t count;
  const char *names;
  size_t names_size;
  _Atomic uint64_t *name_hashes;
};

/* In the order of their places. */
struct relocations {
  const Elf64_Rela *table;
  /* Each has a place above its index in the table. One more follows that is above every address. */
  uint64_t *order;
  size_t count;
};

extern struct linked_file {
  const Elf64_Ehdr *header;
  const Elf64_Phdr *segments;
  LIST(struct section) sections;
  struct symbols symbols, dynamic_symbols;
  /* By address, up to `filled`, and with zeros after that for a decoder that looks ahead. Writes stay private. */
  uint8_t *memory;
  int filled;
  /* With the zeroed sections. */
  int end;
} file;

void linked_open(const char *path);

/* Null if there is none. */
const struct section *section_named(const char *name);
const void *section_content(const struct section *section);

/* Also for the indexes that stand for no section. */
static inline enum role role_of(size_t index) {
  return index < file.sections.count ? file.sections.each[index].role : ROLE_NONE;
}

static inline bool section_holds(size_t index, int64_t address) {
  return address >= file.sections.each[index].start && address < file.sections.each[index].end;
}

bool is_zero(int start, int end);

struct relocations relocations_in(const struct section *table);
/* Those that the linker has applied to the section of that index. */
struct relocations relocations_of(size_t index);

static inline const Elf64_Rela *relocation_at(const struct relocations *all, size_t index) {
  return &all->table[(uint32_t)all->order[index]];
}

const char *symbols_text(const struct symbols *symbols, uint64_t offset);
uint64_t symbols_name_hash(const struct symbols *symbols, size_t index);

static inline const Elf64_Sym *symbol_at(size_t index) {
  require(index < file.symbols.count);
  return &file.symbols.each[index];
}

static inline const char *symbol_name(size_t index) { return symbols_text(&file.symbols, symbol_at(index)->st_name); }
static inline uint64_t symbol_hash(size_t index) { return symbols_name_hash(&file.symbols, index); }

static inline bool is_function(const Elf64_Sym *symbol) {
  return ELF64_ST_TYPE(symbol->st_info) == STT_FUNC || ELF64_ST_TYPE(symbol->st_info) == STT_GNU_IFUNC;
}

/* Local to one source file, and not merely hidden. */
static inline bool is_static(size_t index) {
  return ELF64_ST_BIND(symbol_at(index)->st_info) == STB_LOCAL && ELF64_ST_VISIBILITY(symbol_at(index)->st_other) == 0;
}

/* Whether a compiler made up the name, with a number that changes as the source does. */
bool is_label(size_t index);

#endif
