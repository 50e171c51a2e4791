package dev.runline.cli.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryCommandsIT {
    private Path folder;
    private Runline runline;

    @BeforeEach
    void writeReports(@TempDir Path temporary) throws IOException {
        folder = temporary;
        runline = new Runline(folder);
        runline.write("a.json", report(1, "1.00, 1.01, 0.99, 1.00, 1.40"));
        runline.write("b.json", report(2, "1.20, 1.21, 1.19, 1.20, 1.21"));
    }

    private static String report(int revision, String samples) {
        return "{\"format_version\": \"2\", \"machine\": {\"name\": \"m\"}, \"run\": {\"llvm_project_revision\": \"10"
                + revision + "\"}, \"tests\": [{\"name\": \"p\", \"execution_time\": [" + samples + "]}]}";
    }

    @Test
    void comparesFilesWithoutAHistoryAndGates() throws Exception {
        Runline.Ran ran = runline.run("compare", "a.json", "b.json", "--json");
        assertThat(ran.status() + ran.err()).isEqualTo("0");
        assertThat(Json.compact(JsonText.parse(ran.out()).value()))
                .contains(
                        "\"changes\":[{\"test\":\"p\",\"metric\":\"execution_time\",\"verdict\":\"regressed\",\"ratio\":1.20");
        assertThat(runline.run("compare", "a.json", "b.json", "--fail-on-regression")
                        .status())
                .isEqualTo(1);
        assertThat(runline.run("compare", "b.json", "a.json", "--fail-on-regression")
                        .status())
                .isZero();
        runline.write("other.json", report(3, "1").replace("\"p\"", "\"q\""));
        assertThat(runline.run("compare", "a.json", "other.json", "--fail-on-regression")
                        .status())
                .isEqualTo(2);
        assertThat(folder.resolve("runline-out")).doesNotExist();
    }

    @Test
    void outAlonePlacesTheHistoryAndThePages() throws Exception {
        runline.write("bad.json", "{");
        Runline.Ran imported = runline.run("import", "--out", "o", "b.json", "bad.json", "a.json", "b.json");
        assertThat(imported.status()).isEqualTo(2);
        assertThat(imported.err().lines()).singleElement().asString().contains("bad.json:1:2: ");
        assertThat(imported.out()).contains("a.json: imported as run 2", "b.json: already there as run 1");
        assertThat(runline.run("compare", "--out", "o", "101", "m@latest").out())
                .contains("1 regressed");
        assertThat(runline.run("export", "--out", "o", "--all").out().lines()).hasSize(11);
        assertThat(runline.run("report", "--out", "o").err()).isEmpty();
        assertThat(folder.resolve("o/index.html")).content().contains("1 regressed");
        assertThat(runline.run("report").err()).contains("there is no history here");
        assertThat(folder.resolve("runline-out")).doesNotExist();
    }

    @Test
    void anImportedRunHasItsColourBeforeAnyPageIsWritten() throws Exception {
        runline.run("import", "--out", "o", "a.json", "b.json");
        try (History history = History.open(folder.resolve("o/history.db"))) {
            assertThat(history.runs("m")).map(StoredRun::alarm).containsExactly("", "regressed");
        }
    }

    @Test
    void submitsToAServerWhichNeverShowsItsToken() throws Exception {
        runline.write("token", "open-sesame\r\n");
        Process server = runline.builder(List.of(
                        Runline.LAUNCHER.toString(),
                        "serve",
                        "--out",
                        "server",
                        "--port",
                        "0",
                        "--token-file",
                        "token"))
                .redirectErrorStream(true)
                .start();
        try {
            BufferedReader log = server.inputReader(UTF_8);
            String address = log.readLine().replaceFirst(".* at ", "");
            assertThat(address).startsWith("http://127.0.0.1:");
            Runline.Ran refused = runline.run("submit", address, "a.json");
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("401");
            Runline.Ran taken = runline.with("RUNLINE_TOKEN", "open-sesame").run("submit", address, "b.json");
            assertThat(taken.status() + taken.err()).isEqualTo("0");
            server.toHandle().destroy();
            assertThat(log.lines()).containsExactly("Stored run 1 of m", "Stored run 2 of m");
        } finally {
            server.destroyForcibly();
        }
    }

    @Test
    void withNoRunsNamedItLooksPastANightWithoutResultsAsTheNightlyDoes() throws Exception {
        try (History history = History.open(folder.resolve("h.db"))) {
            for (int night = 0; night < 3; night++) {
                Instant start = Instant.EPOCH.plus(Duration.ofDays(night));
                var metrics = new Metrics(Map.of("rate", List.of(100.0 + 50 * night, 101.0 + 50 * night)), Map.of());
                List<TestRecord> tests = night == 1
                        ? List.of()
                        : List.of(new TestRecord(TestName.parse("p"), Verdict.PASS, Duration.ZERO, "", metrics));
                history.store(new Run("m", "c" + night, start, start, Map.of(), List.of(), List.of(), tests));
            }
        }
        Runline.Ran ran =
                runline.run("compare", "--db", "h.db", "--higher-is-better", "rate", "--markdown", "--html", "p.html");
        assertThat(ran.all()).startsWith("### 1 improved\n\n`run 3 (c2)` against `run 1 (c0)`");
        assertThat(folder.resolve("p.html")).content().contains("1 improved");
    }

    @Test
    void aGateThatComparedNothingDoesNotPass() throws Exception {
        runline.write("idle.json", "{\"tests\": [{\"name\": \"p\", \"code\": \"UNSUPPORTED\"}]}");
        Runline.Ran idle = runline.run("compare", "a.json", "idle.json", "--fail-on-regression");
        assertThat(idle.status()).isEqualTo(2);
        assertThat(idle.all()).contains("PASS -> UNSUPPORTED", "no test ran in both");

        runline.write("untimed.json", "{\"tests\": [{\"name\": \"p\", \"code\": \"PASS\", \"elapsed\": 9}]}");
        Runline.Ran untimed = runline.run("compare", "a.json", "untimed.json", "--fail-on-regression");
        assertThat(untimed.status()).isEqualTo(2);
        assertThat(untimed.all()).contains("No verdict changed. No metric was compared", "such as 'execution_time'");
        assertThat(runline.run("compare", "untimed.json", "untimed.json", "--fail-on-regression")
                        .status())
                .isZero();
    }
}
