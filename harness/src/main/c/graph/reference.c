#include "reference.h"

#include "unwind.h"

/* The addresses of the file's own symbols that the loader looks up, and may find in another file first. */
static uint64_t *interposable;

/* A function that must never be called may have no code at all. It has the address of whichever function follows it in
 * one layout, and so a reference to it is known only by its name. These are their addresses, and their symbols. */
static uint64_t *empty_addresses;
static LIST(int) empty_functions;

static LIST(const struct section *) stubs;

static bool has_address(const uint64_t *addresses, int64_t address) {
  return address >= 0 && address <= file.end && has_bit(addresses, (int)address);
}

/* A symbol with no size is not enough to tell, since functions in assembly often have none. */
static bool is_empty(const Elf64_Sym *symbol) {
  return is_function(symbol) && symbol->st_size == 0 && role_of(symbol->st_shndx) == ROLE_CODE &&
         has_address(empty_addresses, (int64_t)symbol->st_value);
}

static void find_interposable(const struct section *table) {
  const Elf64_Rela *relocations = section_content(table);
  for (size_t i = 0; i < table->header->sh_size / sizeof *relocations; i++) {
    size_t index = ELF64_R_SYM(relocations[i].r_info);
    if (index == 0) continue;
    require(index < file.dynamic_symbols.count);
    const Elf64_Sym *symbol = &file.dynamic_symbols.each[index];
    if (symbol->st_shndx != SHN_UNDEF && symbol->st_value <= (uint64_t)file.end) set_bit(interposable, (int)symbol->st_value);
  }
}

void reference_prepare(void) {
  interposable = allocate((size_t)file.end / 64 + 1, sizeof *interposable);
  empty_addresses = allocate((size_t)file.end / 64 + 1, sizeof *empty_addresses);
  FOR_EACH(section, file.sections) {
    if (section->header->sh_type == SHT_RELA && (section->header->sh_flags & SHF_ALLOC)) find_interposable(section);
    if (starts_with(section->name, ".plt") || starts_with(section->name, ".iplt")) APPEND(stubs, section);
  }
  FOR_EACH(frame, frames) {
    if (frame->size == 0 && frame->start > 0 && frame->start <= file.end) set_bit(empty_addresses, frame->start);
  }
  for (size_t index = 0; index < file.symbols.count; index++) {
    if (is_empty(symbol_at(index))) APPEND(empty_functions, (int)index);
  }
}

/* The one that a reference without a symbol means, or -1. Such a reference stays in its source file. */
static int empty_function_meant(int place, int64_t address) {
  if (!has_address(empty_addresses, address)) return -1;
  int referrer = part_at(place)->symbol, there = part_at((int)address)->symbol;
  if (there >= 0 && !is_empty(symbol_at(there)) && are_siblings(referrer, there)) return -1;
  FOR_EACH(symbol, empty_functions) {
    if ((int64_t)symbol_at(*symbol)->st_value == address && are_siblings(referrer, *symbol)) return *symbol;
  }
  return -1;
}

int relocation_width(const Elf64_Rela *relocation) {
  switch (ELF64_R_TYPE(relocation->r_info)) {
    case R_X86_64_PC32: case R_X86_64_PLT32: case R_X86_64_32: case R_X86_64_32S: case R_X86_64_GOTPCREL:
    case R_X86_64_GOTPCRELX: case R_X86_64_REX_GOTPCRELX: case R_X86_64_GOTPC32: case R_X86_64_SIZE32:
    case R_X86_64_TLSGD: case R_X86_64_TLSLD: case R_X86_64_DTPOFF32: case R_X86_64_GOTTPOFF: case R_X86_64_TPOFF32:
    case R_X86_64_GOTPC32_TLSDESC:
      return 4;
    case R_X86_64_64: case R_X86_64_DTPOFF64: case R_X86_64_TPOFF64: case R_X86_64_SIZE64: return 8;
    case R_X86_64_TLSDESC_CALL: return 0;
    default: unfit("it has relocations of type %d", (int)ELF64_R_TYPE(relocation->r_info));
  }
}

static bool is_divided(size_t section) { return role_of(section) == ROLE_CODE || role_of(section) == ROLE_DATA; }

static bool is_stub(int64_t address) {
  FOR_EACH(stub, stubs) {
    if (address >= (*stub)->start && address < (*stub)->end) return true;
  }
  return false;
}

static struct reference to_no_part(int place, enum use use, uint64_t detail) {
  return (struct reference){detail, {0, 0, use, true}, place};
}

struct reference reference_to(int place, size_t index, int64_t address, enum use use, uint64_t detail) {
  require(index < file.sections.count);
  const struct section *section = &file.sections.each[index];
  if (!is_divided(index)) {
    return to_no_part(place, use, mix(mix(detail, hash_text(section->name)), (uint64_t)(address - section->start)));
  }
  /* An entry may name the end of the last function. */
  int inside = (int)MAX(section->start, MIN(address, section->end - (section->role != ROLE_CODE)));
  return (struct reference){mix(detail, (uint64_t)(address - inside)), {inside, index, use, false}, place};
}

struct reference reference_of(const Elf64_Rela *relocation, int64_t written, int64_t meant, enum use use) {
  int place = (int)relocation->r_offset, type = ELF64_R_TYPE(relocation->r_info);
  const Elf64_Sym *symbol = symbol_at(ELF64_R_SYM(relocation->r_info));
  size_t section = symbol->st_shndx;
  int64_t value = (int64_t)symbol->st_value;
  if (ELF64_ST_TYPE(symbol->st_info) == STT_SECTION) {
    int empty = role_of(section) == ROLE_CODE ? empty_function_meant(place, written) : -1;
    return empty >= 0 ? to_no_part(place, use, mix(type, symbol_hash(empty))) : reference_to(place, section, written, use, type);
  }
  uint64_t detail = mix(type, (uint64_t)relocation->r_addend);
  /* A symbol of an empty section, such as __TMC_END__, merely shares its address with whatever follows. */
  if (role_of(section) != ROLE_NONE && has_address(interposable, value)) detail = mix(detail, 1);
  if (section != SHN_UNDEF && written != meant && !is_stub(written)) detail = mix(detail, (uint64_t)written);
  if (is_divided(section) && section_holds(section, value) && !is_empty(symbol)) {
    return (struct reference){detail, {(int)value, section, use, true}, place};
  }
  /* An absolute symbol is a constant, and an offset in a whole section stays while that section does. */
  if (section < file.sections.count && ELF64_ST_TYPE(symbol->st_info) != STT_TLS) {
    value = role_of(section) == ROLE_WHOLE ? value - file.sections.each[section].start : 0;
  }
  return to_no_part(place, use, mix(mix(detail, symbol_hash(ELF64_R_SYM(relocation->r_info))), (uint64_t)value));
}

struct reference reference_of_absolute(const Elf64_Rela *relocation, enum use use) {
  const uint8_t *field = file.memory + relocation->r_offset;
  int type = ELF64_R_TYPE(relocation->r_info);
  int64_t sum = relocation_sum(relocation);
  int64_t written = type == R_X86_64_64 ? long_at(field) : type == R_X86_64_32 || type == R_X86_64_32S ? int_at(field) : 0;
  /* What the loader fills in, the linker may leave as zero. */
  return reference_of(relocation, written == 0 ? sum : written, sum, use);
}
