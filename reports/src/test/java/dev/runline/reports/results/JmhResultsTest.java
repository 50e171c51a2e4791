package dev.runline.reports.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JmhResultsTest {
    @TempDir
    Path folder;

    private List<TestRecord> read(String text) throws IOException {
        return JmhResults.read(Files.writeString(folder.resolve("jmh.json"), text));
    }

    @Test
    void everyModeBecomesSecondsAnOperation() throws IOException {
        List<TestRecord> tests = read("""
                [{"benchmark": "a.B.c", "mode": "thrpt", "primaryMetric": {"scoreUnit": "ops/s", "rawData": [[2, 4], [8]]}},
                 {"benchmark": "a.B.c", "mode": "sample", "primaryMetric": {"scoreUnit": "s/op", "score": 3, "scoreError": "NaN"}},
                 {"benchmark": "a.B.d", "mode": "avgt", "params": {"n": "1", "k": "x"},
                  "primaryMetric": {"scoreUnit": "ms/op", "rawData": [[500]]}}]
                """);

        assertThat(tests)
                .extracting(test -> test.name().toString())
                .containsExactly("jmh :: a.B.c[thrpt]", "jmh :: a.B.c[sample]", "jmh :: a.B.d[k=x,n=1]");
        assertThat(tests)
                .extracting(test -> test.metrics().samples().get("exec_time"))
                .containsExactly(List.of(0.5, 0.25, 0.125), List.of(3.0), List.of(0.5));
    }

    @Test
    void aSampledBenchmarkHasTheMeanOfEachIteration() throws IOException {
        List<TestRecord> tests = read("""
                [{"benchmark": "a.B.c", "mode": "sample", "primaryMetric": {"scoreUnit": "s/op", "score": 3,
                  "rawDataHistogram": [[[[1, 3], [5, 1]], []], [[[4, 2]]]]}}]
                """);
        assertThat(tests.get(0).metrics().samples().get("exec_time")).containsExactly(2.0, 4.0);
    }

    @Test
    void aFileInUtf16IsReadAndOneInACodePageIsRefused() throws IOException {
        String text = "[{\"benchmark\": \"é\", \"primaryMetric\": {\"scoreUnit\": \"s/op\", \"score\": 3}}]";
        Path file = Files.writeString(folder.resolve("jmh.json"), text, StandardCharsets.UTF_16);
        assertThat(JmhResults.read(file).get(0).name().path()).isEqualTo("é");
        Files.writeString(file, text, StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> JmhResults.read(file)).hasMessageEndingWith("save it as UTF-8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{}",
                "[1]",
                "[{\"benchmark\": \"a\", \"primaryMetric\": {\"scoreUnit\": \"s/op\", \"rawData\": [[1, \"9\"]]}}]",
                "[{\"benchmark\": \"a\"",
                "[{\"benchmark\": \"a\"}]",
                "[{\"benchmark\": \"a\", \"primaryMetric\": {\"scoreUnit\": \"ops/s\", \"score\": 0}}]"
            })
    void anythingElseIsRefusedByName(String text) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("jmh.json");
    }
}
