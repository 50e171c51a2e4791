#!/bin/sh
# Builds the native parts into the folder $1, with the JNI headers of the JDK at $2 and the warning flag $3.
# runline works without them, so a machine that cannot build them gets a note and not a failed build.
set -eu
out=$1
jdk=$2
cc=${CC:-cc}
cd "$(dirname "$0")"

if [ "$(uname -s)" != Linux ] || ! command -v "$cc" >/dev/null 2>&1; then
  echo "No C compiler for Linux: runline is built without its native parts." >&2
  rm -rf "$out"
  exit 0
fi

stamp=$({ cat ./*.[ch] graph/*.[ch] build.sh; echo "$3"; } | cksum | tr ' ' -)-$(uname -m)
[ "$(cat "$out/stamp" 2>/dev/null)" != "$stamp" ] || exit 0
rm -rf "$out"
mkdir -p "$out"

# The lint profile passes -Werror; a user's newer compiler may warn of more, and must still build.
set -- -std=gnu11 -D_GNU_SOURCE -O2 -Wall -Wextra -fvisibility=hidden "$3"
server="server.c request.c children.c counter.c hugepages.c"
tracing=
[ "$(uname -m)" != x86_64 ] || tracing="accesses.c syscalls.c tracee.c breakpoints.c codecopy.c"
# shellcheck disable=SC2086 # these are lists of files
{
  "$cc" "$@" -o "$out/observer" observer.c $tracing
  "$cc" "$@" -pthread -fwrapv -o "$out/graph" graph/*.c
  "$cc" "$@" -o "$out/spawner" spawner.c $server
  "$cc" "$@" -shared -fPIC -Wl,-z,now -Wl,-z,initfirst -o "$out/libforkserver.so" forkserver.c fitness.c loaded.c $server -ldl
}
"$cc" "$@" -o "$out/not" not.c
"$cc" "$@" -shared -fPIC -I"$jdk/include" -I"$jdk/include/linux" -o "$out/libposix.so" posix.c canonical.c fields.c request.c accesses.c
printf %s "$stamp" >"$out/stamp"
