package dev.runline.benchmarks;

import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.Substitutions;
import dev.runline.harness.fragment.script.TestPaths;
import dev.runline.harness.fragment.script.TestScript;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.ParsedLine;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.regex.python.PythonRegex;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/** From a test's text to pipelines that are ready to run. */
public class ScriptBenchmark extends Defaults {
    private static final Path FILE = Path.of("/suite/folder/test.ll");
    private static final String LINE =
            "%opt -passes='function(instcombine)' -S < %s 2>&1 | FileCheck %s --check-prefixes=CHECK,%{prefix}";

    private final String text = "; DEFINE: %{prefix} = FAST\n; REQUIRES: x86 && !windows\n; RUN: " + LINE + "\n"
            + "; CHECK-NEXT: add i32\n  %sum = add i32 %left, %right\n".repeat(200);
    private final List<Substitution> ofSuite = IntStream.range(0, 100)
            .mapToObj(number -> number == 0 ? "%opt" : "(?<![-./])\\btool" + number + "\\b")
            .<Substitution>map(
                    pattern -> new Substitution.Regex(pattern, PythonRegex.lazily(pattern), "/build/bin/tool"))
            .toList();

    @Benchmark
    public TestScript directives() {
        return TestScript.parse(FILE, text);
    }

    @Benchmark
    public String substitutions() {
        return new Substitutions(ofSuite, new TestPaths(FILE, FILE), Set.of(), OptionalInt.empty()).expand(LINE);
    }

    @Benchmark
    public ParsedLine shell() {
        return ShellParser.parse(LINE, Dialect.LIT);
    }
}
