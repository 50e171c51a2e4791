#include "calc.h"

#define COMMANDS(X)                                                                                              \
  X(square) X(triangle) X(corners) X(operation) X(power) X(year) X(counter) X(local) X(started) X(inlined)       \
  X(callee) X(text) X(real) X(sum) X(linked) X(prime) X(limit) X(callback) X(cube) X(name) X(exception) X(cold)  \
  X(total) X(switch) X(thread) X(child)
#define DECLARE(name) int run_##name(int);
#define ROW(name) {#name, run_##name},

COMMANDS(DECLARE)

static const struct {
  const char *name;
  int (*run)(int);
} commands[] = {COMMANDS(ROW)};

int main(int argc, char **argv) {
  for (const auto &command : commands) {
    if (argc == 1) {
      printf("%s\n", command.name);
    } else if (strcmp(argv[1], command.name) == 0) {
      printf("%d\n", command.run(atoi(argv[2])));
    }
  }
}
