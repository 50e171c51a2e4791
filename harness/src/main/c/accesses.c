#include "accesses.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_LOG_BYTES = 128 << 20 };

static int64_t nanos(struct timespec time) { return (int64_t)((uint64_t)time.tv_sec * 1000000000 + time.tv_nsec); }

struct file_status file_status(const char *path) {
  struct stat file;
  if (lstat(path, &file) != 0) return (struct file_status){0};
  uint64_t identity = (file.st_ino * 0x9E3779B97F4A7C15 + file.st_dev) * 0x9E3779B97F4A7C15 + nanos(file.st_mtim);
  return (struct file_status){file.st_mode, file.st_size, nanos(file.st_ctim), (int64_t)identity};
}

void log_entry(struct access_log *log, enum access_kind kind, const char *text, struct file_status status,
               const uint32_t *addresses, size_t count) {
  struct access_header header = {kind, (int32_t)strlen(text), (int64_t)count, status};
  struct iovec parts[] = {
      {&header, sizeof header}, {(char *)text, strlen(text)}, {(uint32_t *)addresses, count * sizeof *addresses}};
  size_t size = parts[0].iov_len + parts[1].iov_len + parts[2].iov_len;
  log->incomplete = log->incomplete || lseek(log->fd, 0, SEEK_END) > MAX_LOG_BYTES ||
                    writev(log->fd, parts, 3) != (ssize_t)size;
}

void log_reason(struct access_log *log, enum access_kind kind, const char *reason) {
  log_entry(log, kind, reason, (struct file_status){0}, NULL, 0);
}

/* What a process learns from /proc about itself is no input. */
static void log_file(struct access_log *log, enum access_kind kind, const char *path, struct file_status status,
                     const char *self) {
  size_t length = strlen(self);
  if (strncmp(path, self, length) != 0 || (path[length] && path[length] != '/')) {
    log_entry(log, kind, *path ? path : "/", status, NULL, 0);
  }
}

void log_path(struct access_log *log, enum access_kind kind, const char *path, bool follow, pid_t tid) {
  char self[32], walked[PATH_MAX] = "", rest[2 * PATH_MAX], target[2 * PATH_MAX];
  snprintf(self, sizeof self, "/proc/%d", tid);
  if (strlen(path) >= sizeof rest) goto too_long;
  strcpy(rest, path);
  int links = 0;
  for (char *name = rest + strspn(rest, "/"); *name; name += strspn(name, "/")) {
    size_t length = strcspn(name, "/"), parent = strlen(walked);
    char *after = name + length;
    if (length == 2 && name[0] == '.' && name[1] == '.' && parent > 0) {
      log_file(log, ACCESS_LOOK, walked, file_status(walked), self);
      *strrchr(walked, '/') = 0;
    } else if (length > 2 || strspn(name, ".") != length) {
      if (parent + length + 2 > sizeof walked) goto too_long;
      sprintf(walked + parent, "/%.*s", (int)length, name);
      if (strcmp(walked, "/proc/self") == 0 || strcmp(walked, "/proc/thread-self") == 0) strcpy(walked, self);
      struct file_status status = file_status(walked);
      if (S_ISLNK(status.mode) && (follow || *after)) {
        log_file(log, ACCESS_READ, walked, status, self);
        ssize_t size = readlink(walked, target, PATH_MAX);
        if (size <= 0 || ++links > MAX_LINKS) return;
        if (size + strlen(after) >= sizeof target) goto too_long;
        strcpy(target + size, after);
        walked[target[0] == '/' ? 0 : parent] = 0;
        after = strcpy(rest, target);
      } else if (!after[strspn(after, "/")]) {
        log_file(log, kind, walked, status, self);
        return;
      } else if (!S_ISDIR(status.mode)) {
        log_file(log, ACCESS_LOOK, walked, status, self);
        return;
      }
    }
    name = after;
  }
  log_file(log, kind, walked, file_status(*walked ? walked : "/"), self);
  return;
too_long:
  log_reason(log, ACCESS_OUTSIDE, "it used a path that is too long to follow");
}
