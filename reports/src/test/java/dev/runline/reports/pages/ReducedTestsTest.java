package dev.runline.reports.pages;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.Reduction;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import dev.runline.reports.server.Access;
import dev.runline.reports.server.WebServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReducedTestsTest {
    /** With markup, and a byte that is not UTF-8. */
    private static final byte[] CONTENT = "; RUN: opt %s\n<script>\u00ff</script>\n".getBytes(ISO_8859_1);

    private static final String ACCOUNT =
            "stage: optimizer; passes: licm; function: f<int>; size: 90 to 3; the best so far";

    @TempDir
    Path folder;

    private static Run red(int night) {
        Instant start = Instant.EPOCH.plus(Duration.ofDays(night));
        var test = new TestRecord(
                new TestName("s", "a.ll"), Verdict.FAIL, Duration.ZERO, "aborted", new Metrics(Map.of(), Map.of()));
        return new Run("box", "", start, start, Map.of(), List.of(), List.of(), List.of(test));
    }

    @Test
    void pagesMailAndServerLeadToTheSameBytesWhileTheFailureLasts() throws Exception {
        Path file = folder.resolve(History.FILE_NAME);
        String address = "runs/1/reduced-1.txt";
        try (History history = History.open(file)) {
            StoredRun first = history.store(red(0)).run();
            StoredRun second = history.store(red(1)).run();
            new StaticSite(history, folder).update(false);
            var facts = new LinkedHashMap<String, String>();
            facts.put("failure", "aborted");
            facts.put("stage", "optimizer");
            facts.put("passes", "licm");
            facts.put("function", "f<int>");
            facts.put("size", "90 to 3");
            history.triage()
                    .store(first, "s :: a.ll", new Reduction(Utf8.decode(CONTENT), ".ll", facts, List.of(), false));
            new StaticSite(history, folder).update(false);

            String escaped = ACCOUNT.replace("<int>", "&lt;int&gt;");
            assertThat(folder.resolve(address)).hasBinaryContent(CONTENT);
            assertThat(folder.resolve(Addresses.INDEX)).content().contains("href=\"" + address, escaped);
            for (StoredRun run : List.of(first, second)) {
                assertThat(folder.resolve(Addresses.run(run.id())))
                        .content()
                        .contains("href=\"../../" + address, escaped);
            }
            Findings findings = Findings.sinceLast(history, second);
            Digest mail = Digest.of(history, findings, Optional.of("https://example.org/n"), folder);
            assertThat(mail.text())
                    .contains("Reduced s :: a.ll: " + ACCOUNT + "\n    https://example.org/n/" + address);
            assertThat(mail.html()).contains("href=\"https://example.org/n/" + address, escaped);
            assertThat(Digest.of(history, findings, Optional.empty(), folder).html())
                    .contains("<code>" + folder.resolve(address));
        }
        try (var server = new WebServer(file, "127.0.0.1", 0, new Access(Optional.empty(), false, 1), line -> {})) {
            var answer = HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + "/" + address))
                                    .build(),
                            HttpResponse.BodyHandlers.ofByteArray());
            assertThat(answer.headers().firstValue("Content-Type").orElseThrow())
                    .startsWith("text/plain");
            assertThat(answer.body()).isEqualTo(CONTENT);
        }
    }
}
