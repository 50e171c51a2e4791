#include "loader.h"

#include <stdlib.h>

/* The bytes of a section, and none if it is missing. */
struct table {
  const uint8_t *bytes;
  size_t size;
};

static struct table table_named(const char *name) {
  const struct section *section = section_named(name);
  return section ? (struct table){section_content(section), section->header->sh_size} : (struct table){0};
}

/* Null after the last. */
static const Elf64_Dyn *dynamic_entry(size_t index) {
  struct table table = table_named(".dynamic");
  const Elf64_Dyn *entries = (const Elf64_Dyn *)table.bytes;
  return index < table.size / sizeof *entries && entries[index].d_tag != DT_NULL ? &entries[index] : NULL;
}

static uint64_t dynamic_value(const Elf64_Dyn *entry) {
  switch (entry->d_tag) {
    case DT_NEEDED: case DT_SONAME: case DT_RPATH: case DT_RUNPATH: case DT_DEPAUDIT: case DT_AUDIT: case DT_AUXILIARY:
    case DT_FILTER:
      return hash_text(symbols_text(&file.dynamic_symbols, entry->d_un.d_val));
    case DT_FLAGS: case DT_FLAGS_1: return entry->d_un.d_val;
    default: return 0;
  }
}

/* A new import may fail to load, and a new export may take the place of another file's. */
static uint64_t hash_symbols(void) {
  struct table versions = table_named(".gnu.version");
  require(versions.size == 0 || versions.size >= 2 * file.dynamic_symbols.count);
  uint64_t sum = 0;
  for (size_t index = 0; index < file.dynamic_symbols.count; index++) {
    const Elf64_Sym *symbol = &file.dynamic_symbols.each[index];
    uint64_t hash = mix(symbols_name_hash(&file.dynamic_symbols, index), symbol->st_info | symbol->st_other << 8);
    if (versions.size > 0) hash = mix_bytes(hash, versions.bytes + 2 * index, 2);
    hash = mix(hash, symbol->st_shndx == SHN_UNDEF ? UINT64_MAX : is_function(symbol) ? 0 : symbol->st_size);
    bool is_number = ELF64_ST_TYPE(symbol->st_info) == STT_TLS || symbol->st_shndx >= file.sections.count;
    sum += mix(hash, is_number ? symbol->st_value : 0);
  }
  return sum;
}

/* The entries that name a version start with a hash of that name, and its number. */
static uint64_t hash_versions(void) {
  uint64_t hash = 0;
  struct table needed = table_named(".gnu.version_r"), defined = table_named(".gnu.version_d");
  for (size_t at = 0; at + sizeof(Elf64_Verneed) <= needed.size; at += sizeof(Elf64_Verneed)) {
    hash = mix_bytes(hash, needed.bytes + at, ((const Elf64_Verneed *)(needed.bytes + at))->vn_version == 1 ? 4 : 8);
  }
  for (size_t at = 0, step = 1; step > 0 && at + sizeof(Elf64_Verdef) <= defined.size; at += step) {
    hash = mix_bytes(hash, defined.bytes + at, offsetof(Elf64_Verdef, vd_aux));
    step = ((const Elf64_Verdef *)(defined.bytes + at))->vd_next;
  }
  return hash;
}

uint64_t loader_hash(void) {
  uint64_t hash = mix_bytes(0, file.header, offsetof(Elf64_Ehdr, e_entry));
  for (const Elf64_Phdr *segment = file.segments; segment < file.segments + file.header->e_phnum; segment++) {
    hash = mix(mix(hash, segment->p_type), segment->p_flags);
    if (segment->p_type == PT_GNU_STACK || segment->p_type == PT_TLS) hash = mix(mix(hash, segment->p_memsz), segment->p_align);
  }
  const Elf64_Dyn *entry;
  for (size_t i = 0; (entry = dynamic_entry(i)); i++) hash = mix(mix(hash, (uint64_t)entry->d_tag), dynamic_value(entry));
  return mix(mix(hash, hash_symbols()), hash_versions());
}

static int by_name(const void *left, const void *right) {
  size_t one = *(const size_t *)left, other = *(const size_t *)right;
  uint64_t a = symbols_name_hash(&file.dynamic_symbols, one), b = symbols_name_hash(&file.dynamic_symbols, other);
  return a != b ? (a > b) - (a < b) : (one > other) - (one < other);
}

void loader_for_each_entrance(void (*visit)(int64_t address)) {
  visit((int64_t)file.header->e_entry);
  const Elf64_Dyn *entry;
  for (size_t i = 0; (entry = dynamic_entry(i)); i++) {
    if (entry->d_tag == DT_INIT || entry->d_tag == DT_FINI) visit((int64_t)entry->d_un.d_ptr);
  }
  LIST(size_t) exported = {0};
  for (size_t index = 0; index < file.dynamic_symbols.count; index++) {
    const Elf64_Sym *symbol = &file.dynamic_symbols.each[index];
    if (ELF64_ST_TYPE(symbol->st_info) != STT_TLS && role_of(symbol->st_shndx) != ROLE_NONE &&
        section_holds(symbol->st_shndx, (int64_t)symbol->st_value)) {
      APPEND(exported, index);
    }
  }
  if (exported.count > 0) qsort(exported.each, exported.count, sizeof *exported.each, by_name);
  FOR_EACH(index, exported) visit((int64_t)file.dynamic_symbols.each[*index].st_value);
}
