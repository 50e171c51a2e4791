/* One command to run, as read from the runner. */
#ifndef RUNLINE_REQUEST_H
#define RUNLINE_REQUEST_H

#include <stdbool.h>

#include "protocol.h"

struct request {
  struct request_header header;
  int stdio[3];
  char *executable; /* also the start of the block that holds all strings */
  char *directory;
  char **argv; /* also the start of the block that holds envp */
  char **envp;
};

/* Receives a message. Returns its kind, or 0 when the other side has gone. Unused slots of `fds` are -1. */
int receive_message(int socket, int fds[MAX_DESCRIPTORS]);

bool request_read(int connection, struct request *request);
void request_free(struct request *request);

/* Gives the calling process the request's descriptors, folder, group and limits. Returns 0 or an errno.
 * It writes no memory but its stack, so it may run after vfork. */
int request_apply(const struct request *request);

#endif
