#include "loaded.h"

#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_ENTRIES = 1024 };

/* The loader tries these below each folder of its path. */
static const char *const SUBFOLDERS[] = {"glibc-hwcaps", "tls", "x86_64", "haswell", "avx512_1", "aarch64", "atomics"};

static struct entry {
  const char *path;
  bool is_folder;
  struct stat stat; /* all zero if there is no such file */
} *entries;
static int count;
static int64_t since;

static struct stat look(const char *path) {
  struct stat found;
  return stat(path, &found) == 0 ? found : (struct stat){0};
}

static bool is_recent(const struct stat *file) {
  return (int64_t)file->st_ctim.tv_sec * 1000 + file->st_ctim.tv_nsec / 1000000 >= since;
}

static bool holds(const char *folder, const char *name, bool only_recent) {
  char path[2 * PATH_MAX];
  struct stat link;
  snprintf(path, sizeof path, "%s/%s", folder, name);
  if (lstat(path, &link) != 0) return false;
  struct stat file = look(path);
  return !only_recent || is_recent(&link) || is_recent(&file);
}

static bool has_subfolder(const char *folder, bool only_recent) {
  for (size_t i = 0; i < sizeof SUBFOLDERS / sizeof *SUBFOLDERS; i++) {
    if (holds(folder, SUBFOLDERS[i], only_recent)) return true;
  }
  return false;
}

static bool has_new_library(const char *folder) {
  for (int i = 0; i < count; i++) {
    if (!entries[i].is_folder && holds(folder, basename(entries[i].path), true)) return true;
  }
  return has_subfolder(folder, true);
}

static bool remember(const char *path, bool is_folder) {
  for (int i = 0; i < count; i++) {
    if (strcmp(entries[i].path, path) == 0) return true;
  }
  /* A relative path means another file in another working folder. */
  if (count == MAX_ENTRIES || path[0] != '/') return false;
  entries[count] = (struct entry){strdup(path), is_folder, look(path)};
  /* What happens further down is not watched, except where only the system's packages are. */
  return entries[count++].path && (!is_folder || strncmp(path, "/usr/lib", 8) == 0 || !has_subfolder(path, false));
}

/* `owner` is the file whose folder $ORIGIN stands for. */
static bool remember_search_path(const char *list, const char *owner) {
  for (const char *start = list; start && *list; start = strpbrk(start, ":;"), start = start ? start + 1 : NULL) {
    int token = strncmp(start, "$ORIGIN", 7) == 0 ? 7 : strncmp(start, "${ORIGIN}", 9) == 0 ? 9 : 0;
    char folder[PATH_MAX];
    int length = snprintf(folder, sizeof folder, "%.*s%.*s", token ? (int)(basename(owner) - owner - 1) : 0, owner,
                          (int)strcspn(start + token, ":;"), start + token);
    if (length >= (int)sizeof folder || strchr(folder, '$') || !remember(folder, true)) return false;
  }
  return true;
}

static bool remember_own_paths(const struct link_map *object, const char *file) {
  ElfW(Addr) strings = 0;
  for (const ElfW(Dyn) *tag = object->l_ld; tag->d_tag != DT_NULL; tag++) {
    if (tag->d_tag == DT_STRTAB) strings = tag->d_un.d_ptr + (tag->d_un.d_ptr < object->l_addr ? object->l_addr : 0);
  }
  for (const ElfW(Dyn) *tag = object->l_ld; tag->d_tag != DT_NULL; tag++) {
    bool is_path = tag->d_tag == DT_RPATH || tag->d_tag == DT_RUNPATH;
    if (is_path && !remember_search_path((const char *)(strings + tag->d_un.d_val), file)) return false;
  }
  return true;
}

bool remember_files(const char *executable, int64_t since_millis) {
  char real[PATH_MAX];
  since = since_millis;
  entries = calloc(MAX_ENTRIES, sizeof *entries);
  bool known = entries && executable && realpath(executable, real) && remember(executable, false) &&
               remember("/etc/ld.so.cache", false) && remember("/etc/ld.so.preload", false) &&
               remember_search_path(getenv("LD_LIBRARY_PATH"), real) && remember_own_paths(_r_debug.r_map, real);
  for (const struct link_map *library = _r_debug.r_map->l_next; known && library; library = library->l_next) {
    /* The vDSO is no file. */
    if (strncmp(library->l_name, "linux-vdso", 10) == 0) continue;
    known = remember(library->l_name, false) && remember_own_paths(library, library->l_name);
  }
  return known && files_unchanged();
}

bool files_unchanged(void) {
  for (const struct entry *entry = entries; entry < entries + count; entry++) {
    struct stat now = look(entry->path);
    if (now.st_dev != entry->stat.st_dev || now.st_ino != entry->stat.st_ino) return false;
    if (entry->is_folder) {
      if (is_recent(&now) && has_new_library(entry->path)) return false;
    } else if (is_recent(&now) || now.st_ctim.tv_sec != entry->stat.st_ctim.tv_sec ||
               now.st_ctim.tv_nsec != entry->stat.st_ctim.tv_nsec) {
      return false;
    }
  }
  return true;
}
