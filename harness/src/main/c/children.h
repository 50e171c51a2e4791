/* The processes that a server has started or adopted. */
#ifndef RUNLINE_CHILDREN_H
#define RUNLINE_CHILDREN_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

int64_t monotonic_nanos(void);

/* Remembers to reply on `connection` when `pid` ends. `counter` is an instruction counter, or -1. */
void children_track(pid_t pid, int connection, int counter, int64_t start_nanos);

/* Replies for every child that has ended. */
void children_reap(void);

/* Kills every descendant and waits for it. */
void children_sweep(void);

/* In a forked copy: drops what belongs to the parent's children. */
void children_forget(void);

bool children_exist(void);

/* Tells the runner that its command did not start, and closes the connection. */
void reply_error(int connection, int error);

#endif
