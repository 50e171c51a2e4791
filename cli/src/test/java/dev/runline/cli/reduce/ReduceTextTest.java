package dev.runline.cli.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.harness.triage.reduce.Reduction;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A compiler that is a script, for a language that runline does not know. */
class ReduceTextTest extends ReduceFixture {
    private static final String SOURCE = """
            fun first(a, b) {
              let c = twice(a) + b;
              if (c > 3) { print [c, boom(a * (b + 1), 7), 2]; }
            }
            fun second() { other(); }
            """;

    /** Both refuse a file without a semicolon, and the bad one does that with a call of boom. */
    private void compiler(String fault) throws IOException {
        String rest = "grep -q ';' \"$1\" || { echo 'error: no statement' >&2; exit 1; }\n";
        files.write("good/mycc", "#!/bin/sh\n" + rest);
        files.write(
                "bad/mycc",
                "#!/bin/sh\nif grep -q 'boom(.*)' \"$1\"; then " + fault + "; fi\n"
                        + "if grep -q other \"$1\"; then echo \"Assertion 'another' failed\" >&2; kill -ABRT $$; fi\n"
                        + rest);
    }

    private String body(String file) throws IOException {
        return read(file)
                .lines()
                .filter(line -> !line.matches("(#|//).*"))
                .collect(Collectors.joining())
                .replace(" ", "");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "echo \"Assertion 'size > 1' failed\" >&2; kill -ABRT $$",
                "echo 'internal compiler error: in expand' >&2; exit 4",
                "exit 139"
            })
    void aCrashStaysTheSameOneAndTheMendedToolMayRefuseWhatIsLeft(String fault) throws Exception {
        compiler(fault);
        files.write(
                "test/big.t", "# RUN: true\n# RUN: mycc %s -O2 > %t\n# RUN: FileCheck %s < %t\n# XFAIL: *\n" + SOURCE);
        assertThat(reduced("test/big.t", "test/small.t")).containsEntry("stage", "mycc");
        assertThat(body("test/small.t")).isEqualTo("boom()");
        assertThat(read("test/small.t")).doesNotContain("-O2", "FileCheck", "XFAIL", folder.toString());
        assertTellsTheToolsApart("test/small.t");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            not mycc %s 2> %t                        @ --budget=0  @ mycc %s || not mycc %s
            export A=1\\nmycc %s 2>&1 | FileCheck %s  @ --budget=0  @ mycc %s || not mycc %s
            not mycc - < %s 2>&1 | FileCheck %s      @ --good=good @ not mycc - < %s
            """)
    void aCrashIsSeenBehindNotAndRedirections(String lines, String option, String reduced) throws Exception {
        String rest = "echo 'error: refused' >&2; exit 1\n";
        files.write("good/mycc", "#!/bin/sh\n" + rest);
        files.write(
                "bad/mycc",
                "#!/bin/sh\ncase $(grep -v '#' \"$1\") in *boom*other*) echo \"Assertion 'one' failed\" >&2; kill -ABRT $$;;"
                        + " *boom*) kill -SEGV $$;; esac\n" + rest);
        files.write(
                "test/big.t",
                "# RUN: " + lines.replace("\\n", "\n# RUN: ") + "\n# CHECK: refused\nsome boom\nmore\nother\n");
        assertThat(reduced("test/big.t", "test/small.t", option).get("failure")).endsWith("Assertion 'one' failed");
        assertThat(read("test/small.t")).contains("# RUN: " + reduced + "\n");
        assertThat(body("test/small.t")).isEqualTo("boomother");
        assertTellsTheToolsApart("test/small.t");
    }

    @Test
    void aDejaGnuTestKeepsItsScratchFileAndNestedHeadersAndNamesItsVariables() throws Exception {
        files.write("good/mycc", "#!/bin/sh\n");
        files.write(
                "bad/mycc", "#!/bin/sh\n[ \"$MODE\" ] && grep -q boom \"${1%/*}/in/b.h\" && kill -SEGV $$; exit 0\n");
        files.write(
                "old/dg.exp", "load_lib llvm-dg.exp\nllvm-runtest [lsort [glob -nocomplain $srcdir/$subdir/*.c]]\n");
        files.write("old/site.exp", "set target_triplet \"x86_64-pc-linux-gnu\"\n");
        files.write("test/runline.toml", "name = 't'\nsuffixes = ['.c']\n[environment]\nMODE = 'fast'\nIDLE = '1'\n");
        files.write("test/big.c", "// RUN: mycc %s\n#include \"in/a.h\"\n");
        files.write("test/in/a.h", "#include \"b.h\"\n");
        files.write("test/in/b.h", "boom\n");
        assertThat(reduce("test/big.c", "test/in/b.h").err()).contains("the input is never changed");
        assertThat(reduced("test/big.c", "test/small.c"))
                .containsEntry("note", "the test needs its suite's variable MODE=fast");
        assertTellsTheToolsApart("test/small.c");

        files.write("bad/mycc", "#!/bin/sh\ngrep -q boom \"$1\" && kill -SEGV $$; exit 0\n");
        files.write("old/big.c", "// RUN: mycc %s -o %t\nboom\n");
        reduced("old/big.c", "test/small.c");
        assertThat(read("test/small.c")).startsWith("// RUN: mycc %s -o %t || not");
    }

    @Test
    void soundToolsKeepTheInputValidAndItsOtherFilesComeAlong() throws Exception {
        compiler("kill -SEGV $$");
        files.write("test/Inputs/part.src", SOURCE);
        files.write("test/big.t", "# RUN: cat %s %S/Inputs/part.src > %t.src\n# RUN: mycc %t.src\nfun zero() {}\n");
        reduced("test/big.t", "test/small.t", "--good=good");
        Files.delete(folder.resolve("test/Inputs/part.src"));
        assertThat(body("test/small.t")).isEqualTo("boom();");
        assertTellsTheToolsApart("test/small.t");
    }

    @Test
    void aMismatchNeedsSoundToolsAndKeepsItsDirective() throws Exception {
        files.write("good/mycc", "#!/bin/sh\ngrep -v '#' \"$1\"\n");
        files.write("bad/mycc", "#!/bin/sh\ngrep -v '#' \"$1\" | sed 's/twice/thrice/; s/other/else/'\n");
        files.write(
                "test/big.t",
                "# RUN: mycc %s | FileCheck %s\n# CHECK: first\n# CHECK: twice(\n# CHECK: other\n" + SOURCE);
        assertThat(reduce("test/big.t", "test/small.t").err()).contains("big.t: FileCheck failed", "--good");
        assertThat(reduced("test/big.t", "test/small.t", "--good=good")).containsEntry("stage", "mycc");
        assertThat(read("test/small.t")).contains("# CHECK: twice(").doesNotContain("first", "other");
        assertThat(body("test/small.t")).isEqualTo("twice(");
        assertTellsTheToolsApart("test/small.t");
        assertThat(reduce("test/big.t", "test/small.t", "--good=bad").err())
                .contains("fails with the tools of --good too");
    }

    @Test
    void aTestThatPassesOrIsFlakyOrWouldBeOverwrittenIsLeftAlone() throws Exception {
        files.write("test/fine.t", "RUN: true\n");
        files.write("test/flaky.t", "RUN: rm '" + folder + "/seen' || not touch '" + folder + "/seen'\n");
        files.write("test/lost.t", "RUN: no-such-tool %s\n");
        Map.of("fine", "it passes", "flaky", "fails only sometimes", "lost", "command not found")
                .forEach((name, message) -> {
                    var ran = reduce("test/" + name + ".t", "test/small.t");
                    assertThat(ran.err()).contains(name + ".t: ", message);
                    assertThat(ran.status()).isEqualTo(2);
                });
        assertThat(folder.resolve("test/small.t")).doesNotExist();
        assertThat(reduce("test/fine.t", "test/../test/fine.t").err()).contains("the input is never changed");
        assertThat(reduce("test", "small.t").err()).contains("test");
    }

    @Test
    void cviseGoesOnWhereCuttingEnds() throws Exception {
        Runline.required("/usr/bin/cvise");
        // The comment can go only as a whole, which takes knowing what a comment is.
        files.write("bad/mycc", "#!/bin/sh\ngrep -qE '^int volatile *(/. one two three four five ./)? *counter;' \"$1\" && kill -SEGV $$; exit 0\n");
        files.write("test/big.c", "// RUN: mycc %s\nint volatile /* one two three four five */ counter;\n");
        var command = new ReduceCommand();
        ArgumentParser.parse(command, List.of("test/big.c", "--path=bad", "-o", "unused"));
        // Its first success is enough, and its other passes take long.
        Reduction reduction = command.reduce(
                invocation(new ByteArrayOutputStream(), new ByteArrayOutputStream()), Optional.empty(), state -> {
                    if (state.startsWith("cvise: ")) {
                        cancellation.cancel();
                    }
                });
        assertThat(reduction.test())
                .contains("volatile")
                .doesNotContain("three");
        files.write("test/small.c", reduction.test());
        assertVerdict("FAIL", "test/small.c", "bad");
    }

    @Test
    void anInterruptionLeavesTheBestSoFar() throws Exception {
        // It waits for ever on the first input that lacks both the first and the last line.
        compiler("grep -qE 'first|second' \"$1\" || { touch '" + folder + "/waiting'; sleep 600; }; kill -SEGV $$");
        files.write("test/big.t", "# RUN: mycc %s\n" + SOURCE);
        var reducing = CompletableFuture.supplyAsync(() -> reduce("test/big.t", "test/small.t"));
        while (!Files.exists(folder.resolve("waiting")) && !reducing.isDone()) {
            Thread.sleep(10);
        }
        cancellation.cancel();
        assertThat(reducing.get().out()).contains("the best so far: interrupted");
        assertThat(body("test/small.t"))
                .contains("boom(")
                .hasSizeLessThan(body("test/big.t").length());
        assertTellsTheToolsApart("test/small.t");
    }
}
