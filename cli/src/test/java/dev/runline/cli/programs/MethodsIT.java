package dev.runline.cli.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.cli.Runline;
import dev.runline.harness.program.method.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MethodsIT extends ProgramsFixture {
    @Test
    void allFiveMethodsRunAProgramThatUsesLibraries() throws Exception {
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

        Runline.Ran ran = programs("p", "--methods", "native,llc,jit,interpreter,llc-beta", "--llc-beta-flags", "-O0");

        Map<String, String> labels = result("calls").metrics().labels();
        assertThat(Method.BUILT_IN).as(ran.all()).allMatch(method -> "PASS".equals(labels.get(method + ".status")));
        assertThat(labels.get("llc-beta.hash")).isNotEqualTo(labels.get("llc.hash"));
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
    void aBuildIsReusedUntilAnythingItReadChanges() throws Exception {
        runline.write("p/runline.toml", "[program]\nflags = ['-I%S/../first', '-I%S/../second']\n");
        runline.write("first/other.h", "");
        runline.write("second/value.h", "#define VALUE 1\n");
        program("p/a.c", "#include <value.h>\n#ifndef MORE\n#define MORE 0\n#endif\nprintf(\"%d\\n\", VALUE + MORE);");
        runline.write("p/a.reference_output", "1\nexit 0\n");
        assertThat(programs("p").status()).isZero();

        programs("p");
        assertThat(result("a").output().lines().filter(line -> line.contains(" -o ")))
                .isNotEmpty()
                .allMatch(line -> line.endsWith("# reused"));

        Path header = folder.resolve("second/value.h");
        FileTime written = Files.getLastModifiedTime(header);
        Files.setLastModifiedTime(runline.write("second/value.h", "#define VALUE 2\n"), written);
        assertEveryMethodPrints("2", programs("p"));
        runline.write("first/value.h", "#define VALUE 3\n");
        assertEveryMethodPrints("3", programs("p"));
        assertEveryMethodPrints("4", programs("p", "--cflags", "-DMORE=1"));
    }

    @Test
    void aUserMethodIsBuiltAgainWhenAHeaderElsewhereOrOneOfItsToolsChanges() throws Exception {
        runline.write("p/runline.toml", """
                [program]
                methods = ["mine"]
                flags = ["-I%S/../far"]
                [methods.mine]
                build = ["true", "../tools/cc %flags %sources -o %exe"]
                inputs = ["../manual"]
                """);
        runline.write("manual", "");
        runline.write("tools/cc", "#!/bin/sh\nexec gcc -DMORE=0 \"$@\"\n");
        runline.write("far/outer.h", "#include \"deep/inner.h\"\n");
        runline.write("far/deep/inner.h", "#define STATUS 0\n");
        program("p/a.c", "#include <outer.h>\nreturn STATUS + MORE;");
        runline.write("p/a.reference_output", "exit 0\n");
        assertThat(programs("p").status()).isZero();
        programs("p");
        assertThat(result("a").output()).contains("# reused");

        runline.write("far/deep/inner.h", "#define STATUS 1\n");
        assertThat(programs("p").out()).contains("expected 0, got 1");
        runline.write("tools/cc", "#!/bin/sh\nexec gcc -DMORE=1 \"$@\"\n");
        assertThat(programs("p").out()).contains("expected 0, got 2");
    }

    private static void assertEveryMethodPrints(String value, Runline.Ran ran) {
        assertThat(ran.out().lines().filter(line -> line.endsWith("got '" + value + "'")))
                .as(ran.all())
                .hasSize(3);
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
