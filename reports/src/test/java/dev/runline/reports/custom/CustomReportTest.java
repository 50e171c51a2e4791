package dev.runline.reports.custom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.table.CsvFormat;
import dev.runline.reports.table.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CustomReportTest {
    private static CustomReport report(String text) {
        return new CustomReport(
                "mine", TomlTable.parse(Path.of("TEST.mine.toml").toAbsolutePath(), text));
    }

    private static TestRecord result(String name, Metrics metrics) {
        return new TestRecord(new TestName("suite", name), Verdict.PASS, Duration.ZERO, "", metrics);
    }

    private static Metrics times(List<Double> gcc, List<Double> mine) {
        return new Metrics(
                Map.of("native.exec_time", gcc, "mycc.exec_time", mine),
                Map.of("native.status", "PASS", "mycc.status", "PASS"));
    }

    @Test
    void columnsComeFromTheOutput() {
        CustomReport report = report("""
                commands = "true"
                column = [
                  { heading = "First", regex = '^n=(\\d+)', summary = "total" },
                  { heading = "All", regex = '^n=(\\d+)', sum = true },
                  { heading = "Word", regex = 'w=(\\S+)' },
                  { heading = "Share", ratio = ["First", "All"] },
                ]
                """);
        Metrics found = report.extract("n=1\nn=3\nw==cmd\n");

        assertThat(found.samples()).containsEntry("mine.Share", List.of(0.25));
        assertThat(CsvFormat.render(report.table(List.of(
                                result("b", report.extract("n=0")), result("a", found), result("c", Metrics.NONE))))
                        .lines())
                .containsExactly(
                        "Program,First,All,Word,Share", "a,1,4,'=cmd,0.25", "b,0,0,*,*", "c,*,*,*,*", "Total,1,,,");
    }

    @Test
    void nightlyHasEachMethodsRatioToNativeAndTheirGeometricMean() {
        Table table = CustomReport.find("nightly", List.of())
                .table(List.of(
                        result("a", times(List.of(1.0, 1.0, 50.0), List.of(8.0))),
                        result("b", times(List.of(2.0), List.of(1.0))),
                        result("wrong", times(List.of(2.0), List.of()))));

        assertThat(table.headings()).endsWith("native", "mycc", "mycc/native");
        assertThat(table.rows())
                .extracting(row -> row.get(row.size() - 1).text())
                .containsExactly("8.00", "0.50", "*", "2.00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            title = "x"                                                   | at least one [[column]]
            comands = "x"                                                 | did you mean 'commands'
            commands = "opt %bitcod"                                      | did you mean '%bitcode'
            column = [{ heading = "A" }]                                  | exactly one of
            column = [{ heading = "A", regex = "(" }]                     | not a regular expression
            column = [{ heading = "A", regex = "x" }]                     | needs 'commands'
            column = [{ heading = "A", ratio = ["A", "A"] }]              | no column to the left
            column = [{ heading = "A", metric = "llc.exec_tim" }]         | did you mean 'exec_time'
            column = [{ heading = "A", metric = "exec_time" }]            | as in 'llc.exec_time'
            column = [{ heading = "A", metric = "m", summary = "geomen" }] | did you mean 'geomean'
            """)
    void aMistakeNamesTheFileAndTheCause(String text, String cause) {
        assertThatThrownBy(() -> report(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("TEST.mine.toml:", cause);
    }

    @ParameterizedTest
    @CsvSource({"007", "12345678901234567890123", "0.00001", "0", "0.5"})
    void aValueIsShownAsItWasPrinted(String value) {
        CustomReport report = report("commands = 'true'\ncolumn = [{ heading = 'A', regex = '.+' }]");

        Table table = report.table(List.of(result("a", report.extract(value))));

        assertThat(table.rows().get(0).get(1).text()).isEqualTo(value);
    }
}
