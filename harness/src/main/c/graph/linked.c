#include "linked.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PAGE = 4096, MAX_ADDRESS = 1 << 30, LOOK_AHEAD = 32 };

/* These are full of addresses. What matters in them is read by loader.c and unwind.c. */
static const char LINKERS[] =
    ".@(?(i)got*|?(i)plt*|rel[ar].*|dyn@(sym|str|amic)|?(gnu.)hash|gnu.version*|eh_frame?(_hdr)|sframe"
    "|note.gnu.build-id|relro_padding)";
static const char ORDINARY[] = ".@(?(l)rodata|?(l)data|?(l)bss|@(data|bss).rel.ro|gcc_except_table)";

struct linked_file file;

static const uint8_t *bytes;
static size_t size;

static const void *range(uint64_t offset, uint64_t length) {
  require(offset <= size && length <= size - offset && length <= MAX_ADDRESS);
  return bytes + offset;
}

const void *section_content(const struct section *section) {
  return range(section->header->sh_offset, section->header->sh_size);
}

static bool is_loaded(const struct section *section) { return section->header->sh_flags & SHF_ALLOC; }

static bool is_kept(const struct section *section) { return section->header->sh_type == SHT_RELA && !is_loaded(section); }

static enum role find_role(const struct section *section) {
  if (!is_loaded(section) || section->start == section->end || fnmatch(LINKERS, section->name, FNM_EXTMATCH) == 0) {
    return ROLE_NONE;
  }
  if (section->header->sh_flags & SHF_EXECINSTR) return ROLE_CODE;
  return fnmatch(ORDINARY, section->name, FNM_EXTMATCH) == 0 ? ROLE_DATA : ROLE_WHOLE;
}

static struct symbols names_in(const Elf64_Shdr *table) {
  const char *names = range(table->sh_offset, table->sh_size);
  require(table->sh_size > 0 && names[table->sh_size - 1] == 0);
  return (struct symbols){.names = names, .names_size = table->sh_size};
}

static void read_sections(void) {
  const Elf64_Shdr *table = range(file.header->e_shoff, file.header->e_shnum * sizeof *table);
  require(file.header->e_shstrndx < file.header->e_shnum);
  struct symbols names = names_in(&table[file.header->e_shstrndx]);
  for (const Elf64_Shdr *header = table; header < table + file.header->e_shnum; header++) {
    struct section section = {.header = header, .name = symbols_text(&names, header->sh_name)};
    if (is_loaded(&section)) {
      if (header->sh_addr > MAX_ADDRESS || header->sh_size > MAX_ADDRESS - header->sh_addr) {
        unfit("it takes more than 1 GB of addresses");
      }
      section.start = (int)header->sh_addr;
      section.end = (int)(header->sh_addr + header->sh_size);
      file.end = MAX(file.end, section.end);
      if (header->sh_type != SHT_NOBITS) file.filled = MAX(file.filled, section.end);
    }
    section.role = find_role(&section);
    APPEND(file.sections, section);
  }
}

static struct symbols read_symbols(uint32_t type) {
  FOR_EACH(section, file.sections) {
    if (section->header->sh_type != type) continue;
    require(section->header->sh_link < file.sections.count);
    struct symbols symbols = names_in(file.sections.each[section->header->sh_link].header);
    symbols.each = section_content(section);
    symbols.count = section->header->sh_size / sizeof *symbols.each;
    symbols.name_hashes = allocate(symbols.count, sizeof *symbols.name_hashes);
    return symbols;
  }
  return (struct symbols){.names = "", .names_size = 1};
}

/* Whole pages are mapped, since copying a compiler would take a third of the time. */
static void load(int fd, const struct section *section) {
  const uint8_t *content = section_content(section);
  int first = (section->start + PAGE - 1) / PAGE * PAGE, last = section->end / PAGE * PAGE;
  off_t offset = (off_t)section->header->sh_offset + (first - section->start);
  if (first >= last || offset % PAGE != 0) {
    first = last = section->end;
  } else {
    require(mmap(file.memory + first, (size_t)(last - first), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_FIXED, fd,
                 offset) != MAP_FAILED);
  }
  memcpy(file.memory + section->start, content, (size_t)(first - section->start));
  memcpy(file.memory + last, content + (last - section->start), (size_t)(section->end - last));
}

void linked_open(const char *path) {
  int fd = open(path, O_RDONLY);
  struct stat status;
  if (fd < 0 || fstat(fd, &status) != 0) unfit("it cannot be read");
  size = (size_t)status.st_size;
  bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
  require(bytes != MAP_FAILED);
  file.header = range(0, sizeof *file.header);
  if (memcmp(file.header->e_ident, ELFMAG "\2", 5) != 0 || file.header->e_machine != EM_X86_64) {
    unfit("it is not for x86-64");
  }
  file.segments = range(file.header->e_phoff, file.header->e_phnum * sizeof *file.segments);
  read_sections();
  file.symbols = read_symbols(SHT_SYMTAB);
  file.dynamic_symbols = read_symbols(SHT_DYNSYM);
  bool has_relocations = false;
  FOR_EACH(section, file.sections) has_relocations |= is_kept(section) && role_of(section->header->sh_info) == ROLE_CODE;
  if (!has_relocations) unfit("it has no relocations for its code");
  file.memory = mmap(NULL, (size_t)file.end + LOOK_AHEAD, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (file.memory == MAP_FAILED) unfit("there is not enough memory to read it");
  FOR_EACH(section, file.sections) {
    if (is_loaded(section) && section->header->sh_type != SHT_NOBITS) load(fd, section);
  }
}

const struct section *section_named(const char *name) {
  FOR_EACH(section, file.sections) {
    if (strcmp(section->name, name) == 0) return section;
  }
  return NULL;
}

bool is_zero(int start, int end) {
  for (int at = start; at < MIN(end, file.filled); at++) {
    if (file.memory[at]) return false;
  }
  return true;
}

struct relocations relocations_in(const struct section *table) {
  size_t total = table ? table->header->sh_size / sizeof(Elf64_Rela) : 0;
  struct relocations all = {table ? section_content(table) : NULL, allocate(total + 1, sizeof *all.order), 0};
  for (size_t i = 0; i < total; i++) {
    if (ELF64_R_TYPE(all.table[i].r_info) == R_X86_64_NONE) continue;
    require(all.table[i].r_offset <= (uint64_t)file.end);
    all.order[all.count++] = all.table[i].r_offset << 32 | i;
  }
  sort_keys(all.order, all.count);
  all.order[all.count] = (uint64_t)INT_MAX << 32;
  return all;
}

struct relocations relocations_of(size_t index) {
  const struct section *found = NULL;
  FOR_EACH(section, file.sections) {
    if (!is_kept(section) || section->header->sh_info != index) continue;
    if (found) unfit("it has several tables of relocations for one section");
    found = section;
  }
  return relocations_in(found);
}

const char *symbols_text(const struct symbols *symbols, uint64_t offset) {
  require(offset < symbols->names_size);
  return symbols->names + offset;
}

uint64_t symbols_name_hash(const struct symbols *symbols, size_t index) {
  require(index < symbols->count);
  _Atomic uint64_t *hash = &symbols->name_hashes[index];
  if (!*hash) *hash = hash_text(symbols_text(symbols, symbols->each[index].st_name));
  return *hash;
}

bool is_label(size_t index) {
  const char *name = symbol_name(index);
  return !*name || starts_with(name, ".L") || starts_with(name, "GCC_except_table");
}
