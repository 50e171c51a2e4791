#include "server.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "children.h"
#include "counter.h"
#include "hugepages.h"

void notify_observer(enum notice notice) { syscall(SYS_kill, 0L, 0L, (long)notice); }

static void close_all(const int *fds, int count) {
  for (int i = 0; i < count; i++) {
    if (fds[i] >= 0) close(fds[i]);
  }
}

/* Returns true in the child, if the starter lets one return. */
static bool run(const int fds[MAX_DESCRIPTORS], struct request *request, starter start, const sigset_t *mask) {
  int connection = fds[0];
  for (int i = 0; i < 3; i++) request->stdio[i] = fds[i + 1];
  pid_t pid = -EPROTO;
  if (request_read(connection, request)) {
    int counter = request->header.count_instructions ? counter_start() : -1;
    int64_t start_nanos = monotonic_nanos();
    pid = start(request, mask);
    if (pid == 0) {
      close_all(fds, MAX_DESCRIPTORS);
      return true;
    }
    if (pid > 0) {
      children_track(pid, connection, counter, start_nanos);
    } else {
      counter_finish(counter);
    }
  }
  close_all(request->stdio, 3);
  if (pid < 0) reply_error(connection, -pid);
  request_free(request);
  return false;
}

/* Returns the socket to serve from now on: `fresh` in the copy, `control` in the original. */
static int branch(int control, int fresh) {
  if (fork() != 0) {
    close(fresh);
    return control;
  }
  notify_observer(NOTICE_SERVER);
  close(control);
  children_forget();
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  return fresh;
}

static void sweep_and_exit(void) {
  children_sweep();
  _exit(0);
}

const struct request *serve(int control, starter start) {
  static struct request request;
  sigset_t watched, original;
  sigemptyset(&watched);
  sigaddset(&watched, SIGCHLD);
  sigaddset(&watched, SIGTERM);
  sigprocmask(SIG_BLOCK, &watched, &original);
  int signals = signalfd(-1, &watched, SFD_CLOEXEC | SFD_NONBLOCK);
  if (signals < 0) _exit(1);
  prctl(PR_SET_CHILD_SUBREAPER, 1);

  for (;;) {
    struct pollfd events[] = {{control, POLLIN, 0}, {signals, POLLIN, 0}};
    if (poll(events, 2, -1) < 0) continue;
    struct signalfd_siginfo signal;
    if (events[1].revents && read(signals, &signal, sizeof signal) > 0) {
      if (signal.ssi_signo == SIGTERM) sweep_and_exit();
      children_reap();
    }
    if (!events[0].revents) continue;
    int fds[MAX_DESCRIPTORS];
    int kind = receive_message(control, fds);
    switch (kind) {
      case MESSAGE_RUN:
        if (!run(fds, &request, start, &original)) break;
        close(control);
        close(signals);
        children_forget();
        return &request;
      case MESSAGE_BRANCH:
        control = branch(control, fds[0]);
        break;
      case MESSAGE_SWEEP:
      case MESSAGE_REPORT: {
        children_reap();
        char found = children_exist();
        children_sweep();
        if (kind == MESSAGE_REPORT && !children_exist()) notify_observer(NOTICE_REPORT);
        (void)send(fds[0], &found, 1, MSG_NOSIGNAL);
        close(fds[0]);
        break;
      }
      case MESSAGE_HUGE_CODE:
      case MESSAGE_HUGE_DATA:
        move_to_huge_pages(kind == MESSAGE_HUGE_CODE);
        break;
      default:
        sweep_and_exit();
    }
  }
}
