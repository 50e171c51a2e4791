/* What the runner and a server say to each other. dev.runline.harness.process.server.Protocol is the other side.
 *
 * A server reads one-byte messages from a control socket. Most carry descriptors, and the first is a connection of
 * the message's own, so that any number of commands can be under way on one server.
 */
#ifndef RUNLINE_PROTOCOL_H
#define RUNLINE_PROTOCOL_H

#include <stdint.h>

enum message_kind {
  /* Connection, stdin, stdout, stderr. A request follows on the connection, and a reply when the command has ended. */
  MESSAGE_RUN = 1,
  /* A new control socket: a copy of the server serves it, and adopts the orphans of what it starts. */
  MESSAGE_BRANCH = 2,
  /* Connection: kill every descendant, then send a byte that says whether there was any. */
  MESSAGE_SWEEP = 3,
  /* No descriptor: move the code, or the constant data, to huge pages for the sake of later branches. */
  MESSAGE_HUGE_CODE = 4,
  MESSAGE_HUGE_DATA = 5,
  /* As MESSAGE_SWEEP, for a spawner under the observer. Before the answer, NOTICE_REPORT has that end the test's log. */
  MESSAGE_REPORT = 6,
};

/* What a server tells the observer, if there is one. It is a third argument to kill(0, 0), which does nothing. */
enum notice {
  /* From now on this process does no work for a test, though its children may. */
  NOTICE_SERVER = 0x52554E01,
  NOTICE_REPORT = 0x52554E02,
};

enum { MAX_DESCRIPTORS = 4, MAX_LIMITS = 8 };

/* Followed by `size` bytes of strings, each ended by NUL: executable, folder, arguments, environment. */
struct request_header {
  int64_t size;
  int64_t arguments;
  int64_t variables;
  int64_t umask; /* -1 keeps the server's */
  int64_t count_instructions;
  int64_t limits;
  struct {
    int64_t resource; /* an index into the table in request.c */
    int64_t value;    /* -1 is no limit */
  } limit[MAX_LIMITS];
};

struct reply {
  int64_t error;  /* errno if the command did not start; ESTALE from a fork server whose files have changed */
  int64_t status; /* as from wait */
  int64_t strays; /* whether processes are left that no request accounts for */
  int64_t wall_nanos;
  int64_t user_micros;
  int64_t system_micros;
  int64_t peak_kilobytes;
  int64_t instructions; /* -1 where they were not counted */
};

#endif
