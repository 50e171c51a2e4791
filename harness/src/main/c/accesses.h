/* The log of what one test did with files. The observer and the runner append to it, and so it is in order.
 * dev.runline.harness.process.Access reads it. */
#ifndef RUNLINE_ACCESSES_H
#define RUNLINE_ACCESSES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* In the order of Access.Kind, which describes them. */
enum access_kind {
  ACCESS_LOOK,
  ACCESS_READ,
  ACCESS_LIST,
  ACCESS_LOAD,
  ACCESS_STAND_IN,
  ACCESS_CREATE,
  ACCESS_OVERWRITE,
  ACCESS_MODIFY,
  ACCESS_REMOVE,
  ACCESS_FUNCTIONS,
  ACCESS_OUTSIDE,
  ACCESS_DISTURBED,
  ACCESS_END,
};

/* All zero if there is no such file. */
struct file_status {
  int64_t mode, size, changed_nanos, identity;
};

/* Followed by the text and then the addresses. */
struct access_header {
  int32_t kind, text_size;
  int64_t addresses;
  struct file_status status;
};

struct access_log {
  int fd;
  bool incomplete;
};

/* Of the link itself, if it is one. */
struct file_status file_status(const char *path);

void log_entry(struct access_log *log, enum access_kind kind, const char *text, struct file_status status,
               const uint32_t *addresses, size_t count);

/* For the kinds that have a reason in place of a path. */
void log_reason(struct access_log *log, enum access_kind kind, const char *reason);

/* Walks an absolute path as the kernel would for the thread `tid`. Logs each link on the way, and then the file that
 * it ends at or the first name that is missing. */
void log_path(struct access_log *log, enum access_kind kind, const char *path, bool follow, pid_t tid);

#endif
