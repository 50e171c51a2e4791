#include "children.h"

#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "counter.h"
#include "protocol.h"

struct child {
  pid_t pid;
  int connection;
  int counter;
  int64_t start_nanos;
};

static struct child *tracked;
static size_t count, capacity;

int64_t monotonic_nanos(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static void send_reply(int connection, const struct reply *reply) {
  /* If this fails the runner has gone, which the control socket will show. */
  (void)send(connection, reply, sizeof *reply, MSG_NOSIGNAL);
  close(connection);
}

void reply_error(int connection, int error) { send_reply(connection, &(struct reply){.error = error}); }

void children_track(pid_t pid, int connection, int counter, int64_t start_nanos) {
  if (count == capacity) {
    capacity = capacity * 2 + 8;
    tracked = realloc(tracked, capacity * sizeof *tracked);
    if (!tracked) abort();
  }
  tracked[count++] = (struct child){pid, connection, counter, start_nanos};
}

bool children_exist(void) {
  siginfo_t info;
  return waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static int64_t micros(struct timeval time) { return (int64_t)time.tv_sec * 1000000 + time.tv_usec; }

static bool reap_one(void) {
  int status;
  struct rusage usage;
  pid_t pid = wait4(-1, &status, WNOHANG, &usage);
  for (size_t i = 0; pid > 0 && i < count; i++) {
    if (tracked[i].pid != pid) continue;
    struct child child = tracked[i];
    tracked[i] = tracked[--count];
    struct reply reply = {.status = status,
                          .wall_nanos = monotonic_nanos() - child.start_nanos,
                          .user_micros = micros(usage.ru_utime),
                          .system_micros = micros(usage.ru_stime),
                          .peak_kilobytes = usage.ru_maxrss};
    reply.strays = count == 0 && children_exist();
    reply.instructions = counter_finish(child.counter);
    send_reply(child.connection, &reply);
    break;
  }
  return pid > 0;
}

void children_reap(void) {
  while (reap_one()) continue;
}

static pid_t parent_of(const char *pid) {
  char path[300], stat[512];
  snprintf(path, sizeof path, "/proc/%s/stat", pid);
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) return 0;
  ssize_t size = read(fd, stat, sizeof stat - 1);
  close(fd);
  if (size <= 0) return 0;
  stat[size] = 0;
  /* "pid (name) state parent": the name may hold anything, so look from the end. */
  const char *name_end = strrchr(stat, ')');
  return name_end ? atoi(name_end + 4) : 0;
}

static bool kill_child(pid_t pid) {
  /* A group of this id was made by this child, and cannot be reused while the child is unreaped. */
  kill(-pid, SIGKILL);
  return kill(pid, SIGKILL) == 0;
}

/* Returns whether any child took the signal. */
static bool kill_children(void) {
  bool killed = false;
  for (size_t i = 0; i < count; i++) killed |= kill_child(tracked[i].pid);
  DIR *processes = opendir("/proc");
  if (!processes) return killed;
  pid_t self = getpid();
  for (struct dirent *entry; (entry = readdir(processes));) {
    if (isdigit((unsigned char)entry->d_name[0]) && parent_of(entry->d_name) == self) {
      killed |= kill_child(atoi(entry->d_name));
    }
  }
  closedir(processes);
  return killed;
}

void children_sweep(void) {
  /* Each round orphans a generation, which this process adopts. The bound is for a child stuck in the kernel. */
  int64_t deadline = monotonic_nanos() + 5000000000;
  children_reap();
  while (children_exist() && kill_children() && monotonic_nanos() < deadline) {
    nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL);
    children_reap();
  }
}

void children_forget(void) {
  for (size_t i = 0; i < count; i++) {
    close(tracked[i].connection);
    if (tracked[i].counter >= 0) close(tracked[i].counter);
  }
  count = 0;
}
