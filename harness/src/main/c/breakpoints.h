/* Finds which functions a test executes, in files that were linked with --emit-relocs.
 *
 * The observer keeps a copy of such a file's code with a breakpoint at the start of each function (codecopy.h), and has
 * the test's processes map that in place of the file's. So starting a process copies nothing, however large the tool is.
 */
#ifndef RUNLINE_BREAKPOINTS_H
#define RUNLINE_BREAKPOINTS_H

#include "accesses.h"

/* From now on every file is followed as a whole. */
void breakpoints_turn_off(void);

/* Whether the file that the thread has open as `fd` has such a copy. */
bool breakpoints_wanted(pid_t tid, int fd);

/* For a thread at the end of the call that gave it new code: logs each file of code, and swaps in the copies. */
void breakpoints_install(struct access_log *log, pid_t tid);

/* For a server that forks: this test now has the copies that the server has. */
void breakpoints_inherit(struct access_log *log, pid_t server);

/* For a thread that got SIGTRAP. Returns whether a breakpoint of ours was the cause, and the thread can go on. */
bool breakpoints_take(pid_t tid);

/* Whether some process of this test has been given such a copy. */
bool breakpoints_used(void);

/* Whether the thread has some of a copy at these addresses. */
bool breakpoints_within(pid_t tid, uint64_t start, uint64_t size);

/* When no process of the test is left: logs its functions, and makes ready for the next test. */
void breakpoints_report(struct access_log *log);

#endif
