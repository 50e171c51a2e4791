/* Which system calls stop for the observer, and what each says about a test's inputs. */
#ifndef RUNLINE_SYSCALLS_H
#define RUNLINE_SYSCALLS_H

#include <sys/user.h>

#include "accesses.h"

/* From now on, this process and its descendants stop at each call that is not known to be harmless. */
bool syscalls_filter(void);

/* Logs the call that the thread is about to make. Returns whether it maps code that is to get breakpoints. */
bool syscalls_observe(struct access_log *log, pid_t tid, const struct user_regs_struct *registers);

#endif
