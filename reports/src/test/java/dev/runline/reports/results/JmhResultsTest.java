package dev.runline.reports.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.text.BadInputException;
import java.io.IOException;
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{}",
                "[1]",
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
