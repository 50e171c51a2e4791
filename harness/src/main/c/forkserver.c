/* Preloaded into an unmodified tool: lets it load and run its static constructors, then forks once per command and
 * calls main in the copy. The runner passes the control socket as stdin, and waits for one byte that says "ready".
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "fitness.h"
#include "loaded.h"
#include "server.h"

#define EXPORTED __attribute__((visibility("default")))

typedef int (*main_function)(int, char **, char **);
typedef int (*start_function)(main_function, int, char **, void (*)(void), void (*)(void), void (*)(void), void *);

static const char PRELOAD[] = "LD_PRELOAD=", RUN_START[] = "RUNLINE_RUN_START=";

enum { MAX_VARIABLES = 4095 };

static main_function tool_main;
static int control = -1;
static bool watching, unfit;
static int64_t run_start_millis;

/* What a constructor changed in the environment or the folder would be lost in the copies. */
static struct {
  char *variables[MAX_VARIABLES + 1];
  char directory[PATH_MAX];
  long reads;
} initial;

EXPORTED char *getenv(const char *name) {
  /* These differ from test to test, so servers are started without them. */
  if (watching && (strcmp(name, "LIT_CURRENT_TESTCASE") == 0 || strcmp(name, "PWD") == 0)) unfit = true;
  size_t length = strlen(name);
  for (char **entry = environ; length > 0 && entry && *entry; entry++) {
    if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=') return *entry + length + 1;
  }
  return NULL;
}

/* Each copy has a folder of its own, which start-up code would not see. */
EXPORTED char *getcwd(char *buffer, size_t size) {
  if (watching) unfit = true;
  return ((char *(*)(char *, size_t))dlsym(RTLD_NEXT, "getcwd"))(buffer, size);
}

/* Runs before every other constructor (-z initfirst), so that none sees our variable or reads our socket. */
__attribute__((constructor)) static void hide(int argc, char **argv, char **envp) {
  (void)argc;
  (void)argv;
  size_t kept = 0;
  for (char **entry = envp; *entry; entry++) {
    if (strncmp(*entry, RUN_START, strlen(RUN_START)) == 0) {
      run_start_millis = atoll(*entry + strlen(RUN_START));
    } else if (strncmp(*entry, PRELOAD, strlen(PRELOAD)) != 0) {
      envp[kept++] = *entry;
    }
  }
  envp[kept] = NULL;
  /* An observer would take getcwd for the tool's own question. */
  if (kept > MAX_VARIABLES || readlink("/proc/self/cwd", initial.directory, sizeof initial.directory - 1) < 0) _exit(1);
  memcpy(initial.variables, envp, kept * sizeof *envp);
  control = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
  int null = open("/dev/null", O_RDONLY);
  dup2(null, STDIN_FILENO);
  close(null);
  initial.reads = count_reads();
  watching = true;
}

static pid_t fork_tool(const struct request *request, const sigset_t *mask) {
  if (!files_unchanged()) return -ESTALE;
  pid_t pid = fork();
  if (pid != 0) return pid < 0 ? -errno : pid;
  int error = request_apply(request);
  if (error) {
    dprintf(STDERR_FILENO, "%s: cannot start in %s: %s\n", request->argv[0], request->directory, strerror(error));
    abort();
  }
  sigprocmask(SIG_SETMASK, mask, NULL);
  return 0;
}

static bool surroundings_unchanged(void) {
  char directory[PATH_MAX];
  size_t i = 0;
  while (environ && environ[i] && environ[i] == initial.variables[i]) i++;
  return environ && !environ[i] && !initial.variables[i] && getcwd(directory, sizeof directory) &&
         strcmp(directory, initial.directory) == 0;
}

static int serve_before_main(int argc, char **argv, char **envp) {
  (void)argc;
  (void)argv;
  (void)envp;
  /* The runner sees what a constructor printed, and then does without this server. */
  fflush(NULL);
  watching = false;
  notify_observer(NOTICE_SERVER);
  /* A file that start-up code has read may say something else to a later command. */
  if (unfit || count_reads() != initial.reads || !surroundings_unchanged() || !fit_to_fork() ||
      !remember_files((const char *)getauxval(AT_EXECFN), run_start_millis)) {
    _exit(1);
  }
  if (send(control, "", 1, MSG_NOSIGNAL) != 1) _exit(1);

  const struct request *request = serve(control, fork_tool);
  environ = request->envp;
  errno = 0;
  return tool_main((int)request->header.arguments, request->argv, request->envp);
}

EXPORTED int __libc_start_main(main_function entry, int argc, char **argv, void (*init)(void), void (*fini)(void),
                               void (*loader_fini)(void), void *stack_end) {
  tool_main = entry;
  start_function start = (start_function)dlsym(RTLD_NEXT, "__libc_start_main");
  return start(serve_before_main, argc, argv, init, fini, loader_fini, stack_end);
}
