#!/bin/sh
# build-plugin.sh JAR SOURCE...: builds a plug-in in which every public class is a pass.
set -eu
jar=$1
shift
jdk=${JAVA_HOME:+$JAVA_HOME/bin/}
quick="-J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC"
rm -rf "$jar" "$jar.classes"
mkdir -p "$jar.classes/META-INF/services"
for source; do
  basename "$source" .java
done >"$jar.classes/META-INF/services/dev.runline.compiler.ir.Pass"
# shellcheck disable=SC2086 # a list of options
"${jdk}javac" $quick -proc:none -cp "$(opt -print-pass-api)" -d "$jar.classes" "$@"
"${jdk}jar" cf "$jar" -C "$jar.classes" .
