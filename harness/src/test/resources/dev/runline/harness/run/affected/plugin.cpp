#include "calc.h"

static const char *const names[] = {"zero", "one", "two", EITHER("three", "drei")};

extern "C" int plugin_cube(int n) { return n * n * EITHER(n, 2); }
extern "C" int plugin_name(int n) { return printf("%s ", names[n]); }
