/* The loop that the spawner and the fork server share. */
#ifndef RUNLINE_SERVER_H
#define RUNLINE_SERVER_H

#include <signal.h>
#include <sys/types.h>

#include "request.h"

/* Starts a request's command with `mask` as its signal mask. Returns its id, or -errno; or 0 in a child that is to
 * leave the loop. */
typedef pid_t (*starter)(const struct request *request, const sigset_t *mask);

void notify_observer(enum notice notice);

/* Serves `control` until the runner closes it, then kills all descendants and exits: so nothing outlives a runner
 * that was killed. Returns only in a child for which `start` returned 0, with the server's descriptors closed. */
const struct request *serve(int control, starter start);

#endif
