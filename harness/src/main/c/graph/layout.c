#include "layout.h"

#include <stdlib.h>

#include "instruction.h"

enum { BLOCK = 256 };

struct layout parts;

/* For each symbol: a hash of the name of its source file, and how many first strings of a source file come before it.
 * A library may have lost the files' names. */
static struct origin {
  uint64_t source;
  int first_strings;
} *origins;

/* Sets of addresses: where a part starts or is going to, those of them that something refers to, and the labels. */
static uint64_t *boundaries, *marked, *labelled;

/* To find a part quickly: the start of each, and for each block of addresses the part at its start. */
static int *starts, *blocks, last_block;

static struct search {
  int address, start;
} last_search = {.start = -1};

static int last_from(int index, int address) {
  while (starts[index + 1] <= address) index++;
  return index;
}

struct part *part_at(int address) {
  address = MAX(0, MIN(address, file.end));
  return &parts.each[last_from(blocks[MIN(address / BLOCK, last_block)], address)];
}

static void index_parts(void) {
  require(parts.count > 0);
  free(starts);
  starts = allocate(parts.count + 1, sizeof *starts);
  FOR_EACH(part, parts) starts[index_of(part)] = part->start;
  starts[parts.count] = INT32_MAX;
  for (int block = 0, index = 0; block <= last_block; block++) blocks[block] = index = last_from(index, block * BLOCK);
}

static struct part *add_part(enum kind kind, size_t section, int start, int end) {
  APPEND(parts, (struct part){.start = start, .end = end, .symbol = -1, .user = -1, .section = section, .kind = kind});
  return &parts.each[parts.count - 1];
}

/* Each has its address above its index. One more follows that is above every address. */
static uint64_t *symbols_by_address(void) {
  uint64_t *found = allocate(file.symbols.count + 1, sizeof *found), source = 0;
  size_t count = 0;
  int strings = 0;
  for (size_t index = 0; index < file.symbols.count; index++) {
    const Elf64_Sym *symbol = symbol_at(index);
    int type = ELF64_ST_TYPE(symbol->st_info);
    if (type == STT_FILE) source = symbol_hash(index);
    origins[index] = (struct origin){is_static(index) ? source : 0, strings};
    strings += strcmp(symbol_name(index), ".L.str") == 0;
    enum role role = role_of(symbol->st_shndx);
    bool fits = role == ROLE_CODE ? is_function(symbol) : role == ROLE_DATA && type != STT_SECTION;
    if (!fits || !section_holds(symbol->st_shndx, (int64_t)symbol->st_value)) continue;
    found[count++] = symbol->st_value << 32 | index;
    /* Now, while the names come in order. */
    symbol_hash(index);
  }
  sort_keys(found, count);
  found[count] = (uint64_t)INT32_MAX << 32;
  return found;
}

static int address_of(const uint64_t *sorted) { return (int)(*sorted >> 32); }

/* Among the names of one address, the same one wins in every layout. */
static bool is_better(size_t symbol, size_t other) {
  if (symbol_at(symbol)->st_size != symbol_at(other)->st_size) return symbol_at(symbol)->st_size > symbol_at(other)->st_size;
  return is_label(symbol) != is_label(other) ? is_label(other) : symbol_hash(symbol) < symbol_hash(other);
}

static int after_padding(int at, int limit) {
  struct instruction next;
  while (at < limit && decode(&next, at) && is_filler(next.opcode) && next.end <= limit) at = next.end;
  return at;
}

/* Without the padding. */
static int end_of_code(int start, int limit) {
  struct instruction next;
  int end = start;
  for (int at = start; at < limit && !is_zero(at, limit); at = next.end) {
    if (!decode(&next, at) || next.end > limit) return limit;
    if (!is_filler(next.opcode)) end = next.end;
  }
  return end;
}

static void add_gap(size_t section, int start, int end) {
  enum role role = role_of(section);
  if (role == ROLE_CODE) {
    start = after_padding(start, end);
    end = end_of_code(start, end);
  }
  if (start < end) add_part(role == ROLE_CODE ? KIND_OTHER_CODE : role == ROLE_DATA ? KIND_UNSIZED : KIND_ROOT, section, start, end);
}

/* Returns the first symbol beyond the section. */
static const uint64_t *divide(size_t index, const uint64_t *next) {
  const struct section *section = &file.sections.each[index];
  bool code = section->role == ROLE_CODE;
  int covered = section->start;
  while (address_of(next) < section->start) next++;
  while (address_of(next) < section->end) {
    int start = address_of(next);
    uint32_t best = (uint32_t)*next++;
    for (; address_of(next) == start; next++) best = is_better((uint32_t)*next, best) ? (uint32_t)*next : best;
    int end = start + (int)MIN(symbol_at(best)->st_size, (uint64_t)(section->end - start));
    if (!code && start < covered) {
      /* Inside another object, as the tail of a string may be. */
      covered = parts.each[parts.count - 1].end = MAX(covered, end);
    } else if (!code && end == start) {
      set_bit(boundaries, start);
      if (is_label(best)) set_bit(labelled, start);
    } else {
      add_gap(index, covered, start);
      if (end == start) end = end_of_code(start, MIN(address_of(next), section->end));
      add_part(code ? KIND_FUNCTION : KIND_OBJECT, index, start, end)->symbol = (int)best;
      covered = MAX(covered, end);
    }
  }
  add_gap(index, covered, section->end);
  return next;
}

/* Among the parts with a name that is not yet known to be their own. */
static void find_unique_names(void) {
  size_t mask = 1;
  while (mask < 2 * parts.count) mask = 2 * mask + 1;
  int *holders = allocate(mask + 1, sizeof *holders);
  FOR_EACH(part, parts) {
    if (!part->name || part->is_unique) continue;
    size_t slot = (size_t)part->name & mask;
    while (holders[slot] && parts.each[holders[slot] - 1].name != part->name) slot = (slot + 1) & mask;
    if (holders[slot]) {
      parts.each[holders[slot] - 1].is_unique = false;
    } else {
      holders[slot] = index_of(part) + 1;
      part->is_unique = true;
    }
  }
  free(holders);
}

/* The name of the source file is added only where it is needed, since a symbol table may have lost some. */
static void name_parts(void) {
  FOR_EACH(part, parts) {
    if (part->symbol >= 0 && !is_label(part->symbol)) part->name = (int64_t)symbol_hash(part->symbol);
  }
  find_unique_names();
  FOR_EACH(part, parts) {
    if (part->name && !part->is_unique) part->name = (int64_t)mix((uint64_t)part->name, origins[part->symbol].source);
  }
  find_unique_names();
}

void layout_divide_by_symbols(void) {
  origins = allocate(file.symbols.count, sizeof *origins);
  boundaries = allocate((size_t)file.end / 64 + 1, sizeof *boundaries);
  marked = allocate((size_t)file.end / 64 + 1, sizeof *marked);
  labelled = allocate((size_t)file.end / 64 + 1, sizeof *labelled);
  last_block = file.end / BLOCK;
  blocks = allocate((size_t)last_block + 1, sizeof *blocks);
  LIST(uint64_t) sections = {0};
  FOR_EACH(section, file.sections) {
    /* Zeroed thread-local variables take no addresses. */
    bool has_addresses = !(section->header->sh_flags & SHF_TLS) || section->header->sh_type != SHT_NOBITS;
    uint64_t index = (uint64_t)(section - file.sections.each);
    if (section->role != ROLE_NONE && has_addresses) APPEND(sections, (uint64_t)section->start << 32 | index);
  }
  sort_keys(sections.each, sections.count);
  const uint64_t *next = symbols_by_address();
  int end = 0;
  FOR_EACH(key, sections) {
    require(address_of(key) >= end);
    end = file.sections.each[(uint32_t)*key].end;
    next = divide((uint32_t)*key, next);
  }
  index_parts();
  name_parts();
}

void layout_mark(int address) {
  require(address >= 0 && address <= file.end);
  set_bit(boundaries, address);
  set_bit(marked, address);
  last_search.start = -1;
}

static int boundary_after(int address, int limit) {
  for (int at = address + 1; at < limit; at = (at / 64 + 1) * 64) {
    uint64_t rest = boundaries[at / 64] >> (at % 64);
    if (rest) return MIN(limit, at + __builtin_ctzll(rest));
  }
  return limit;
}

int layout_start_of(int address) {
  const struct part *part = part_at(address);
  if (part->kind != KIND_UNSIZED || address <= part->start) return part->start;
  /* A table may have a hundred thousand entries, and they are asked for in order. */
  bool goes_on = last_search.start >= part->start && last_search.address <= address;
  int floor = goes_on ? last_search.address : part->start, start = goes_on ? last_search.start : part->start;
  for (int at = address; at > floor; at = at / 64 * 64 - 1) {
    uint64_t rest = boundaries[at / 64] << (63 - at % 64);
    if (!rest) continue;
    start = MAX(start, at - __builtin_clzll(rest));
    break;
  }
  last_search = (struct search){address, start};
  return start;
}

bool layout_is_spoken_for(int address) {
  const struct part *gap = part_at(address);
  int start = layout_start_of(address);
  return start > gap->start || has_bit(marked, start) || is_zero(start, boundary_after(address, gap->end));
}

void layout_divide_unnamed_data(void) {
  struct layout whole = parts;
  parts = (struct layout){0};
  FOR_EACH(part, whole) {
    if (part->kind != KIND_UNSIZED) APPEND(parts, *part);
    for (int start = part->start; part->kind == KIND_UNSIZED && start < part->end;) {
      start = add_part(KIND_UNSIZED, part->section, start, boundary_after(start, part->end))->end;
    }
  }
  free(whole.each);
  index_parts();
}

bool layout_is_labelled(const struct part *part) { return has_bit(labelled, part->start); }

bool are_siblings(int one, int other) {
  return one >= 0 && other >= 0 && is_static(one) && is_static(other) && origins[one].source == origins[other].source &&
         abs(origins[one].first_strings - origins[other].first_strings) <= 1;
}
