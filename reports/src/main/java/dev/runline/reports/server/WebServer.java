package dev.runline.reports.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.exchange.LntWriter;
import dev.runline.reports.history.History;
import dev.runline.reports.pages.Addresses;
import dev.runline.reports.pages.LivePages;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.util.JavalinException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Shows the history's pages as they are now, and takes runs. */
public final class WebServer implements AutoCloseable {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
    private static final Map<String, String> TYPES =
            Map.of("csv", "text/csv", "css", "text/css", "js", "text/javascript", "txt", "text/plain");

    private final Path file;
    private final Javalin javalin;
    /** More pages at once than this would only share the processors, and add up in memory. */
    private final Semaphore renderers = new Semaphore(Runtime.getRuntime().maxMemory() < 500 << 20 ? 1 : 3, true);

    /** Listens at once. Port 0 takes a free one. */
    public WebServer(Path file, String host, int port, Access access, Consumer<String> log) {
        this.file = file;
        History.open(file).close();
        var submissions = new Submissions(file, access, log);
        javalin = Javalin.create(config -> {
            config.showJavalinBanner = false;
            config.startupWatcherEnabled = false;
            config.jetty.modifyHttpConfiguration(http -> http.setDelayDispatchUntilContent(false));
        });
        javalin.before(request -> request.header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-cache"));
        for (String prefix : List.of("/db_default/v4/nts", "/v4/nts", "/db_default", "")) {
            javalin.post(prefix + "/submitRun", submissions::form);
        }
        javalin.post(Submissions.RUNS, submissions::api);
        javalin.get(
                Submissions.RUNS + "/{id}",
                request -> read(
                        request,
                        "application/json",
                        history -> history.run(number(request.pathParam("id")))
                                .map(history::load)
                                .map(LntWriter::write)));
        javalin.get(
                "/compare",
                request -> request.redirect(Addresses.comparison(
                        number(request.queryParam("before")), number(request.queryParam("after")))));
        javalin.get("*", this::page);
        javalin.exception(
                Refusal.class,
                (refusal, request) -> refuse(request, refusal.status(), String.valueOf(refusal.getMessage())));
        javalin.exception(Exception.class, (failure, request) -> {
            log.accept(AlarmText.oneLine(
                    "error: " + (failure instanceof BadInputException ? failure.getMessage() : failure)));
            refuse(
                    request,
                    failure instanceof BadInputException ? 503 : 500,
                    "the server could not do that; its log says why");
        });
        try {
            javalin.start(host, port);
        } catch (JavalinException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new BadInputException(
                    "cannot listen on " + host + " port " + port + ": "
                            + Objects.requireNonNullElse(cause.getMessage(), "unknown address"),
                    e);
        }
    }

    /** Makes the overview once, so that the first visitor does not wait for the templates and the JIT. */
    public void warmUp() {
        try (History history = History.open(file)) {
            LivePages.at(history, Addresses.INDEX);
        }
    }

    public int port() {
        return javalin.port();
    }

    private void page(Context request) throws InterruptedException {
        String address = request.path().substring(1);
        String type = TYPES.getOrDefault(address.substring(address.lastIndexOf('.') + 1), "text/html");
        read(request, type, history -> LivePages.at(history, address));
    }

    private void read(Context request, String type, Function<History, Optional<String>> source)
            throws InterruptedException {
        renderers.acquire();
        try (History history = History.open(file)) {
            String content = source.apply(history).orElseThrow(() -> new Refusal(404, "there is no such page"));
            request.contentType(type + "; charset=utf-8").result(Utf8.encode(content));
        } finally {
            renderers.release();
        }
    }

    private static long number(@Nullable String text) {
        if (text == null || !text.matches("\\d{1,18}")) {
            throw new Refusal(404, "there is no such run");
        }
        return Long.parseLong(text);
    }

    /** In the shape that LNT's client prints. */
    private static void refuse(Context request, int status, String message) {
        request.status(status)
                .contentType("application/json")
                .result(Json.compact(Json.of("success", false, "error", message))
                        .getBytes(UTF_8));
    }

    @Override
    public void close() {
        javalin.stop();
    }
}
