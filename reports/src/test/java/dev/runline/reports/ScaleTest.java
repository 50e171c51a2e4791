package dev.runline.reports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.reports.history.History;
import dev.runline.reports.pages.StaticSite;
import dev.runline.reports.runs.Run;
import dev.runline.reports.server.Access;
import dev.runline.reports.server.WebServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A long history, timed. The times are printed and never asserted; docs/history.md has the command for the full size. */
class ScaleTest {
    private static final int RUNS = Integer.getInteger("scale.runs", 20);
    private static final int PROGRAMS = Integer.getInteger("scale.programs", 20);

    private static final int STEP = RUNS - 8;

    private Path folder;

    /** With -Dscale.folder the history is kept, and filled only once. */
    @BeforeEach
    void fill(@TempDir Path temporary) {
        folder = Path.of(System.getProperty("scale.folder", temporary.toString()));
        try (History history = History.open(folder.resolve(History.FILE_NAME))) {
            for (int night = history.runs("box").size(); night < RUNS; night++) {
                history.store(Samples.night(night, PROGRAMS, STEP));
            }
        }
    }

    private static Run nextNight(History history) {
        return Samples.night(history.runs("box").size(), PROGRAMS, STEP);
    }

    @Test
    void reports() throws Exception {
        try (History history = History.open(folder.resolve(History.FILE_NAME))) {
            timed("first report", () -> new StaticSite(history, folder).update(true));
            history.store(nextNight(history));
            // The trends, the run, the machine, the overview and up to three comparisons.
            assertThat(timed("a night's report", () -> new StaticSite(history, folder).update(false)))
                    .isBetween(PROGRAMS + 4, PROGRAMS + 6);
        }
    }

    @Test
    void storesAndServes() throws Exception {
        Path file = folder.resolve(History.FILE_NAME);
        try (History history = History.open(file)) {
            Run run = nextNight(history);
            assertThat(timed("store a run", () -> history.store(run)).isNew()).isTrue();
        }
        try (var server =
                new WebServer(file, "127.0.0.1", 0, new Access(Optional.empty(), false, 1), Assertions::fail)) {
            server.warmUp();
            HttpClient client = HttpClient.newHttpClient();
            var pages = new LinkedHashMap<String, String>();
            pages.put("", "Newest run");
            pages.put("runs/" + (STEP + 1) + "/", "regressed");
            pages.put(
                    "machines/1/",
                    Samples.commit(STEP - 1).substring(0, 10) + ".."
                            + Samples.commit(STEP).substring(0, 10));
            pages.put("compare/1/" + RUNS + "/", "regressed");
            pages.put("trends/1/1/", "Latest runs");
            pages.put("trends/1/1/runs-0.js", "llc.exec_time");
            for (var page : pages.entrySet()) {
                var request = HttpRequest.newBuilder(
                                URI.create("http://127.0.0.1:" + server.port() + "/" + page.getKey()))
                        .build();
                assertThat(timed(
                                        "GET /" + page.getKey(),
                                        () -> client.send(request, HttpResponse.BodyHandlers.ofString()))
                                .body())
                        .contains(page.getValue());
            }
        }
        System.out.println(RUNS + " runs of " + PROGRAMS + " programs: " + Files.size(file) / 1_000_000 + " MB");
    }

    private static <T> T timed(String what, Callable<T> work) throws Exception {
        long start = System.nanoTime();
        Duration used = processorTime();
        T result = work.call();
        System.out.println(what + ": " + (System.nanoTime() - start) / 1_000_000 + " ms, of the processor "
                + processorTime().minus(used).toMillis() + " ms");
        return result;
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
}
