package dev.runline.reports.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.Samples;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.RunDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunFilesTest {
    private static final String FORMAT_TWO = """
            {"format_version": "2", "machine": {"name": "m", "os": "linux"},
             "run": {"llvm_project_revision": 42, "start_time": "2024-03-01T10:00:00", "end_time": "2024-03-01T12:00:00+01:00"},
             "tests": [{"name": "a/b.c", "execution_time": [1.5, null, NaN], "hash": ["ab", "ab"], "hash_status": 1},
                       {"name": "a/b.c", "execution_time": 2},
                       {"name": "bad", "compile_status": [0, 1]}]}""";
    private static final String FORMAT_ONE = """
            {"Machine": {"Name": "m", "Info": {"os": "linux"}},
             "Run": {"Start Time": "2024-03-01 10:00:00", "End Time": "2024-03-01 11:00:00",
                     "Info": {"tag": "nts", "run_order": "42", "__report_version__": "1"}},
             "Tests": [{"Name": "nts.a/b.c.exec", "Info": {}, "Data": [1.5]}, {"Name": "nts.a/b.c.exec", "Info": {}, "Data": [2]},
                       {"Name": "nts.a/b.c.hash", "Info": {}, "Data": ["ab"]},
                       {"Name": "nts.bad.compile.status", "Info": {}, "Data": [1]}]}""";

    @TempDir
    Path folder;

    private Run read(String text) throws IOException {
        return RunFiles.read(Files.writeString(folder.resolve("run.json"), text), "here");
    }

    @ParameterizedTest
    @ValueSource(strings = {FORMAT_ONE, FORMAT_TWO, "\uFEFF" + FORMAT_TWO})
    void readsLnt(String text) throws IOException {
        Run run = read(text);
        assertThat(run.machine() + "@" + run.commit() + " " + run.start() + " " + run.end())
                .isEqualTo("m@42 2024-03-01T10:00:00Z 2024-03-01T11:00:00Z");
        assertThat(run.tests())
                .extracting(test -> test.name() + " " + test.verdict())
                .containsExactly("a/b.c PASS", "bad FAIL");
        assertThat(run.tests().get(0).metrics())
                .isEqualTo(new Metrics(Map.of("execution_time", List.of(1.5, 2.0)), Map.of("hash", "ab")));
    }

    @Test
    void readsLitAndGivesTheSameDigestEachTime() throws IOException {
        String text = """
                {"elapsed": 3, "tests": [{"name": "test-suite :: x.test", "code": "PASS", "elapsed": 1, "metrics": {"exec_time": 0.5, "hash": "h"}}]}""";
        Run run = read(text);
        assertThat(run.machine()).isEqualTo("here");
        assertThat(run.tests().get(0).metrics())
                .isEqualTo(new Metrics(Map.of("exec_time", List.of(0.5)), Map.of("hash", "h")));
        assertThat(RunDocument.digest(read(text.replace(", ", ",\r\n")))).isEqualTo(RunDocument.digest(run));
    }

    @Test
    void readsJmh() throws IOException {
        Run run = read("""
                [{"benchmark": "a.B.c", "mode": "thrpt", "primaryMetric": {"score": 3, "scoreUnit": "ops/s", "rawData": [[2, 4]]}}]""");
        assertThat(run.tests().get(0).metrics().samples()).isEqualTo(Map.of("exec_time", List.of(0.5, 0.25)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                       | not valid JSON
            {"tests": [                                              | run.json:1:12: not valid JSON: it ends too soon
            {"tests": [1,]}                                          | :1:14: not valid JSON: a comma or colon has nothing
            {"tests": [],}                                           | a comma or colon has nothing after it
            // note                                                  | JSON has no comments
            <?xml version="1.0"?><plist/>                            | 'lnt convert --to json'
            {"tests": []} {}                                         | :1:15: more text follows
            {"a": 1}                                                 | not a result file
            {"tests": []}                                            | no results
            {"format_version": "3"}                                  | format 3 is unknown
            {"format_version": "2", "machine": {"name": "m"}}        | 'tests' must be a list
            {"machine": {}, "tests": [{"name": "a", "score": "x"}]}  | tests[0].score must be a number
            {"machine": {"name": "m"}, "run": {"start_time": "1/2/24"}, "tests": []} | '1/2/24' is not a time
            """)
    void namesWhatIsWrong(String text, String cause) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("run.json:")
                .hasMessageContaining(cause);
    }

    @Test
    void exportsWhatLntAcceptsAndReadsItBackWhole() throws IOException {
        var tests = new ArrayList<>(Samples.programs(1, 0, 0));
        tests.add(Samples.result("s :: " + Samples.AWKWARD, Verdict.TIMEOUT));
        Run run = Samples.run("box", "abc", 0, tests);
        String report = LntWriter.write(run);
        assertThat(read(report)).isEqualTo(run);
        List<?> entries = (List<?>) JsonText.parse(report).get("tests").value();
        assertThat(entries.stream()
                        .flatMap(entry -> ((Map<?, ?>) entry).keySet().stream())
                        .map(Object::toString)
                        .distinct())
                .containsExactlyInAnyOrder(
                        "name", "execution_status", "execution_time", "compile_time", "mem_bytes", "code_size", "hash");

        Run edited = read(report.replace("\"llvm_project_revision\":\"abc\"", "\"llvm_project_revision\":\"7\""));
        assertThat(edited.commit()).isEqualTo("7");
        assertThat(edited.tests())
                .extracting(TestRecord::verdict)
                .containsExactly(Verdict.FAIL, Verdict.PASS, Verdict.PASS, Verdict.PASS);
    }

    @Test
    void exportsEverySampleAsCsv() throws IOException {
        var out = new StringBuilder();
        SampleRows.write(
                List.of(Samples.run("m", "c", 0, List.of(Samples.measured("=a", "exec_time", 1.25e-9, 100))))
                        .iterator(),
                out);
        assertThat(out.toString().lines())
                .containsExactly(
                        "machine,commit,start,test,verdict,metric,sample,value",
                        "m,c,2024-01-01T02:00:00Z,'=a,PASS,exec_time,1,0.00000000125",
                        "m,c,2024-01-01T02:00:00Z,'=a,PASS,exec_time,2,100");
    }

    @Test
    void aFileOfARunThatWasCutShortIsTroubleEvenInAPool() throws IOException {
        String text = "{\"tests\": [{\"name\": \"a\", \"code\": \"PASS\"}], \"run\": {\"ending\": \"max_time\"}}";
        Run cut = read(text);
        Run whole = read(text.replace("max_time", "complete"));
        assertThat(whole.trouble()).isEmpty();
        assertThat(Run.pool(List.of(cut, whole)).trouble()).contains("testing was interrupted");
    }

    @Test
    void aTimeInQuotesIsANumberAndAHashIsNot() throws IOException {
        String text = """
                {"tests": [{"name": "a", "code": "PASS", "metrics": {"exec_time": ["1.5", 2], "size": "8", "hash": "12"}}]}""";
        var metrics = read(text).tests().get(0).metrics();
        assertThat(metrics.samples()).isEqualTo(Map.of("exec_time", List.of(1.5, 2.0), "size", List.of(8.0)));
        assertThat(metrics.labels()).isEqualTo(Map.of("hash", "12"));
        assertThatThrownBy(() -> read(text.replace("1.5", "1,5")))
                .hasMessageContaining("'exec_time' must be a number, not '1,5'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "commit_number": "4711", "cc_version": "12"             | 4711
            "drop": 17, "note": "nightly"                           | 17
            "my_revision": "9", "commit_url": "http://forge/c/3f2a" | 9
            "major": 4, "minor": 11, "order_by": "major,minor"      | 4.11
            "build_id": 3, "llvm_project_revision": 8               | 8
            "cores": 4, "jobs": 2                                   | ''
            """)
    void findsTheOrderOfAnyLntSuite(String fields, String commit) throws IOException {
        Run run = read(
                "{\"machine\": {\"name\": \"m\"}, \"tests\": [], \"run\": {\"start_time\": \"2025-01-01 00:00:00\", "
                        + fields + "}}");
        assertThat(run.commit()).isEqualTo(commit);
        assertThat(LntReader.lacksOrder(run)).isEqualTo(commit.isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "3f2a9c1, 20240101020000, true",
        "1234567, 1234567, false",
        "v1.2-3-g3f2a9c1, v1.2-3-g3f2a9c1, false",
        "main, main, true"
    })
    void givesLntAnOrderThatItCanSortOrWarns(String commit, String order, boolean warns) throws IOException {
        Run run = Samples.run("box", commit, 0, List.of());
        String report = LntWriter.write(run);
        assertThat(JsonText.parse(report).get("run").get(LntReader.ORDER).text())
                .isEqualTo(order);
        assertThat(LntWriter.orderWarning(run).isPresent()).isEqualTo(warns);
        assertThat(read(report).commit()).isEqualTo(commit);
    }
}
