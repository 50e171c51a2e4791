/* observer SPAWNER files|functions
 *
 * Runs the spawner, and logs what its descendants read, run and look for. stdin is the spawner's control socket, on
 * which one byte says "ready", and stdout is the log.
 *
 * A seccomp filter stops the calls that matter, so it makes no difference how a program was linked or how it makes them.
 * ptrace takes those stops. seccomp's own notifications would not do: a signal makes a waiting call fail with EINTR.
 */
#include <stdio.h>

#ifdef __x86_64__

#include <errno.h>
#include <search.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

#include "breakpoints.h"
#include "protocol.h"
#include "syscalls.h"
#include "tracee.h"

static const long OPTIONS = PTRACE_O_TRACESECCOMP | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK | PTRACE_O_TRACECLONE |
                            PTRACE_O_TRACEEXEC | PTRACE_O_TRACESYSGOOD | PTRACE_O_EXITKILL;

static struct access_log test_log = {.fd = STDOUT_FILENO};
static pid_t spawner;
/* A tree of the ids of the processes that have given NOTICE_SERVER. */
static void *servers;

static int compare_ids(const void *left, const void *right) { return (int)((intptr_t)left - (intptr_t)right); }

static bool is_server(pid_t tid) { return tfind((void *)(intptr_t)tid, &servers, compare_ids); }

static void fail(const char *step) {
  fprintf(stderr, "%s: %s", step, strerror(errno));
  _exit(1);
}

static void start_spawner(const char *executable) {
  int traced[2];
  struct rlimit files;
  if (pipe(traced) != 0 || getrlimit(RLIMIT_NOFILE, &files) != 0 || (spawner = fork()) < 0) fail("fork");
  if (spawner == 0) {
    char text[32];
    close(traced[1]);
    if (read(traced[0], text, 1) != 1) _exit(1);
    if (!syscalls_filter()) fail("seccomp");
    snprintf(text, sizeof text, "%llu", (unsigned long long)files.rlim_cur);
    execl(executable, executable, text, (char *)NULL);
    fail(executable);
  }
  if (ptrace(PTRACE_SEIZE, spawner, 0, OPTIONS) != 0 || write(traced[1], "", 1) != 1) fail("ptrace");
  close(traced[0]);
  close(traced[1]);
  /* Each file with breakpoints takes a descriptor. */
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
}

/* Returns whether the thread is to be stopped again at the end of its call. */
static bool take_call(pid_t tid) {
  struct user_regs_struct registers;
  /* If this fails it was killed, and makes no call. */
  if (ptrace(PTRACE_GETREGS, tid, 0, &registers) != 0) return false;
  bool is_notice = registers.orig_rax == SYS_kill && registers.rdi == 0 && registers.rsi == 0;
  if (is_notice && registers.rdx == NOTICE_SERVER) {
    if (!tsearch((void *)(intptr_t)tid, &servers, compare_ids)) abort();
  } else if (!is_server(tid)) {
    return tid != spawner && syscalls_observe(&test_log, tid, &registers);
  } else if (is_notice && registers.rdx == NOTICE_REPORT) {
    breakpoints_report(&test_log);
    log_reason(&test_log, ACCESS_END, "");
    test_log.incomplete = false;
  }
  return false;
}

static void resume(pid_t tid, int event, int signal) {
  enum __ptrace_request how = PTRACE_CONT;
  long passed_on = 0;
  if (event == PTRACE_EVENT_SECCOMP) {
    if (take_call(tid)) how = PTRACE_SYSCALL;
  } else if (event == PTRACE_EVENT_EXEC && tid == spawner) {
    (void)send(STDIN_FILENO, "", 1, MSG_NOSIGNAL);
    close(STDIN_FILENO);
  } else if (event == PTRACE_EVENT_EXEC) {
    how = PTRACE_SYSCALL;
  } else if (event == PTRACE_EVENT_STOP) {
    /* Unless it is a new thread, job control has stopped it, and it must stay so. */
    if (signal != SIGTRAP) how = PTRACE_LISTEN;
  } else if (event != 0) {
    /* A new process or thread, which reports for itself. */
    if (is_server(tid)) breakpoints_inherit(&test_log, tid);
  } else if (signal == (SIGTRAP | 0x80)) {
    breakpoints_install(&test_log, tid);
  } else if (signal != SIGTRAP || !breakpoints_take(tid)) {
    /* A breakpoint that is hit while SIGTRAP is blocked or ignored, as in its handler, resets the signal's action. */
    if (signal == SIGTRAP && breakpoints_used()) log_reason(&test_log, ACCESS_DISTURBED, "it uses SIGTRAP, as breakpoints do");
    passed_on = signal;
  }
  ptrace(how, tid, 0, passed_on);
}

int main(int argc, char **argv) {
  if (argc != 3) return 1;
  if (strcmp(argv[2], "files") == 0) breakpoints_turn_off();
  start_spawner(argv[1]);
  for (;;) {
    int status;
    pid_t tid = tracee_wait(&status);
    if (tid < 0 || (tid == spawner && !WIFSTOPPED(status))) return 0;
    if (WIFSTOPPED(status)) {
      resume(tid, status >> 16, WSTOPSIG(status));
    } else {
      /* Its id may be used again. */
      tracee_forget_mappings();
      tdelete((void *)(intptr_t)tid, &servers, compare_ids);
    }
  }
}

#else

int main(void) {
  fputs("only x86-64 is supported", stderr);
  return 1;
}

#endif
