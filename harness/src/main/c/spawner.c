/* Starts commands for the runner, which is its stdin. The argument is their limit on open files.
 *
 * A JVM is a poor parent: it cannot tell a signal from an exit status, adopt orphans or clean up after kill -9, and a
 * child's peak memory would start from the JVM's.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server.h"

static pid_t spawn(const struct request *request, const sigset_t *mask) {
  static volatile int error;
  error = 0;
  pid_t pid = vfork();
  if (pid == 0) {
    error = request_apply(request);
    if (error == 0) {
      sigprocmask(SIG_SETMASK, mask, NULL);
      execve(request->executable, request->argv, request->envp);
      error = errno;
    }
    _exit(127);
  }
  if (pid < 0) return -errno;
  return error ? -error : pid;
}

/* With autogroups, the kernel gives each session an equal share, and niceness counts only inside one. */
static void make_session_as_nice(void) {
  int niceness = getpriority(PRIO_PROCESS, 0);
  int group = niceness > 0 ? open("/proc/self/autogroup", O_WRONLY) : -1;
  if (group < 0) return;
  /* The whole machine is allowed ten such changes a second. */
  for (int tries = 0; dprintf(group, "%d", niceness) < 0 && errno == EAGAIN && tries < 5; tries++) usleep(100000);
  close(group);
}

int main(int argc, char **argv) {
  struct rlimit files;
  if (argc != 2 || getrlimit(RLIMIT_NOFILE, &files) != 0) return 1;
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){strtoull(argv[1], NULL, 10), files.rlim_max});
  int control = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
  if (control < 0) return 1;
  /* Whatever else the runner had open must not reach the tests, nor be held open here. */
  for (int fd = 3; fd < 1024; fd++) {
    if (fd != control) close(fd);
  }
  int null = open("/dev/null", O_RDWR);
  for (int fd = 0; fd < 3; fd++) dup2(null, fd);
  close(null);
  /* Ctrl-C is for the runner, which then ends the tests in good order. */
  if (setsid() > 0) make_session_as_nice();
  serve(control, spawn);
  return 1;
}
