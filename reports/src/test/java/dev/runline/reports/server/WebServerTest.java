package dev.runline.reports.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.Samples;
import dev.runline.reports.delivery.Destination;
import dev.runline.reports.delivery.Outbox;
import dev.runline.reports.exchange.LntWriter;
import dev.runline.reports.history.History;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebServerTest {
    private static final String TOKEN = "open-sesame";
    private static final String FORM = "/db_default/v4/nts/submitRun";
    private static final int LIMIT = 1 << 20;

    private final List<String> log = new CopyOnWriteArrayList<>();
    private WebServer server;

    @TempDir
    Path folder;

    private void start(Optional<String> token, boolean anonymous) {
        server = new WebServer(
                folder.resolve(History.FILE_NAME), "127.0.0.1", 0, new Access(token, anonymous, LIMIT), log::add);
    }

    @AfterEach
    void stop() {
        server.close();
        assertThat(log).noneMatch(line -> line.contains(TOKEN));
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path));
    }

    private HttpRequest.Builder api(Run run) {
        return to(Submissions.RUNS).POST(BodyPublishers.ofString(LntWriter.write(run)));
    }

    private HttpRequest.Builder form(Run run) {
        return to(FORM).header("Content-Type", "application/x-www-form-urlencoded")
                .POST(BodyPublishers.ofString("commit=1&input_data=" + URLEncoder.encode(LntWriter.write(run), UTF_8)));
    }

    /** A new one for each request: the server may close a connection after a refusal, just as a pool reuses it. */
    private static HttpClient client() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) {
        return client().sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    private List<Run> stored() {
        try (History history = History.open(folder.resolve(History.FILE_NAME))) {
            return history.runs("box").stream().map(history::load).toList();
        }
    }

    private static Run run(int night) {
        return Samples.run(night, Samples.result(Samples.AWKWARD, Verdict.FAIL));
    }

    @Test
    void takesRunsInEachOfLntsWays() {
        start(Optional.of(TOKEN), false);
        HttpResponse<String> byApi = send(api(run(0)).header("AuthToken", TOKEN));
        assertThat(byApi.statusCode()).isEqualTo(301);
        assertThat(send(HttpRequest.newBuilder(URI.create(
                                byApi.headers().firstValue("Location").orElseThrow())))
                        .body())
                .isEqualTo(LntWriter.write(run(0)));
        assertThat(send(form(run(1)).header("AuthToken", TOKEN)).body())
                .contains("\"success\":true", "\"error\":null", "/runs/2/index.html");
        String multipart = "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"../r.json\"\r\n\r\n"
                + LntWriter.write(run(2)) + "\r\n--b--\r\n";
        assertThat(send(to(FORM).header("AuthToken", TOKEN)
                                .header("Content-Type", "multipart/form-data; boundary=b")
                                .POST(BodyPublishers.ofString(multipart)))
                        .statusCode())
                .isEqualTo(200);
        assertThat(stored()).containsExactly(run(0), run(1), run(2));
        assertThat(send(to("/")).body()).contains("&lt;img").doesNotContain("<img");
        assertThat(folder.toFile().list()).containsExactly(History.FILE_NAME);
    }

    @Test
    void writingNeedsTheToken() {
        start(Optional.of(TOKEN), false);
        assertThat(Stream.of(api(run(0)), form(run(0)), api(run(0)).header("AuthToken", TOKEN + "x"))
                        .map(request -> send(request).statusCode()))
                .containsOnly(401);
        assertThat(stored()).isEmpty();
    }

    @Test
    void theOperatorCanOpenTheFormAloneAndNotToBrowsers() {
        start(Optional.empty(), true);
        assertThat(send(form(run(0))).statusCode()).isEqualTo(200);
        assertThat(send(api(run(1)).header("AuthToken", "")).statusCode()).isEqualTo(401);
        assertThat(send(form(run(2)).header("Origin", "null")).statusCode()).isEqualTo(401);
        assertThat(stored()).containsExactly(run(0));
    }

    @Test
    void refusesALargeBodyBeforeItIsSent() throws IOException {
        start(Optional.of(TOKEN), false);
        assertThat(statusLine("Content-Length: 9000000000\r\n\r\n")).isEqualTo("HTTP/1.1 413");
        String chunk = Integer.toHexString(LIMIT + 1) + "\r\n" + "x".repeat(LIMIT + 1);
        assertThat(statusLine("AuthToken: " + TOKEN + "\r\nTransfer-Encoding: chunked\r\n\r\n" + chunk))
                .isEqualTo("HTTP/1.1 413");
    }

    /** The answer to a request that is never finished. */
    private String statusLine(String rest) throws IOException {
        try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(300_000);
            socket.getOutputStream()
                    .write(("POST " + Submissions.RUNS + " HTTP/1.1\r\nHost: localhost\r\n" + rest).getBytes(UTF_8));
            return new String(socket.getInputStream().readNBytes(12), UTF_8);
        }
    }

    @Test
    void aServerThatNeverAnswersHoldsASenderOnlyForItsLimit() throws IOException {
        start(Optional.empty(), false);
        try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var outbox = new Outbox(
                    folder,
                    new Destination(
                            Destination.endpoint("127.0.0.1:" + silent.getLocalPort(), false),
                            Optional.empty(),
                            Duration.ofMillis(100)));
            outbox.add(run(0));
            assertThat(outbox.flush(log::add, log::add)).isFalse();
            assertThat(log).singleElement().asString().contains("no answer within");
            assertThat(outbox.waiting()).hasSize(1);
        }
    }

    @Test
    void saysWhatIsWrongWithARequest() {
        start(Optional.empty(), true);
        for (String body : List.of("", "input_data=%zz", "input_data=%7B", "input_data=" + "[".repeat(5000))) {
            HttpResponse<String> answer = send(to(FORM).POST(BodyPublishers.ofString(body)));
            assertThat(answer.statusCode()).isEqualTo(400);
            assertThat(answer.body()).contains("\"success\":false");
        }
        assertThat(Stream.of(
                                "/history.db",
                                "/assets/parts.ftlh",
                                "/runs/9/",
                                "/runs/",
                                "/trends/1/1/runs-0.js",
                                "/compare?before=x")
                        .map(path -> send(to(path)).statusCode()))
                .containsOnly(404);
        assertThatThrownBy(() -> new WebServer(
                        folder.resolve("other.db"),
                        "127.0.0.1",
                        server.port(),
                        new Access(Optional.empty(), false, 1),
                        log::add))
                .hasMessageContaining("already in use");
    }

    @Test
    void twentySubmissionsAtOnceLoseNothing() {
        start(Optional.of(TOKEN), false);
        List<Run> runs = IntStream.range(0, 20)
                .mapToObj(night -> Samples.night(night, 30, 0))
                .toList();
        List<HttpRequest> requests = runs.stream()
                .map(run -> api(run).header("AuthToken", TOKEN).build())
                .toList();
        var answers = requests.stream()
                .map(request -> client().sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                .toList();
        assertThat(send(to("/")).statusCode()).isEqualTo(200);
        assertThat(answers.stream().map(answer -> answer.join().statusCode())).containsOnly(301);
        assertThat(stored()).isEqualTo(runs);
    }

    @Test
    void anOutboxKeepsWhatWasNotTakenAndSendsItLater() throws IOException {
        start(Optional.of(TOKEN), false);
        Function<Optional<String>, Outbox> outbox = token -> new Outbox(
                folder,
                new Destination(
                        Destination.endpoint("127.0.0.1:" + server.port(), token.isPresent()),
                        token,
                        Duration.ofMinutes(1)));
        Outbox refused = outbox.apply(Optional.empty());
        refused.add(run(0));
        refused.add(run(0));
        assertThat(refused.flush(log::add, log::add)).isFalse();
        assertThat(log).singleElement().asString().contains("401", "sent the next time");
        Outbox allowed = outbox.apply(Optional.of(TOKEN));
        allowed.add(run(1));
        assertThat(allowed.flush(log::add, log::add)).isTrue();
        assertThat(allowed.waiting()).isEmpty();
        assertThat(stored()).containsExactly(run(0), run(1));
    }

    @Test
    void aReportOfAnotherSuiteReplacesNoRunOfNts() {
        start(Optional.empty(), true);
        String formatTwo =
                "{%s \"machine\": {\"name\": \"box\"}, \"run\": {\"%s\": 5}, \"tests\": [{\"name\": \"%s\", \"score\": 1}]}";
        assertThat(Stream.of(
                                formatTwo.formatted("\"schema\": \"nts\",", "llvm_project_revision", "kept"),
                                formatTwo.formatted("\"schema\": \"compile\",", "llvm_project_revision", "other"),
                                "{\"Machine\": {\"Name\": \"box\"}, \"Run\": {\"Info\": {\"tag\": \"compile\", \"run_order\": \"5\"}}, \"Tests\": []}",
                                formatTwo.formatted("", "build_number", "other"))
                        .map(report -> send(to("/submitRun")
                                        .POST(BodyPublishers.ofString(
                                                "merge=replace&input_data=" + URLEncoder.encode(report, UTF_8))))
                                .statusCode()))
                .containsExactly(200, 200, 200, 400);
        assertThat(stored())
                .singleElement()
                .satisfies(run -> assertThat(run.tests().get(0).name()).hasToString("kept"));
        try (History history = History.open(folder.resolve(History.FILE_NAME))) {
            assertThat(history.runs("box (compile)")).hasSize(1);
        }
    }

    @Test
    void aReportWithoutACommitReplacesNothing() {
        start(Optional.empty(), true);
        assertThat(Stream.of("append", "replace")
                        .map(merge -> "merge=" + merge + "&input_data="
                                + URLEncoder.encode(
                                        LntWriter.write(Samples.run("box", "", merge.length(), List.of())), UTF_8))
                        .map(form -> send(to(FORM).POST(BodyPublishers.ofString(form)))
                                .statusCode()))
                .containsExactly(200, 400);
    }
}
