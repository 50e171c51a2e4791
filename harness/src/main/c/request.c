#include "request.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

/* In the order of dev.runline.harness.process.Limits.Resource. */
static const int RESOURCES[] = {RLIMIT_AS, RLIMIT_NOFILE, RLIMIT_STACK, RLIMIT_FSIZE, RLIMIT_CPU, RLIMIT_CORE};

int receive_message(int socket, int fds[MAX_DESCRIPTORS]) {
  char kind = 0;
  union {
    struct cmsghdr align;
    char bytes[CMSG_SPACE(sizeof(int) * MAX_DESCRIPTORS)];
  } control;
  struct iovec data = {&kind, 1};
  struct msghdr message = {.msg_iov = &data, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof control};
  ssize_t received;
  do {
    received = recvmsg(socket, &message, MSG_CMSG_CLOEXEC);
  } while (received < 0 && errno == EINTR);
  memset(fds, -1, sizeof(int) * MAX_DESCRIPTORS);
  if (received <= 0) return 0;
  struct cmsghdr *rights = CMSG_FIRSTHDR(&message);
  if (rights) memcpy(fds, CMSG_DATA(rights), rights->cmsg_len - CMSG_LEN(0));
  return kind;
}

static bool read_fully(int fd, void *buffer, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = read(fd, (char *)buffer + done, size - done);
    if (count > 0) {
      done += (size_t)count;
    } else if (count == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

static char *next_string(char *string) { return string + strlen(string) + 1; }

bool request_read(int connection, struct request *request) {
  struct request_header *header = &request->header;
  request->executable = NULL;
  request->argv = NULL;
  if (!read_fully(connection, header, sizeof *header)) return false;
  request->executable = malloc((size_t)header->size);
  request->argv = calloc((size_t)(header->arguments + header->variables + 2), sizeof(char *));
  if (!request->executable || !request->argv) return false;
  if (!read_fully(connection, request->executable, (size_t)header->size)) return false;
  request->envp = request->argv + header->arguments + 1;
  char *string = request->directory = next_string(request->executable);
  for (int64_t i = 0; i < header->arguments; i++) request->argv[i] = string = next_string(string);
  for (int64_t i = 0; i < header->variables; i++) request->envp[i] = string = next_string(string);
  return true;
}

void request_free(struct request *request) {
  free(request->executable);
  free(request->argv);
}

int request_apply(const struct request *request) {
  const struct request_header *header = &request->header;
  for (int fd = 0; fd < 3; fd++) {
    if (dup2(request->stdio[fd], fd) < 0) return errno;
  }
  if (setpgid(0, 0) != 0 || chdir(request->directory) != 0) return errno;
  if (header->umask >= 0) umask((mode_t)header->umask);
  for (int64_t i = 0; i < header->limits; i++) {
    rlim_t value = header->limit[i].value < 0 ? RLIM_INFINITY : (rlim_t)header->limit[i].value;
    struct rlimit limit = {value, value};
    if (setrlimit(RESOURCES[header->limit[i].resource], &limit) != 0) return errno;
  }
  return 0;
}
