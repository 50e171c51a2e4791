package dev.runline.cli.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VerdictsIT extends ProgramsFixture {
    private static String byCompiler(String clang, String gcc) {
        return "\n#ifdef __clang__\n" + clang + "\n#else\n" + gcc + "\n#endif\n";
    }

    @Test
    void everyWayToBeWrongFailsAndYieldsNoTiming() throws Exception {
        program("p/right.c", "puts(\"a\"); fflush(stdout); fputs(\"b\\n\", stderr); puts(argv[0]); return 3;");
        runline.write("p/right.reference_output", "a\nb\n./right\nexit 3\n");
        program("p/stdout.c", "puts(\"same\");" + byCompiler("puts(\"1\");", "puts(\"2\");"));
        program("p/stream.c", byCompiler("fputs(\"x\", stderr);", "fputs(\"x\", stdout);"));
        runline.write("p/stream.reference_output", "xexit 0\n");
        program("p/status.c", byCompiler("return 1;", ""));
        program("p/crash.c", "abort();");
        runline.write("p/crash.reference_output", "exit 134\n");
        program("p/reference.c", "puts(\"all agree\");");
        runline.write("p/reference.reference_output", "but are wrong\nexit 0\n");
        program("p/broken.c", "not C");
        program("p/gccless.c", byCompiler("puts(\"ok\");", "#error no"));
        runline.write("p/gccless.reference_output", "ok\nexit 0\n");
        program("p/unjudged.c", byCompiler("", "#error no"));
        runline.write("p/alone.ll", "define i32 @main() { ret i32 0 }\n");

        Runline.Ran ran = programs("p");

        assertThat(ran.status()).isEqualTo(1);
        assertThat(verdicts())
                .isEqualTo(Map.of(
                        "right",
                        "PASS",
                        "gccless",
                        "PASS",
                        "alone",
                        "UNRESOLVED",
                        "stdout",
                        "FAIL",
                        "stream",
                        "FAIL",
                        "status",
                        "FAIL",
                        "crash",
                        "FAIL",
                        "reference",
                        "FAIL",
                        "broken",
                        "FAIL",
                        "unjudged",
                        "FAIL"));
        assertThat(ran.out())
                .contains(
                        "p/stdout.c: llc: stdout differs from native's at line 2: expected '2', got '1'",
                        "p/status.c: jit: the exit status differs from native's: expected 0, got 1",
                        "p/crash.c: jit: crashed with signal 6");
        assertThat(result("stdout").metrics().samples().keySet())
                .isNotEmpty()
                .allMatch(name -> name.startsWith("native."));
        assertThat(result("right").metrics().samples())
                .containsKeys(
                        "native.compile_time",
                        "native.text_size",
                        "llc.opt_time",
                        "llc.codegen_time",
                        "llc.bitcode_size",
                        "llc.exec_time",
                        "jit.codegen_time",
                        "jit.exec_time",
                        "jit.user_time",
                        "jit.system_time",
                        "jit.peak_memory");
        assertThat(result("right").metrics().labels())
                .containsEntry("jit.status", "PASS")
                .containsKey("llc.hash");

        programs("p/stdout.c", "--methods", "llc");
        assertThat(verdicts()).isEqualTo(Map.of("stdout", "FAIL"));
    }

    @Test
    void settingsGiveLimitsTolerancesAndExpectations() throws Exception {
        runline.write("p/runline.toml", """
                [program]
                methods = ["llc", "jit"]
                for.hang.timeout = 0.3
                for.greedy.memory_mb = 64
                for.near.relative_tolerance = 0.01
                for.known.xfail = ["llc", "jit"]
                for.mended.xfail = "jit"
                for.any = { xfail = "*", methods = ["native", "llc"] }
                for.exotic.requires = "quantum && system-linux"
                """);
        program("p/hang.c", "for (volatile int i = 1; i;) {}");
        program(
                "p/greedy.c",
                "void *volatile p = malloc(20 << 20), *volatile q = malloc(200 << 20); printf(\"%d\\n\", !p + !q);");
        program("p/near.c", "puts(\"1.001\");");
        program("p/known.c", "");
        program("p/mended.c", "puts(\"1\");");
        program("p/exotic.c", "");
        program("p/any.c", byCompiler("return 1;", ""));
        for (String name : List.of("hang", "greedy", "near", "known", "mended")) {
            runline.write("p/" + name + ".reference_output", "1\nexit 0\n");
        }

        assertThat(programs("p").out()).contains("requires quantum");
        assertThat(verdicts())
                .isEqualTo(Map.of(
                        "hang",
                        "TIMEOUT",
                        "greedy",
                        "PASS",
                        "near",
                        "PASS",
                        "known",
                        "XFAIL",
                        "any",
                        "XFAIL",
                        "mended",
                        "XPASS",
                        "exotic",
                        "UNSUPPORTED"));
    }

    @Test
    void blessingWritesWhatNativePrintsButNeverACrash() throws Exception {
        runline.write(
                "p/runline.toml", "[program]\narguments = 'big'\nsmall.arguments = ['a b']\nfor.hashed.hash = true\n");
        program("p/echo.c", "puts(argv[1]); return 2;");
        program("p/hashed.c", "puts(\"hello\");");
        program("p/crash.c", "abort();");

        programs("p", "--bless", "--size", "small");

        assertThat(folder.resolve("p/echo.reference_output.small")).hasContent("a b\nexit 2\n");
        assertThat(folder.resolve("p/hashed.reference_output.small")).hasContent("6f8754df0fbe272ddea535ee09bd8317");
        assertThat(folder.resolve("p")).isDirectoryNotContaining("glob:**/{crash.ref*,*_output}");
    }

    @Test
    void everySampleIsJudgedAndTimedRunsAreAloneAndInTurns() throws Exception {
        runline.write("p/runline.toml", """
                [program]
                methods = ["one", "two"]
                [methods]
                one.run = "./visit %name one"
                two.run = "./visit %name two"
                """);
        runline.write("p/visit", """
                #!/bin/sh
                log="$(dirname "$0")/../log"
                mkdir "$log.busy" || echo "not alone"
                echo "$1 $2" >> "$log"
                sleep 0.05
                rmdir "$log.busy"
                [ "$1 $2 $(grep -c "$1 $2" "$log")" != "b two 3" ]
                """);
        for (String name : List.of("a", "b")) {
            program("p/" + name + ".c", "");
            runline.write("p/" + name + ".reference_output", "exit 0\n");
        }

        programs("p", "--samples", "3", "-j", "2");

        assertThat(verdicts()).isEqualTo(Map.of("a", "PASS", "b", "FAIL"));
        assertThat(Files.readAllLines(folder.resolve("log")))
                .containsSequence("a one", "a two", "a one", "a two", "a one", "a two");
        assertThat(result("b").metrics().samples()).doesNotContainKey("two.exec_time");
        assertThat(result("b").metrics().samples().get("one.exec_time")).hasSize(3);
    }

    @Test
    void measurementsAreThoseOfTheProgramItself() throws Exception {
        runline.write("p/busy.c", """
                #include <stdlib.h>
                #include <time.h>
                #include <unistd.h>
                int main(void) {
                  volatile char *memory = malloc(100 << 20);
                  for (int i = 0; i < 100 << 20; i += 4096) memory[i] = 1;
                  while (clock() < CLOCKS_PER_SEC * 0.3) {}
                  usleep(200000);
                }
                """);

        programs("p", "--methods", "native");

        assertThat(metric("busy", "native.peak_memory")).isBetween(100.0 * (1 << 20), 110.0 * (1 << 20));
        assertThat(metric("busy", "native.user_time") + metric("busy", "native.system_time"))
                .isGreaterThan(0.29);
        assertThat(metric("busy", "native.exec_time")).isGreaterThan(0.49);
    }

    @Test
    void aHandMadeTreeLosesNoProgramAndNoSetting() throws Exception {
        program("p/one/main.c", "");
        runline.write("p/one/part.c", "int part;");
        program("p/one/inner/wrong.c", "");
        runline.write("p/one/inner/wrong.reference_output", "exit 1\n");
        program("p/strict/main.c", "return argc - 1;");
        runline.write("p/strict/Makefile", "PROG = strict\nRUN_OPTIONS = x\nPROGRAM_REQUIRED_TO_EXIT_OK := 1\n");
        runline.write("p/list/Makefile", "PARALLEL_DIRS = bare\n");
        program("p/list/bare/a.c", "");
        runline.write("p/list/bare/a.reference_output", "exit 0\n");

        assertThat(programs("p", "--methods", "native").out()).contains("native: failed with exit status 1");
        assertThat(verdicts())
                .isEqualTo(
                        Map.of("one", "PASS", "one/inner/wrong", "FAIL", "strict", "FAIL", "list/bare", "UNSUPPORTED"));
    }

    @Test
    void aReportRefusesOutputThatItCannotSearchWhole() throws Exception {
        program("p/2000000.c", "");
        program("p/9000000.c", "");
        runline.write("TEST.long.toml", """
                commands = "head -c %name /dev/zero | tr -c a a"
                column = [{ heading = "A", regex = "((?:a|b)*)" }]
                """);

        assertThat(programs("p", "--test", "long").out()).contains("repeats a group too often", "limit of 8 million");
        assertThat(verdicts()).isEqualTo(Map.of("2000000", "UNRESOLVED", "9000000", "UNRESOLVED"));
    }
}
