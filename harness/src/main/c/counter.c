#include "counter.h"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

int counter_start(void) {
  struct perf_event_attr event = {.size = sizeof event,
                                  .type = PERF_TYPE_HARDWARE,
                                  .config = PERF_COUNT_HW_INSTRUCTIONS,
                                  .read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING,
                                  .disabled = 1,
                                  .inherit = 1,
                                  .enable_on_exec = 1,
                                  .exclude_kernel = 1,
                                  .exclude_hv = 1};
  return (int)syscall(SYS_perf_event_open, &event, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
}

int64_t counter_finish(int counter) {
  if (counter < 0) return -1;
  struct {
    int64_t count, enabled, running;
  } reading;
  ssize_t size = read(counter, &reading, sizeof reading);
  close(counter);
  /* A counter that had to share the hardware missed part of the run. */
  return size == sizeof reading && reading.count > 0 && reading.running == reading.enabled ? reading.count : -1;
}
