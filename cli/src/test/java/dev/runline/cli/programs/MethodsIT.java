package dev.runline.cli.programs;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.cli.Runline;
import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.harness.program.method.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MethodsIT extends ProgramsFixture {
    @Test
    void allSixMethodsRunAProgramThatUsesLibraries() throws Exception {
        runline.write("lib/twice.c", "int twice(int n) { return 2 * n; }");
        runline.other("sh", "-c", "cd lib && gcc -fPIC -c twice.c && ar rc libtwice.a twice.o");
        runline.write("p/runline.toml", "[program]\nldflags = ['-L%S/../lib']\nlibraries = ['twice']\n");
        runline.write("p/calls.c", STDIO + """
                #include <math.h>
                #include <string.h>
                int twice(int);
                static void bye(void) { puts("bye"); }
                int main(int argc, char **argv) {
                  char *text = strcpy(malloc(20), argv[0]);
                  atexit(bye);
                  printf("%s %d %.3f %ld\\n", text, twice(-argc), sqrt(argc * 2.0) * 3 + 1, -5L << 40);
                  exit(getchar() == EOF ? 4 : 5);
                }
                """);

        Runline.Ran ran =
                programs("p", "--methods", "native,llc,cbe,jit,interpreter,llc-beta", "--llc-beta-flags", "-O0");

        Map<String, String> labels = result("calls").metrics().labels();
        assertThat(Method.BUILT_IN).as(ran.all()).allMatch(method -> "PASS".equals(labels.get(method + ".status")));
        assertThat(labels.get("llc-beta.hash")).isNotEqualTo(labels.get("llc.hash"));
    }

    @Test
    void theCBackEndIsOursWhateverTheSuitesToolsAndRefusesByName() throws Exception {
        Path bin = new BundledCompiler().bin();
        runline.write(
                "p/runline.toml",
                "path = ['../bin', '" + bin + "']\n[methods.cbe]\nflags = '-g'\nrun_under = 'env UNDER=1'\n");
        runline.write("bin/opt", "#!/bin/sh\ncp \"$2\" \"$4\"\n");
        runline.write("bin/cbe", "#!/bin/sh\nexit 1\n");
        program("p/a.c", "return !getenv(\"UNDER\");");
        program("p/b.c", "__asm__ volatile(\"pause\");");
        runline.write("p/a.reference_output", "exit 0\n");

        Runline.Ran ran = programs("p", "--skip-methods", "native,llc,jit", "--test", "nightly");

        assertThat(verdicts()).as(ran.all()).isEqualTo(Map.of("a", "PASS", "b", "UNSUPPORTED"));
        assertThat(ran.out()).contains("cannot translate inline assembly", "cbe compile");
        assertThat(result("a").metrics().samples()).containsKeys("cbe.codegen_time", "cbe.exec_time", "cbe.text_size");
        assertThat(programs("p", "--methods", "native", "--test", "nightly").out())
                .doesNotContain("cbe compile");
    }

    @Test
    void aMethodMayHaveALanguageOfItsOwn() throws Exception {
        runline.write("p/runline.toml", "[methods.mine]\nsuffixes = ['.mine']\nrun = 'cat %sources'\n");
        for (String name : List.of("right", "wrong", "unjudged")) {
            runline.write("p/" + name + ".mine", name + "\n");
        }
        runline.write("p/right.reference_output", "right\nexit 0\n");
        runline.write("p/wrong.reference_output", "right\nexit 0\n");

        Runline.Ran ran = programs("p");

        assertThat(verdicts())
                .as(ran.all())
                .isEqualTo(Map.of("right", "PASS", "wrong", "FAIL", "unjudged", "UNRESOLVED"));
        assertThat(result("right").metrics().labels()).containsEntry("llc.status", "UNSUPPORTED");
    }

    @Test
    void aMethodOfTheUsersMayStillBeCalledCbe() throws Exception {
        runline.write("p/runline.toml", "[methods.cbe]\nrun = 'echo mine'\n");
        program("p/a.c", "");
        runline.write("p/a.reference_output", "mine\nexit 0\n");

        programs("p", "--skip-methods", "native,llc,jit");

        assertThat(result("a").metrics().labels()).containsEntry("cbe.status", "PASS");
    }

    @Test
    void theInterpreterSaysWhatItCannotRun() throws Exception {
        runline.write("p/jump.c", "#include <setjmp.h>\njmp_buf b;\nint main(void) { if (!setjmp(b)) longjmp(b, 1); }");

        assertThat(programs("p", "--methods", "native,interpreter").out()).contains("cannot run _setjmp");
        assertThat(verdicts()).containsEntry("jump", "UNSUPPORTED");
    }

    @Test
    void aUserMethodIsBuiltAndRunByItsOwnCommands() throws Exception {
        runline.write("p/runline.toml", """
                [program]
                methods = ["mine", "wrong", "idle"]
                arguments = ["it's $HOME"]
                [methods.mine]
                build = ["gcc %flags -c %sources -o %T/x.o", "gcc %T/x.o -o %exe %libs"]
                run_under = "env UNDER=emulated"
                [methods.wrong]
                build = "gcc %sources -o %exe"
                [methods.idle]
                build = "true"
                """);
        program("p/a.c", "printf(\"%s %s\\n\", argv[1], getenv(\"UNDER\") ? getenv(\"UNDER\") : \"\");");
        runline.write("p/a.reference_output", "it's $HOME emulated\nexit 0\n");

        assertThat(programs("p").out()).contains("idle: its build commands did not write %exe");
        assertThat(result("a").metrics().labels())
                .containsEntry("mine.status", "PASS")
                .containsEntry("wrong.status", "FAIL");
    }

    @Test
    void everyRunBuildsAfreshWhateverTheSettingsSayOfInputs() throws Exception {
        runline.write("p/runline.toml", """
    [program]
    methods = ["native", "mine"]
    [methods.native]
    flags = ["-B%S/../helpers/"]
    [methods.mine]
    build = "gcc -B%S/../helpers/ %sources -o %exe"
    inputs = ["../no such thing"]
    """);
        String cc1 = runline.other("gcc", "-print-prog-name=cc1").out().strip();
        program("p/a.c", "return STATUS;");
        runline.write("p/a.reference_output", "exit 0\n");
        for (int status = 0; status < 2; status++) {
            runline.write("helpers/cc1", "#!/bin/sh\nexec " + cc1 + " -DSTATUS=" + status + " \"$@\"\n");
            assertThat(programs("p").out().lines().filter(line -> line.endsWith("expected 0, got 1")))
                    .hasSize(2 * status);
        }
    }

    @Test
    void nothingAboutAProgramIsLostInSilence() throws Exception {
        program("p/refused/a.c", "#ifndef __clang__\n#error refused\n#endif\n");
        runline.write("p/refused/a.reference_output", "exit 0\n");
        program("p/large/a.c", "return !fopen(\"input\", \"r\");");
        runline.other("truncate", "-s", "65M", "p/large/input");
        program("p/wide/a.c", "");
        Files.write(folder.resolve("p/wide/a.reference_output"), "exit 0\r\n".getBytes(UTF_16));
        program("p/linked/a.c", "return !fopen(\"data/input\", \"r\") + !fopen(\".hidden\", \"r\");");
        runline.write("p/linked/a.reference_output", "exit 0\n");
        runline.write("p/linked/.hidden", "");
        Files.createSymbolicLink(
                folder.resolve("p/linked/data"),
                runline.write("elsewhere/input", "").getParent());
        program("p/dangling/a.c", "getchar();");
        Files.createSymbolicLink(folder.resolve("p/dangling/a.reference_input"), Path.of("gone"));
        for (String out : List.of("p/first", "p/second")) {
            assertThat(programs("p", "--methods", "native,llc", "--out", out).out())
                    .contains("native: warning: not built", "past the limit of 2000 files or 64 MB", "is in UTF-16");
            assertThat(verdicts())
                    .isEqualTo(Map.of(
                            "refused/a",
                            "PASS",
                            "large/a",
                            "UNRESOLVED",
                            "wide/a",
                            "UNRESOLVED",
                            "linked/a",
                            "PASS",
                            "dangling/a",
                            "UNRESOLVED"));
        }
    }

    @Test
    void programsRunWithoutTheNativeParts() throws Exception {
        program("p/a.c", "puts(argv[0]);");
        runline.write("p/a.reference_output", "./a\nexit 0\n");
        Path parts = Runline.ROOT.resolve("harness/target/classes/dev/runline/harness/process/native");
        Path broken = Files.createTempDirectory(folder.getParent(), "native");
        Files.copy(parts.resolve("libposix.so"), broken.resolve("libposix.so"));
        Files.copy(Path.of("/bin/false"), broken.resolve("spawner"));
        runline = new Runline(folder).with("RUNLINE_JAVA_OPTS", "-Drunline.native=" + broken);
        assertThat(programs("p").err()).contains("running without the native parts (they do not start here");
        assertThat(verdicts()).containsEntry("a", "PASS");
    }

    @Test
    void aCompilerThatChangesBehindItsWrapperIsNeverReused() throws Exception {
        runline.write("p/runline.toml", "[methods.native]\ncc = '../tools/cc'\n");
        runline.write("tools/cc", "#!/bin/sh\nexec \"$0.real\" \"$@\"\n");
        runline.write("tools/cc.real", "#!/bin/sh\nexec gcc -DSTATUS=0 \"$@\"\n");
        program("p/a.c", "return STATUS;");
        runline.write("p/a.reference_output", "exit 0\n");
        assertThat(programs("p", "--methods", "native").status()).isZero();

        runline.write("tools/cc.real", "#!/bin/sh\nexec gcc -DSTATUS=1 \"$@\"\n");
        assertThat(programs("p", "--methods", "native").out()).contains("expected 0, got 1");

        runline.write("tools/cc.real", "#!/bin/sh\n");
        assertThat(programs("p", "--methods", "native").out()).contains("succeeded but did not write");
    }

    @Test
    void fortranNeedsF2c() throws Exception {
        runline.write("p/hello.f", "      PROGRAM HELLO\n      WRITE (*, '(I2)') 6 * 7\n      END\n");
        runline.write("p/hello.reference_output", "42\nexit 0\n");

        assertThat(programs("p", "--f2c", "nowhere").out()).contains("Fortran needs f2c");
        assertThat(verdicts()).containsEntry("hello", "UNSUPPORTED");

        assumeTrue(Files.exists(Path.of("/usr/include/f2c.h")) && Files.exists(Path.of("/usr/bin/f2c")), "needs f2c");
        programs("p");
        assertThat(verdicts()).containsEntry("hello", "PASS");
    }

    @Test
    void methodsAreAddedToAndTakenFromTheSuitesOwn() throws Exception {
        runline.write("p/runline.toml", "[methods.mine]\nbuild = 'gcc %sources -o %exe'\n");
        program("p/hello.c", "puts(\"hello\");");

        programs("p", "--skip-methods", "llc,jit", "--add-methods", "interpreter");
        assertThat(result("hello").metrics().labels().keySet())
                .filteredOn(label -> label.endsWith(".status"))
                .containsExactlyInAnyOrder("native.status", "mine.status", "interpreter.status");

        programs("p", "--test", "nightly", "--skip-methods", "native,llc,jit,mine");
        assertThat(verdicts()).containsEntry("hello", "UNSUPPORTED");
        assertThat(programs("p", "--skip-methods", "mien").err()).contains("--skip-methods: unknown method 'mien'");
    }
}
