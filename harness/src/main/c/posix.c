/* The system calls of dev.runline.harness.process.Posix. Each returns -errno on failure. */
#include <errno.h>
#include <fcntl.h>
#include <jni.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "accesses.h"
#include "request.h"

#define NATIVE(type, name, ...) \
  JNIEXPORT type JNICALL Java_dev_runline_harness_process_Posix_##name( \
      __attribute__((unused)) JNIEnv *env, __attribute__((unused)) jclass class, ##__VA_ARGS__)

enum { CHUNK = 65536, MAX_POLLED = 8 };

/* The runner needs more descriptors than a shell's usual limit allows, but its tests must get that limit back. */
static char users_file_limit[24];

JNIEXPORT jint JNICALL JNI_OnLoad(__attribute__((unused)) JavaVM *vm, __attribute__((unused)) void *reserved) {
  struct rlimit limit = {0, 0};
  getrlimit(RLIMIT_NOFILE, &limit);
  snprintf(users_file_limit, sizeof users_file_limit, "%llu", (unsigned long long)limit.rlim_cur);
  return JNI_VERSION_1_8;
}

static void raise_file_limit(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) == 0) setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

static jint result(long value) { return value < 0 ? -errno : (jint)value; }

static char *c_string(JNIEnv *env, jbyteArray bytes) {
  jsize length = (*env)->GetArrayLength(env, bytes);
  char *string = calloc((size_t)length + 1, 1);
  if (!string) abort();
  (*env)->GetByteArrayRegion(env, bytes, 0, length, (jbyte *)string);
  return string;
}

static jint store_pair(JNIEnv *env, int outcome, const int fds[2], jintArray into) {
  if (outcome < 0) return -errno;
  (*env)->SetIntArrayRegion(env, into, 0, 2, fds);
  return 0;
}

NATIVE(jint, pipe, jintArray into) {
  int fds[2];
  return store_pair(env, pipe2(fds, O_CLOEXEC), fds, into);
}

NATIVE(jint, socketPair, jboolean packets, jintArray into) {
  int fds[2];
  return store_pair(env, socketpair(AF_UNIX, (packets ? SOCK_SEQPACKET : SOCK_STREAM) | SOCK_CLOEXEC, 0, fds), fds, into);
}

NATIVE(jint, open, jbyteArray path, jint mode) {
  /* In the order of Channel.Mode. */
  const int flags[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC, O_WRONLY | O_CREAT | O_APPEND};
  char *name = c_string(env, path);
  jint fd = result(TEMP_FAILURE_RETRY(open(name, flags[mode] | O_CLOEXEC | O_NOCTTY, 0666)));
  free(name);
  return fd;
}

NATIVE(void, status, jbyteArray path, jlongArray into) {
  char *name = c_string(env, path);
  struct file_status file = file_status(name);
  free(name);
  (*env)->SetLongArrayRegion(env, into, 0, 4, (jlong[]){file.mode, file.size, file.changed_nanos, file.identity});
}

/* The kernel refuses a read lease on such a file. A writer that came during the lease would send us a signal, and so
 * one is chosen that does nothing. */
NATIVE(jboolean, hasWriter, jbyteArray path) {
  char *name = c_string(env, path);
  int fd = open(name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  free(name);
  if (fd < 0) return false;
  bool refused = fcntl(fd, F_SETSIG, SIGURG) == 0 && fcntl(fd, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
  close(fd);
  return refused;
}

NATIVE(jint, openLog) {
  int fd = memfd_create("runline-accesses", MFD_CLOEXEC);
  return result(fd < 0 || fcntl(fd, F_SETFL, O_APPEND) != 0 ? -1 : fd);
}

NATIVE(jboolean, logPath, jint fd, jint kind, jbyteArray path, jboolean follow) {
  struct access_log log = {.fd = fd};
  char *name = c_string(env, path);
  log_path(&log, (enum access_kind)kind, name, follow, getpid());
  free(name);
  return !log.incomplete;
}

/* A log that cannot be read is given as one byte, which is no whole entry. */
NATIVE(jbyteArray, takeLog, jint fd) {
  off_t size = lseek(fd, 0, SEEK_END);
  jbyte *bytes = size < 0 ? NULL : malloc((size_t)size + 1);
  bool whole = bytes && pread(fd, bytes, (size_t)size, 0) == size;
  whole &= ftruncate(fd, 0) == 0;
  jbyteArray log = (*env)->NewByteArray(env, whole ? (jsize)size : 1);
  if (log && whole) (*env)->SetByteArrayRegion(env, log, 0, (jsize)size, bytes);
  free(bytes);
  return log;
}

NATIVE(jint, close, jint fd) { return result(close(fd)); }

NATIVE(jint, duplicate, jint fd) { return result(fcntl(fd, F_DUPFD_CLOEXEC, 3)); }

NATIVE(jint, duplicateOnto, jint fd, jint target) { return result(TEMP_FAILURE_RETRY(dup2(fd, target))); }

NATIVE(jint, changeDirectory, jbyteArray path) {
  char *name = c_string(env, path);
  jint outcome = result(chdir(name));
  free(name);
  return outcome;
}

NATIVE(jint, read, jint fd, jbyteArray into, jint offset, jint length) {
  jbyte buffer[CHUNK];
  jint count = result(TEMP_FAILURE_RETRY(read(fd, buffer, length < CHUNK ? (size_t)length : CHUNK)));
  if (count > 0) (*env)->SetByteArrayRegion(env, into, offset, count, buffer);
  return count;
}

NATIVE(jint, write, jint fd, jbyteArray from, jint offset, jint length) {
  jbyte buffer[CHUNK];
  if (length > CHUNK) length = CHUNK;
  (*env)->GetByteArrayRegion(env, from, offset, length, buffer);
  return result(TEMP_FAILURE_RETRY(write(fd, buffer, (size_t)length)));
}

NATIVE(jint, poll, jintArray fds, jboolean hang_up_only, jint millis) {
  jint numbers[MAX_POLLED];
  struct pollfd polled[MAX_POLLED];
  jsize count = (*env)->GetArrayLength(env, fds);
  if (count > MAX_POLLED) return -EINVAL;
  (*env)->GetIntArrayRegion(env, fds, 0, count, numbers);
  for (int i = 0; i < count; i++) polled[i] = (struct pollfd){numbers[i], hang_up_only ? 0 : POLLIN, 0};
  if (TEMP_FAILURE_RETRY(poll(polled, (nfds_t)count, millis)) < 0) return -errno;
  jint ready = 0;
  for (int i = 0; i < count; i++) ready |= (polled[i].revents != 0) << i;
  return ready;
}

union rights {
  struct cmsghdr header;
  char bytes[CMSG_SPACE(sizeof(int) * MAX_DESCRIPTORS)];
};

NATIVE(jint, send, jint socket, jbyte kind, jintArray fds) {
  jsize count = (*env)->GetArrayLength(env, fds);
  if (count > MAX_DESCRIPTORS) return -EINVAL;
  size_t size = sizeof(int) * (size_t)count;
  union rights rights = {.bytes = {0}};
  rights.header = (struct cmsghdr){.cmsg_len = CMSG_LEN(size), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
  (*env)->GetIntArrayRegion(env, fds, 0, count, (jint *)(rights.bytes + CMSG_LEN(0)));
  struct iovec data = {&kind, 1};
  struct msghdr message = {.msg_iov = &data, .msg_iovlen = 1, .msg_control = &rights, .msg_controllen = CMSG_SPACE(size)};
  return result(TEMP_FAILURE_RETRY(sendmsg(socket, &message, MSG_NOSIGNAL)));
}

NATIVE(jint, receive, jint socket, jintArray into) {
  int fds[MAX_DESCRIPTORS];
  int kind = receive_message(socket, fds);
  (*env)->SetIntArrayRegion(env, into, 0, MAX_DESCRIPTORS, fds);
  return kind;
}

NATIVE(jint, spawn, jbyteArray path, jint input) {
  sigset_t none, all;
  sigemptyset(&none);
  /* Not sigfillset, which leaves out the signals that the C library keeps for itself; spawning ignores those. */
  memset(&all, 0xff, sizeof all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  raise_file_limit();
  char *argv[] = {c_string(env, path), users_file_limit, NULL};
  pid_t pid;
  int error = posix_spawn(&pid, argv[0], &actions, &attributes, argv, argv + 2);
  free(argv[0]);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  return error ? -error : pid;
}

NATIVE(jint, await, jint pid) {
  int status;
  return TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) < 0 ? -errno : status;
}

NATIVE(void, nice, jint increment) { setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + increment); }

NATIVE(void, adoptOrphans) { prctl(PR_SET_CHILD_SUBREAPER, 1); }

NATIVE(jboolean, hasChildren) {
  siginfo_t info;
  return waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0;
}

NATIVE(void, abort) { abort(); }

NATIVE(jstring, describe, jint error) {
  char buffer[256];
  return (*env)->NewStringUTF(env, strerror_r(error, buffer, sizeof buffer));
}
