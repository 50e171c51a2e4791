#!/bin/sh
# Usage: run.sh FILE.c [ARGUMENT...]. Builds the C with gcc, and with clang under its checks for undefined behaviour, and
# prints what the program prints if both builds agree. A warning is an error.
set -e
gcc -O2 -Werror "$@" -lm -o "$1.gcc"
clang -O1 -Werror -fsanitize=undefined -fsanitize-trap=all "$@" -lm -o "$1.clang"
"$1.gcc" >"$1.out"
"$1.clang" | diff "$1.out" -
cat "$1.out"
