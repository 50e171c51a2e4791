package dev.runline.harness.program.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Platform;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.shell.builtin.Fpcmp;
import dev.runline.harness.support.compare.Comparison;
import dev.runline.harness.support.compare.Tolerance;
import dev.runline.harness.tool.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    @TempDir
    Path folder;

    private int fpcmp(String actual, String expected, String flags) throws IOException {
        Files.writeString(folder.resolve("a"), actual);
        Files.writeString(folder.resolve("b"), expected);
        List<String> arguments = List.of((flags + " a b").strip().split(" ", -1));
        OutputStream nowhere = OutputStream.nullOutputStream();
        return new Fpcmp()
                .run(new Invocation(arguments, folder, Map.of(), InputStream.nullInputStream(), nowhere, nowhere));
    }

    /** The statuses of 0 and 1 are those of llvm-test-suite's fpcmp. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            65.       | 65.0      | ''         | 1
            65.       | 65.0      | -r 0       | 0
            1e5       | 1d5       | -a 0       | 0
            .5        | +0.5      | -r 0       | 0
            -0.0      | 0.0       | -a 0       | 0
            1e        | 1.0e      | -r 0       | 0
            ' 9.9999' | 10.0000   | -r 0.01    | 0
            x= 1      | x=-1      | -a 3       | 0
            1 2       | 12        | -r 0       | 1
            a b       | 'a  b'    | -r 1       | 1
            a b       | ab        | -i         | 0
            1.0       | 1.00      | -i         | 1
            1         | 2         | -r .5      | 0
            2         | 1         | -r .5      | 1
            0.001     | 0         | -r 0.1     | 1
            0.001     | 0         | -r 0 -a .1 | 0
            nan       | nan       | -r 1       | 0
            nan       | 1         | -a 1e300   | 1
            1         | nan       | -r 1e300   | 1
            inf       | 1e999     | -r 1       | 1
            1e999     | 2e999     | -r 1       | 1
            1 more    | 1         | -r 1       | 1
            ''        | 0         | -a 1       | 1
            1         | 1         | -r nan     | 2
            1         | 1         | -r -1      | 2
            1         | 1         | -x         | 2
            1         | 1         | third      | 2
            """)
    void comparesAsFpcmpDoes(String actual, String expected, String flags, int status) throws IOException {
        assertThat(fpcmp(actual, expected, flags)).isEqualTo(status);
    }

    @Test
    void findsOneChangedNumberWhereverTheBufferEnds() throws IOException {
        var random = new Random(5);
        List<Integer> numbers = random.ints(30_000, 1, 1_000_000).boxed().toList();
        Path expected = Files.write(
                folder.resolve("expected"),
                numbers.stream().map(n -> "v " + n + ".0").toList());
        for (int round = 0; round < 10; round++) {
            var lines = new ArrayList<>(
                    numbers.stream().map(n -> "v  " + n + "000e-3").toList());
            Path actual = Files.write(folder.resolve("actual"), lines);
            Tolerance tolerance = Tolerance.EXACT.withAbsolute(0.5);
            assertThat(Comparison.firstDifference(actual, expected, tolerance)).isEmpty();

            int changed = random.nextInt(lines.size());
            lines.set(changed, "v " + (numbers.get(changed) + 1));
            assertThat(Comparison.firstDifference(Files.write(actual, lines), expected, tolerance)
                            .orElseThrow())
                    .startsWith("line " + (changed + 1) + ": expected 'v " + numbers.get(changed) + ".0', got '"
                            + lines.get(changed));
        }
    }

    private Optional<String> against(String reference, Expectation.Kind kind, String output, int status)
            throws IOException {
        Path file = Files.writeString(folder.resolve("p.reference_output"), reference);
        return new ReferenceOutput(file, new Expectation(folder.resolve("p"), kind, Tolerance.EXACT.withAbsolute(5)))
                .difference(Files.writeString(folder.resolve("out"), output), status);
    }

    @Test
    void theExitStatusIsOutsideTheTolerance() throws IOException {
        assertThat(against("1\nexit 0\n", Expectation.Kind.OUTPUT, "2\n", 0)).isEmpty();
        assertThat(against("1\nexit 0\n", Expectation.Kind.OUTPUT, "2\n", 1).orElseThrow())
                .endsWith("expected 0, got 1");
    }

    @Test
    void aReferenceEndsWithTheStatus() throws IOException {
        assertThat(against("no newlineexit 3", Expectation.Kind.OUTPUT, "no newline", 3))
                .isEmpty();
        assertThat(against("exit 0\nexit 0\n", Expectation.Kind.OUTPUT, "", 0)).isPresent();
        assertThat(against("", Expectation.Kind.OUTPUT, "", 0).orElseThrow())
                .contains("does not end with a line 'exit N'");
    }

    @Test
    void aHashCoversTheOutputAndTheStatus() throws IOException {
        String sum = "6f8754df0fbe272ddea535ee09bd8317\n";
        assertThat(against(sum, Expectation.Kind.HASH, "hello\n", 0)).isEmpty();
        assertThat(against(sum, Expectation.Kind.HASH, "hello\n", 1)).isPresent();
        assertThat(against(sum, Expectation.Kind.HASH, "hullo\n", 0)).isPresent();
    }

    @Test
    void theMostSpecificReferenceIsReadAndBlessingKeepsSizesApart() throws IOException {
        var expectation = new Expectation(folder.resolve("p"), Expectation.Kind.OUTPUT, Tolerance.EXACT);
        Path plain = Files.createFile(folder.resolve("p.reference_output"));
        assertThat(expectation.reference(Size.SMALL)).contains(plain);
        assertThat(expectation.blessed(Size.SMALL)).hasFileName("p.reference_output.small");

        String endian = "." + Platform.endian() + "-endian";
        for (String variant : List.of(endian, ".small", endian + ".small")) {
            Path better = Files.createFile(folder.resolve("p.reference_output" + variant));
            assertThat(expectation.reference(Size.SMALL)).contains(better);
        }
        assertThat(expectation.blessed(Size.NORMAL)).hasFileName("p.reference_output" + endian);
    }
}
