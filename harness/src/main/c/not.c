/* `not` for scripts that run under bash, which cannot tell a crash from `exit 139`. */
#include <errno.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv) {
  bool expect_crash = argc > 1 && strcmp(argv[1], "--crash") == 0;
  char **command = argv + 1 + expect_crash;
  if (!*command) return 1;
  if (expect_crash) {
    setenv("LLVM_DISABLE_CRASH_REPORT", "1", 0);
    setenv("LLVM_DISABLE_SYMBOLIZATION", "1", 0);
  }

  pid_t pid;
  int status, error = posix_spawnp(&pid, *command, NULL, NULL, command, environ);
  if (error) {
    fprintf(stderr, "error: unable to find `%s' in PATH: %s\n", *command, strerror(error));
    return 1;
  }
  while (waitpid(pid, &status, 0) < 0) {
    if (errno != EINTR) return 1;
  }

  if (WIFSIGNALED(status)) {
    fprintf(stderr, "error: %s\n", strsignal(WTERMSIG(status)));
    return !expect_crash;
  }
  /* A shell's way to say that it could not run a command, which is not the failure that a test expects. */
  if (WEXITSTATUS(status) == 126 || WEXITSTATUS(status) == 127) {
    fprintf(stderr, "error: %s\n", WEXITSTATUS(status) == 127 ? strerror(ENOENT) : "Program could not be executed");
    return 1;
  }
  return expect_crash || WEXITSTATUS(status) == 0;
}
