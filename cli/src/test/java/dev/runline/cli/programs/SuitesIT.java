package dev.runline.cli.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuitesIT extends ProgramsFixture {
    @Test
    void foldersWorkByConventionAndAreNeverWrittenTo() throws Exception {
        program(
                "s/apart/a.c",
                "FILE *f = fopen(\"data.txt\", \"r+\"); putchar(fgetc(f)); rewind(f); fputc('!', f); putchar(getchar());");
        runline.write("s/apart/data.txt", "x");
        runline.write("s/apart/a.reference_input", "y");
        runline.write("s/apart/a.reference_output", "xyexit 0\n");
        program("s/apart/b.c", "");
        runline.write("s/apart/b.cpp", "int main() {}");
        program("s/joined/main.c", "int part(void); return part();");
        runline.write("s/joined/lib/part.c", "int more(void); int part(void) { return more(); }");
        runline.write("s/joined/more.c", "/* no main() {} here */ int more(void) { return 7; }");
        runline.write("s/joined/joined.reference_output", "exit 7\n");
        runline.write("s/MicroBenchmarks/x.c", "not a program");

        programs("s", "--methods", "llc");

        assertThat(verdicts())
                .isEqualTo(Map.of("apart/a", "PASS", "apart/b.c", "PASS", "apart/b.cpp", "PASS", "joined", "PASS"));
        assertThat(folder.resolve("s/apart/data.txt")).hasContent("x");
    }

    @Test
    void aFolderOfAnLlvmTestSuiteRunsAsItsCMakeFilesSay() throws Exception {
        runline.write("t/lit.cfg", "raise Exception()");
        runline.write("t/CMakeLists.txt", "configure_the_world(${TEST_SUITE_SUBDIRS})");
        runline.write("t/MultiSource/CMakeLists.txt", """
                check_c_compiler_flag(-fwrapv KNOWN)
                check_c_compiler_flag(-fno-such-thing UNKNOWN)
                if(KNOWN AND NOT UNKNOWN)
                  list(APPEND CFLAGS -DSTATUS=5)
                endif()
                add_subdirectory(app)
                add_subdirectory(odd)
                """);
        runline.write("t/MultiSource/app/CMakeLists.txt", """
                add_custom_command(OUTPUT made COMMAND cat ${CMAKE_CURRENT_SOURCE_DIR}/g*.txt > ${CMAKE_CURRENT_BINARY_DIR}/made)
                set(RUN_OPTIONS given.txt < made)
                llvm_multisource(app main.c)
                llvm_test_data(app given.txt)
                """);
        program(
                "t/MultiSource/app/main.c",
                "putchar(getchar()); fputc(fgetc(fopen(argv[1], \"r\")), fopen(\"Output/o\", \"w\")); return STATUS;");
        runline.write("t/MultiSource/app/given.txt", "g");
        runline.write("t/MultiSource/app/app.reference_output", "gexit 5\n");
        runline.write("t/MultiSource/odd/CMakeLists.txt", "\nmystery()\nllvm_multisource(odd x.c)");

        assertThat(programs("t").out())
                .contains("t/MultiSource/odd/CMakeLists.txt:2: runline does not understand mystery()");
        assertThat(verdicts()).isEqualTo(Map.of("MultiSource/app", "PASS", "MultiSource/odd", "UNSUPPORTED"));

        programs("t/MultiSource/app/main.c", "--methods", "jit");
        assertThat(verdicts()).isEqualTo(Map.of("MultiSource/app", "PASS"));
    }

    @Test
    void anExternalRunsOnlyWhenItsSourcesAreNamed() throws Exception {
        runline.write(
                "s/External/spec/runline.toml",
                "[program]\nexternal = 'spec'\nsources = ['src/*.c']\nstdin = 'in.txt'\n");
        runline.write("s/External/spec/spec.reference_output", "qexit 0\n");
        program("secret/src/main.c", "putchar(getchar());");
        runline.write("secret/in.txt", "q");

        assertThat(programs("s").out()).contains("--external spec=DIR");
        assertThat(verdicts()).containsEntry("External/spec", "UNSUPPORTED");
        programs("s", "--external", "spec=secret", "--no-externals");
        assertThat(verdicts()).containsEntry("External/spec", "UNSUPPORTED");
        programs("s", "--external", "spec=secret");
        assertThat(verdicts()).containsEntry("External/spec", "PASS");
    }

    @Test
    void aReportIsAloneOnStdoutAndItsColumnsAreMetrics() throws Exception {
        program("s/=cmd.c", "const char *s = \"abc\"; printf(\"hello\\n\"); return __builtin_strlen(s);");
        runline.write("s/TEST.mine.toml", """
                commands = ["llvm-dis %bitcode -o - | grep -c ^define"]
                column = [{ heading = "Functions", regex = '(\\d+)' }, { heading = "None", regex = 'absent' }]
                """);

        assertThat(programs("s", "--test", "mine", "--format", "csv").out())
                .isEqualTo("Program,Functions,None\r\n'=cmd,1,*\r\n");
        assertThat(folder.resolve("runline-out/report.mine.csv")).content().startsWith("Program,");

        programs("s", "--test", "libcalls");
        assertThat(List.of(metric("=cmd", "libcalls.Total"), metric("=cmd", "libcalls.strlen")))
                .containsExactly(2.0, 1.0);
        programs("s", "--test", "instcount");
        assertThat(metric("=cmd", "instcount.Functions")).isEqualTo(1);
        programs("s", "--test", "passes");
        assertThat(result("=cmd").metrics().samples()).containsKeys("passes.Total", "passes.InstCombine");
    }

    @Test
    void jmhResultsJoinTheRun() throws Exception {
        runline.write(
                "jmh.json",
                "[{\"benchmark\": \"B.c\", \"primaryMetric\": {\"scoreUnit\": \"s/op\", \"rawData\": [[2]]}}]");

        assertThat(programs("--jmh-results", "jmh.json").status()).isZero();
        assertThat(metric("B.c", "exec_time")).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            program.flag = []          | s                  | s/runline.toml:1:
            program.large.hsh = true   | s                  | did you mean 'hash'
            program.for.b.hash = true  | s                  | no program 'b'
            program.xfail = ['jet']    | s                  | did you mean 'jit'
            methods.x.build = 'cc %ex' | s                  | did you mean '%exe'
            excludes = ['*.c']         | s                  | no programs found
            ``                         | s --methods lcc    | did you mean 'llc'
            ``                         | s --test nigthly   | did you mean 'nightly'
            ``                         | absent             | absent
            """)
    void badInputEndsWithItsCause(String settings, String arguments, String message) throws Exception {
        runline.write("s/runline.toml", settings);
        program("s/a.c", "");

        Runline.Ran ran = programs(arguments.split(" ", -1));

        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains(message).doesNotContain("\tat ");
    }
}
