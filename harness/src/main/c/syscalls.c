#include "syscalls.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

#include "breakpoints.h"
#include "tracee.h"

/* Newer than the headers of some systems. */
enum { CALL_CLONE3 = 435, CALL_CLOSE_RANGE = 436, CALL_OPENAT2 = 437, CALL_FACCESSAT2 = 439, CALL_FCHMODAT2 = 452 };

enum { NATIVE_CALL, FOREIGN_CALL };
enum { MAX_INTERPRETERS = 5, ESCAPING_CLONES = CLONE_UNTRACED | CLONE_NEWNS | CLONE_NEWPID | CLONE_NEWUSER };

/* These concern only the process itself, descriptors that it already has, the clock or the machine's size. A call that
 * is neither here nor in syscalls_observe, such as one that a later kernel adds, makes the test run every time. */
static const int HARMLESS[] = {
    /* descriptors */
    SYS_read, SYS_write, SYS_close, SYS_fstat, SYS_lseek, SYS_ioctl, SYS_pread64, SYS_pwrite64, SYS_readv, SYS_writev,
    SYS_preadv, SYS_pwritev, SYS_preadv2, SYS_pwritev2, SYS_pipe, SYS_pipe2, SYS_dup, SYS_dup2, SYS_dup3, SYS_fcntl,
    SYS_flock, SYS_fsync, SYS_fdatasync, SYS_sync, SYS_syncfs, SYS_ftruncate, SYS_fallocate, SYS_fadvise64,
    SYS_readahead, SYS_sendfile, SYS_splice, SYS_tee, SYS_copy_file_range, SYS_fchdir, SYS_fchmod, SYS_fchown,
    SYS_fstatfs, SYS_fgetxattr, SYS_flistxattr, SYS_fsetxattr, SYS_fremovexattr, SYS_memfd_create, CALL_CLOSE_RANGE,
    SYS_socketpair, SYS_recvfrom, SYS_recvmsg, SYS_shutdown, SYS_getsockname, SYS_getpeername, SYS_getsockopt,
    SYS_setsockopt,
    /* waiting */
    SYS_poll, SYS_ppoll, SYS_select, SYS_pselect6, SYS_epoll_create, SYS_epoll_create1, SYS_epoll_ctl, SYS_epoll_wait,
    SYS_epoll_pwait, SYS_eventfd, SYS_eventfd2, SYS_futex, SYS_pause, SYS_wait4, SYS_waitid, SYS_restart_syscall,
    /* memory */
    SYS_brk, SYS_munmap, SYS_mremap, SYS_msync, SYS_mincore, SYS_madvise, SYS_mlock, SYS_munlock, SYS_membarrier,
    SYS_mbind, SYS_get_mempolicy, SYS_set_mempolicy, SYS_pkey_alloc, SYS_pkey_free,
    /* signals */
    SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_rt_sigpending, SYS_rt_sigtimedwait, SYS_rt_sigsuspend,
    SYS_sigaltstack, SYS_signalfd, SYS_signalfd4, SYS_tkill, SYS_tgkill, SYS_rt_tgsigqueueinfo,
    /* time and chance */
    SYS_nanosleep, SYS_clock_nanosleep, SYS_clock_gettime, SYS_clock_getres, SYS_gettimeofday, SYS_time, SYS_times,
    SYS_alarm, SYS_getitimer, SYS_setitimer, SYS_timer_create, SYS_timer_settime, SYS_timer_gettime, SYS_timer_delete,
    SYS_timerfd_create, SYS_timerfd_settime, SYS_timerfd_gettime, SYS_getrandom,
    /* the process */
    SYS_fork, SYS_vfork, SYS_exit, SYS_exit_group, SYS_getpid, SYS_getppid, SYS_gettid, SYS_getpgrp, SYS_getpgid,
    SYS_setpgid, SYS_getsid, SYS_setsid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid, SYS_getresuid, SYS_getresgid,
    SYS_setuid, SYS_setgid, SYS_setreuid, SYS_setregid, SYS_setresuid, SYS_setresgid, SYS_getgroups, SYS_capget,
    SYS_umask, SYS_getrlimit, SYS_setrlimit, SYS_prlimit64, SYS_getrusage, SYS_getpriority, SYS_setpriority,
    SYS_prctl, SYS_arch_prctl, SYS_personality, SYS_set_tid_address, SYS_set_robust_list, SYS_rseq, SYS_sched_yield,
    SYS_sched_getaffinity, SYS_sched_setaffinity, SYS_sched_getparam, SYS_sched_getscheduler, SYS_sched_setscheduler,
    SYS_sched_get_priority_max, SYS_sched_get_priority_min, SYS_getcpu, SYS_uname, SYS_sysinfo};

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define RETURN(action) BPF_STMT(BPF_RET | BPF_K, action)
#define STOP_IF_BITS(call, argument, bits)                                                             \
  BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 4), LOAD(args[argument]),                               \
      BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, bits, 0, 1), RETURN(SECCOMP_RET_TRACE | NATIVE_CALL), \
      RETURN(SECCOMP_RET_ALLOW)

bool syscalls_filter(void) {
  const struct sock_filter start[] = {LOAD(arch),
                                      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, AUDIT_ARCH_X86_64, 1, 0),
                                      RETURN(SECCOMP_RET_TRACE | FOREIGN_CALL),
                                      LOAD(nr),
                                      STOP_IF_BITS(SYS_mmap, 2, PROT_EXEC),
                                      STOP_IF_BITS(SYS_mprotect, 2, PROT_EXEC),
                                      STOP_IF_BITS(SYS_pkey_mprotect, 2, PROT_EXEC),
                                      STOP_IF_BITS(SYS_clone, 0, ESCAPING_CLONES)};
  struct sock_filter code[sizeof start / sizeof *start + 2 * (sizeof HARMLESS / sizeof *HARMLESS) + 1];
  unsigned short size = sizeof start / sizeof *start;
  memcpy(code, start, sizeof start);
  for (size_t i = 0; i < sizeof HARMLESS / sizeof *HARMLESS; i++) {
    code[size++] = (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, HARMLESS[i], 0, 1);
    code[size++] = (struct sock_filter)RETURN(SECCOMP_RET_ALLOW);
  }
  code[size++] = (struct sock_filter)RETURN(SECCOMP_RET_TRACE | NATIVE_CALL);
  struct sock_fprog filter = {size, code};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW, &filter) == 0;
}

struct call {
  struct access_log *log;
  pid_t tid;
  uint64_t instruction;
};

static void outside(const struct call *call, const char *reason) { log_reason(call->log, ACCESS_OUTSIDE, reason); }

static bool fetch(const struct call *call, uint64_t address, void *into, size_t size) {
  if (tracee_read(call->tid, address, into, size)) return true;
  outside(call, "the arguments of one of its system calls cannot be read");
  return false;
}

/* Through /proc, so that the walk starts where the thread's would. */
static const char *absolute(const struct call *call, int folder, const char *name) {
  static char path[PATH_MAX + 64];
  if (name[0] == '/') return name;
  if (folder == AT_FDCWD) {
    snprintf(path, sizeof path, "/proc/%d/cwd/%s", call->tid, name);
  } else {
    snprintf(path, sizeof path, "/proc/%d/fd/%d/%s", call->tid, folder, name);
  }
  return path;
}

/* An empty name stands for the descriptor, whose file was logged when it was opened. */
static bool fetch_name(const struct call *call, uint64_t address, char name[PATH_MAX]) {
  name[0] = 0;
  if (address == 0 || tracee_read_string(call->tid, address, name, PATH_MAX)) return name[0] != 0;
  outside(call, "a path that it used cannot be read");
  return false;
}

static void use(const struct call *call, enum access_kind kind, uint64_t folder, uint64_t address, bool follow) {
  char name[PATH_MAX];
  if (fetch_name(call, address, name)) log_path(call->log, kind, absolute(call, (int)folder, name), follow, call->tid);
}

/* A library that the loader opens is only run. One that anything else opens may be read to the last byte. */
static bool is_loader(const struct call *call) {
  const struct mapping *code = tracee_mapping_at(call->tid, call->instruction);
  return code && strcmp(basename(code->name), "ld-linux-x86-64.so.2") == 0;
}

static void open_file(const struct call *call, uint64_t folder, uint64_t name, uint64_t flags) {
  enum access_kind kind = ACCESS_READ;
  if (flags & O_PATH) {
    kind = ACCESS_LOOK;
  } else if ((flags & O_CREAT) && (flags & O_EXCL)) {
    kind = ACCESS_CREATE;
  } else if ((flags & O_CREAT) && (flags & O_TRUNC)) {
    kind = ACCESS_OVERWRITE;
  } else if (flags & (O_ACCMODE | O_CREAT | O_TRUNC)) {
    kind = ACCESS_MODIFY;
  } else if (flags == (O_RDONLY | O_CLOEXEC) && is_loader(call)) {
    kind = ACCESS_LOAD;
  }
  use(call, kind, folder, name, !(flags & O_NOFOLLOW) && kind != ACCESS_CREATE);
}

/* Puts the program that the kernel would start for this file in `name`, and returns whether there is one. */
static bool find_interpreter(int file, char name[PATH_MAX]) {
  union {
    char text[257];
    Elf64_Ehdr elf;
  } start = {0};
  if (pread(file, &start, sizeof start.text - 1, 0) < 2) return false;
  if (memcmp(start.text, "#!", 2) == 0) return sscanf(start.text + 2, "%255s", name) == 1;
  for (int i = 0; memcmp(start.text, ELFMAG "\2", 5) == 0 && i < start.elf.e_phnum; i++) {
    Elf64_Phdr segment;
    if (pread(file, &segment, sizeof segment, (off_t)(start.elf.e_phoff + i * sizeof segment)) != sizeof segment) break;
    if (segment.p_type != PT_INTERP) continue;
    memset(name, 0, PATH_MAX);
    return pread(file, name, PATH_MAX - 1, (off_t)segment.p_offset) > 0;
  }
  return false;
}

/* The kernel opens interpreters by itself, with no call that could be seen. */
static void execute(const struct call *call, int folder, uint64_t address) {
  char name[PATH_MAX];
  bool more = fetch_name(call, address, name);
  for (int depth = 0; more && depth <= MAX_INTERPRETERS; depth++, folder = AT_FDCWD) {
    const char *path = absolute(call, folder, name);
    log_path(call->log, ACCESS_LOAD, path, true, call->tid);
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) return;
    if (status.st_mode & (S_ISUID | S_ISGID)) log_reason(call->log, ACCESS_DISTURBED, "it runs a set-ID program");
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return;
    more = find_interpreter(file, name);
    close(file);
  }
}

static void rename_file(const struct call *call, const uint64_t from[2], const uint64_t to[2], uint64_t flags) {
  use(call, ACCESS_READ, from[0], from[1], false);
  use(call, ACCESS_REMOVE, from[0], from[1], false);
  if (flags) use(call, ACCESS_READ, to[0], to[1], false);
  use(call, flags ? ACCESS_REMOVE : ACCESS_OVERWRITE, to[0], to[1], false);
}

/* A socket with a path is a file like any other. The C library looks for one whenever it wants a user's name. */
static void use_address(const struct call *call, enum access_kind kind, uint64_t pointer, uint64_t size) {
  union {
    struct sockaddr_un local;
    char ended[sizeof(struct sockaddr_un) + 1];
  } address = {0};
  size = (socklen_t)size < sizeof address.local ? (socklen_t)size : sizeof address.local;
  if (pointer == 0 || !fetch(call, pointer, &address, size)) return;
  if (address.local.sun_family == AF_UNIX && address.local.sun_path[0]) {
    const char *name = address.ended + offsetof(struct sockaddr_un, sun_path);
    log_path(call->log, kind, absolute(call, AT_FDCWD, name), true, call->tid);
  } else {
    outside(call, "it uses the network");
  }
}

static void signal_process(const struct call *call, pid_t target) {
  siginfo_t unused;
  pid_t leader = target < 0 ? -target : target;
  bool ours = target == 0 || waitid(P_PID, (id_t)leader, &unused, WEXITED | WNOHANG | WNOWAIT | __WALL) == 0;
  if (!ours && (kill(target, 0) == 0 || errno != ESRCH)) outside(call, "it signals a process that is not its own");
}

static void clone_process(const struct call *call, uint64_t flags) {
  if (flags & CLONE_UNTRACED) {
    log_reason(call->log, ACCESS_DISTURBED, "it uses ptrace, as debuggers and LeakSanitizer do");
  } else if (flags & ESCAPING_CLONES) {
    log_reason(call->log, ACCESS_DISTURBED, "it makes a namespace");
  }
}

bool syscalls_observe(struct access_log *log, pid_t tid, const struct user_regs_struct *registers) {
  unsigned long architecture;
  if (ptrace(PTRACE_GETEVENTMSG, tid, 0, &architecture) != 0) return false;
  const struct call *call = &(struct call){log, tid, registers->rip};
  const uint64_t a[] = {registers->rdi, registers->rsi, registers->rdx, registers->r10, registers->r8, registers->r9};
  const uint64_t here = (uint64_t)AT_FDCWD;
  uint64_t words[3];
  char reason[80];
  if (architecture != NATIVE_CALL) {
    outside(call, "it runs a 32-bit program");
    return false;
  }
  switch (registers->orig_rax) {
    case SYS_open: open_file(call, here, a[0], (uint32_t)a[1]); break;
    case SYS_creat: open_file(call, here, a[0], O_CREAT | O_WRONLY | O_TRUNC); break;
    case SYS_openat: open_file(call, a[0], a[1], (uint32_t)a[2]); break;
    case CALL_OPENAT2:
      if (!fetch(call, a[2], words, sizeof words)) break;
      if (words[2]) outside(call, "it opens a file under rules of its own for the path");
      open_file(call, a[0], a[1], words[0]);
      break;
    case SYS_stat: case SYS_access: case SYS_chdir: case SYS_statfs: case SYS_getxattr: case SYS_listxattr:
      use(call, ACCESS_LOOK, here, a[0], true);
      break;
    case SYS_lstat: case SYS_readlink: case SYS_lgetxattr: case SYS_llistxattr:
      use(call, ACCESS_LOOK, here, a[0], false);
      break;
    case SYS_newfstatat: case CALL_FACCESSAT2: use(call, ACCESS_LOOK, a[0], a[1], !(a[3] & AT_SYMLINK_NOFOLLOW)); break;
    case SYS_statx: use(call, ACCESS_LOOK, a[0], a[1], !(a[2] & AT_SYMLINK_NOFOLLOW)); break;
    case SYS_faccessat: use(call, ACCESS_LOOK, a[0], a[1], true); break;
    case SYS_readlinkat: use(call, ACCESS_LOOK, a[0], a[1], false); break;
    case SYS_getdents: case SYS_getdents64: log_path(log, ACCESS_LIST, absolute(call, (int)a[0], ""), true, tid); break;
    case SYS_getcwd: log_path(log, ACCESS_LOOK, absolute(call, AT_FDCWD, ""), true, tid); break;
    case SYS_execve: execute(call, AT_FDCWD, a[0]); break;
    case SYS_execveat:
      if (a[4] & AT_EMPTY_PATH) outside(call, "it runs a program by its descriptor");
      execute(call, (int)a[0], a[1]);
      break;
    case SYS_mkdir: case SYS_mknod: use(call, ACCESS_CREATE, here, a[0], false); break;
    case SYS_mkdirat: case SYS_mknodat: use(call, ACCESS_CREATE, a[0], a[1], false); break;
    case SYS_symlink: use(call, ACCESS_CREATE, here, a[1], false); break;
    case SYS_symlinkat: use(call, ACCESS_CREATE, a[1], a[2], false); break;
    case SYS_link:
      use(call, ACCESS_READ, here, a[0], false);
      use(call, ACCESS_CREATE, here, a[1], false);
      break;
    case SYS_linkat:
      use(call, ACCESS_READ, a[0], a[1], a[4] & AT_SYMLINK_FOLLOW);
      use(call, ACCESS_CREATE, a[2], a[3], false);
      break;
    case SYS_unlink: case SYS_rmdir: use(call, ACCESS_REMOVE, here, a[0], false); break;
    case SYS_unlinkat: use(call, ACCESS_REMOVE, a[0], a[1], false); break;
    case SYS_rename: rename_file(call, (uint64_t[]){here, a[0]}, (uint64_t[]){here, a[1]}, 0); break;
    case SYS_renameat: rename_file(call, a, a + 2, 0); break;
    case SYS_renameat2: rename_file(call, a, a + 2, (uint32_t)a[4]); break;
    case SYS_truncate: case SYS_chmod: case SYS_chown: case SYS_lchown: case SYS_utime: case SYS_utimes:
    case SYS_setxattr: case SYS_lsetxattr: case SYS_removexattr: case SYS_lremovexattr:
      use(call, ACCESS_READ, here, a[0], true);
      break;
    case SYS_fchmodat: case CALL_FCHMODAT2: case SYS_fchownat: case SYS_utimensat: case SYS_futimesat:
      use(call, ACCESS_READ, a[0], a[1], true);
      break;
    case SYS_mmap:
      if (!(a[3] & MAP_ANONYMOUS)) return breakpoints_wanted(tid, (int)a[4]);
      tracee_forget_mappings();
      break;
    case SYS_mprotect: case SYS_pkey_mprotect:
      /* A patch may cover a breakpoint, and its function would then run unseen. */
      if (breakpoints_within(tid, a[0], a[1])) log_reason(log, ACCESS_DISTURBED, "it writes to its own code");
      break;
    case SYS_socket:
      if ((int)a[0] != AF_UNIX && (((int)a[0] != AF_INET && (int)a[0] != AF_INET6) || (a[1] & 0xF) > SOCK_DGRAM)) {
        outside(call, "it uses the network");
      }
      break;
    case SYS_connect: use_address(call, ACCESS_READ, a[1], a[2]); break;
    case SYS_bind: use_address(call, ACCESS_CREATE, a[1], a[2]); break;
    case SYS_sendto: use_address(call, ACCESS_READ, a[4], a[5]); break;
    case SYS_sendmsg:
      if (fetch(call, a[1], words, sizeof words)) use_address(call, ACCESS_READ, words[0], words[1]);
      break;
    case SYS_listen: case SYS_accept: case SYS_accept4: case SYS_sendmmsg: outside(call, "it uses the network"); break;
    case SYS_kill: signal_process(call, (pid_t)a[0]); break;
    case SYS_clone: clone_process(call, a[0]); break;
    case CALL_CLONE3:
      if (fetch(call, a[0], words, sizeof *words)) clone_process(call, words[0]);
      break;
    case SYS_ptrace: clone_process(call, CLONE_UNTRACED); break;
    default:
      snprintf(reason, sizeof reason, "it makes system call %lld, whose effect is not followed", registers->orig_rax);
      outside(call, reason);
  }
  return false;
}
