package dev.runline.cli.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.cli.Runline;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code programs --affected}, in this JVM on the real gcc. */
class AffectedProgramsTest {
    private static final String MAIN = """
            int printf(const char *, ...), open(const char *, int), read(int, void *, long), value(void);
            int main(void) {
              char first = '?';
              read(open("data", 0), &first, 1);
              printf("%d %c\\n", value(), first);
            }
            """;

    private Path folder = Path.of("");
    private Runline files = new Runline(folder);
    private String printed = "";

    @BeforeEach
    void writeProgram(@TempDir Path temporary) throws IOException {
        folder = temporary;
        files = new Runline(folder);
        files.write("ts/p/runline.toml", "[program]\nsources = ['main.c', 'value.c']\ndata = ['data']\n");
        files.write("ts/p/main.c", MAIN);
        files.write("ts/p/value.c", "#include \"value.h\"\nint value(void) { return VALUE; }\n");
        files.write("ts/p/value.h", "#define VALUE 1\n");
        files.write("ts/p/data", "a");
        files.write("ts/p/p.reference_output", "1 a\nexit 0\n");
    }

    private TestRecord programs(String... arguments) throws IOException {
        var command = new ProgramsCommand();
        ArgumentParser.parse(
                command,
                BuildStep.words(
                        "--affected", "--explain", "--methods=native", "-o", "results.json", List.of(arguments), "ts"));
        var out = new ByteArrayOutputStream();
        var terminal = new Terminal(out);
        command.run(new RunlineInvocation(
                List.of(), folder, new Environment(System.getenv()), terminal, terminal, new Cancellation()));
        printed = out.toString(UTF_8);
        return ResultFile.read(folder.resolve("results.json")).tests().get(0);
    }

    /** For the two sources and the link. */
    private static List<Boolean> reused(TestRecord result) {
        return result.output()
                .lines()
                .filter(line -> line.contains(" -o "))
                .map(line -> line.endsWith("# reused"))
                .toList();
    }

    @Test
    void onlyTheStepsThatReadAChangedFileRunAndAReusedOneGivesNoTime() throws IOException {
        TestRecord first = programs();
        assertThat(first.verdict()).isEqualTo(Verdict.PASS);
        assertThat(first.metrics().samples()).containsKeys("native.compile_time", "native.exec_time");
        assertThat(programs().verdict()).isEqualTo(Verdict.SKIPPED);
        assertThat(printed).contains("Unaffected: 1").doesNotContain("PASS");

        files.write("ts/p/value.h", "#define VALUE 2\n");
        TestRecord changed = programs();
        assertThat(changed.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(reused(changed)).containsExactly(true, false, false);
        assertThat(printed).containsPattern("native/1-value.o was built because .*value.h has changed");

        files.write("ts/p/p.reference_output", "2 a\nexit 0\n");
        TestRecord mended = programs();
        assertThat(mended.verdict()).isEqualTo(Verdict.PASS);
        assertThat(reused(mended)).containsExactly(true, true, true);
        assertThat(mended.metrics().samples())
                .containsKeys("native.exec_time", "native.text_size")
                .doesNotContainKey("native.compile_time");
    }

    @Test
    void theDataAndTheReferenceAreInputsAndACommentIsNone() throws IOException {
        programs();
        files.write("ts/p/main.c", "/* The same code. */ " + MAIN);
        assertThat(programs().verdict()).isEqualTo(Verdict.SKIPPED);
        files.write("ts/p/data", "b");
        assertThat(programs().verdict()).isEqualTo(Verdict.FAIL);
        files.write("ts/p/data", "a");
        assertThat(programs().verdict()).isEqualTo(Verdict.PASS);
        files.write("ts/p/p.reference_output", "3 a\nexit 0\n");
        assertThat(programs().verdict()).isEqualTo(Verdict.FAIL);
    }

    @Test
    void aDamagedOutputIsBuiltAgain() throws IOException {
        programs();
        try (Stream<Path> all = Files.walk(folder.resolve("runline-out"))) {
            List<Path> kept = all.filter(file -> file.resolveSibling("").endsWith(OutputFolders.STEPS))
                    .toList();
            assertThat(kept).hasSize(3);
            for (Path file : kept) {
                byte[] bytes = Files.readAllBytes(file);
                bytes[bytes.length - 100] ^= 1;
                Files.write(file, bytes);
            }
        }
        files.write("ts/p/p.reference_output", "1 a\nexit 1\n");
        assertThat(reused(programs())).containsExactly(false, false, false);
    }

    @Test
    void whatIsMeantToMeasureEveryProgramIsRefused() {
        assertThatThrownBy(() -> programs("--compile-only")).hasMessageContaining("whose figures --compile-only");
        assertThatThrownBy(() -> programs("--test=nightly")).hasMessageContaining("whose figures a report");
    }
}
