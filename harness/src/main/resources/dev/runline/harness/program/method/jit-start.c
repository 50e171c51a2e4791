/* Linked into each program that lli runs. It notes when code generation ended, and gives the program what an
 * executable has: its own name, default signal handling, a memory limit, and exit handlers that run on exit().
 *
 * The C library is reached through dlsym, since a program may define any of these names for itself. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <time.h>

#define LIBC(result, name, ...) ((result(*)(__VA_ARGS__))dlsym((void *)0, #name))

static char *name;
static void *(*emulated_address)(void *);

static char *take_variable(const char *variable) {
  char *value = LIBC(char *, getenv, const char *)(variable);
  LIBC(int, unsetenv, const char *)(variable);
  return value;
}

static long long number(const char *text) { return text ? LIBC(long long, atoll, const char *)(text) : 0; }

/* The limit is on top of what LLVM has mapped. */
static void limit_memory(long long bytes) {
  char pages[64] = {0};
  int file = LIBC(int, open, const char *, int, ...)("/proc/self/statm", O_RDONLY);
  LIBC(long, read, int, void *, unsigned long)(file, pages, sizeof pages - 1);
  LIBC(int, close, int)(file);
  struct rlimit limit;
  limit.rlim_cur = limit.rlim_max = bytes + number(pages) * LIBC(int, getpagesize, void)();
  LIBC(int, setrlimit, int, struct rlimit *)(RLIMIT_AS, &limit);
}

static long long nanoseconds(struct timeval time) { return time.tv_sec * 1000000000LL + time.tv_usec * 1000LL; }

static void write_mark(const char *path) {
  int file = LIBC(int, open, const char *, int, ...)(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  struct timespec now;
  struct rusage used;
  LIBC(int, getrusage, int, struct rusage *)(RUSAGE_SELF, &used);
  LIBC(int, clock_gettime, clockid_t, struct timespec *)(CLOCK_MONOTONIC, &now);
  long long mark[] = {now.tv_sec * 1000000000LL + now.tv_nsec, nanoseconds(used.ru_utime), nanoseconds(used.ru_stime)};
  LIBC(long, write, int, const void *, unsigned long)(file, mark, sizeof mark);
  LIBC(int, close, int)(file);
}

/* ORC compiles the whole module before it runs the first constructor, and this is the first. */
__attribute__((constructor(0))) static void code_is_ready(void) {
  for (int signal = 1; signal < 32; signal++)
    LIBC(void *, signal, int, void (*)(int))(signal, SIG_DFL);
  emulated_address = LIBC(void *, __emutls_get_address, void *);
  name = take_variable("RUNLINE_JIT_NAME");
  long long memory = number(take_variable("RUNLINE_JIT_MEMORY"));
  if (memory > 0)
    limit_memory(memory);
  const char *mark = take_variable("RUNLINE_JIT_MARK");
  if (mark)
    write_mark(mark);
  errno = 0;
}

/* lli's own versions keep a list that exit() knows nothing of. */
__attribute__((weak)) int __cxa_atexit(void (*handler)(void *), void *argument, void *library) {
  return LIBC(int, __cxa_atexit, void (*)(void *), void *, void *)(handler, argument, 0);
}

__attribute__((weak)) int atexit(void (*handler)(void)) { return __cxa_atexit((void (*)(void *))handler, 0, 0); }

/* glibc has these two only in the archive that every executable is linked with. */
__attribute__((weak)) int at_quick_exit(void (*handler)(void)) {
  return LIBC(int, __cxa_at_quick_exit, void (*)(void), void *)(handler, 0);
}

__attribute__((weak)) int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void)) {
  return LIBC(int, __register_atfork, void *, void *, void *, void *)(prepare, parent, child, 0);
}

/* lli emulates thread-local variables, and so cannot reach the two real ones that libstdc++ has for call_once. */
__attribute__((used, retain)) long once_call[4] __asm__("__emutls_v._ZSt11__once_call");
__attribute__((used, retain)) long once_callable[4] __asm__("__emutls_v._ZSt15__once_callable");

__attribute__((used, retain)) void *__emutls_get_address(void *variable) {
  if (variable == once_call)
    return dlsym(0, "_ZSt11__once_call");
  if (variable == once_callable)
    return dlsym(0, "_ZSt15__once_callable");
  return emulated_address(variable);
}

#ifdef FORTRAN
extern int xargc;
extern char **xargv;
void f_init(void);
void f_exit(void);
int MAIN__(void);

static int run(int count, char **arguments, char **environment) {
  xargc = count;
  xargv = arguments;
  f_init();
  atexit(f_exit);
  MAIN__();
  return 0;
}
#else
int run(int count, char **arguments, char **environment) __asm__("main");
#endif

/* Never returns, since lli would unmap the program while its threads, handlers and stdio buffers are still in use. */
__attribute__((used, retain)) int __runline_start(int count, char **arguments) {
  extern char **__environ;
  if (name)
    arguments[0] = name;
  LIBC(void, exit, int)(run(count, arguments, __environ));
  return 0;
}
