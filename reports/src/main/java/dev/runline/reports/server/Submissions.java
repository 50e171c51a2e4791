package dev.runline.reports.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.exchange.LntReader;
import dev.runline.reports.exchange.RunFiles;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.pages.Addresses;
import dev.runline.reports.runs.Run;
import io.javalin.http.Context;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** LNT's two ways to send a run. */
final class Submissions {
    static final String RUNS = "/api/db_default/v4/nts/runs";

    /** Parsed, a body takes up to ten times its size. */
    private static final int BUDGET =
            (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 32);

    private final Path file;
    private final Access access;
    private final Consumer<String> log;
    /** Bytes of the bodies being worked on. */
    private final Semaphore memory;
    /** SQLite's own waiting is by polling, in which a writer can starve. */
    private final Object writing = new Object();

    private record Submission(Run run, @Nullable String merge) {}

    Submissions(Path file, Access access, Consumer<String> log) {
        this.file = file;
        this.access = access;
        this.log = log;
        memory = new Semaphore(BUDGET, true);
    }

    /** {@code POST .../submitRun}, with a form. */
    void form(Context request) throws Exception {
        // A browser sends Origin. Without this, any page that it shows could post to an open server on loopback.
        boolean anonymous = access.anonymous() && request.header("Origin") == null;
        StoredRun run = receive(request, anonymous, () -> {
            Map<String, byte[]> fields = Form.fields(request, access.maxBytes());
            List<byte[]> reports = Stream.of("input_data", "file")
                    .map(fields::get)
                    .filter(report -> report != null && report.length > 0)
                    .toList();
            if (reports.size() != 1) {
                throw new Refusal(400, "send the report as either 'input_data' or 'file'");
            }
            return new Submission(
                    parse(reports.get(0), request),
                    fields.containsKey("merge") ? new String(fields.get("merge"), UTF_8) : null);
        });
        request.contentType("application/json").result(answer(run, origin(request) + "/" + Addresses.run(run.id())));
    }

    /** {@code POST /api/.../runs}, with the report as the body. LNT answers it with a redirection. */
    void api(Context request) throws Exception {
        StoredRun run = receive(
                request,
                false,
                () -> new Submission(
                        parse(Form.body(request, access.maxBytes()), request), request.queryParam("merge")));
        String address = origin(request) + RUNS + "/" + run.id();
        request.status(301)
                .header("Location", address)
                .contentType("application/json")
                .result(answer(run, address));
    }

    private StoredRun receive(Context request, boolean anonymous, Callable<Submission> reader) throws Exception {
        long length = request.req().getContentLengthLong();
        if (length > access.maxBytes()) {
            throw Form.tooLarge(access.maxBytes());
        } else if (!anonymous && !access.accepts(request.header("AuthToken"))) {
            throw new Refusal(
                    401,
                    access.token().isPresent()
                            ? "writing needs the server's token in the AuthToken header"
                            : "this server has no token, so it takes no runs this way");
        }
        int weight = length < 0 ? BUDGET / 2 : (int) Math.min(BUDGET, length);
        memory.acquire(weight);
        try {
            Submission submission = reader.call();
            Run run = apartFromNts(submission.run());
            History.Repeat repeat = repeat(submission.merge());
            if (repeat == History.Repeat.REPLACE && isOfUnnamedSuite(run)) {
                throw new Refusal(
                        400,
                        "this report has no llvm_project_revision, so it cannot replace a run of nts; name its suite in 'schema'");
            } else if (repeat == History.Repeat.REPLACE && run.commit().isEmpty()) {
                throw new Refusal(400, "this report has no commit, so it cannot tell which run it replaces");
            }
            History.Receipt receipt;
            synchronized (writing) {
                try (History history = History.open(file)) {
                    receipt = Findings.store(history, run, repeat);
                }
            }
            log.accept(AlarmText.oneLine((receipt.isNew() ? "Stored run " : "Already had run ")
                    + receipt.run().id() + " of " + run.machine()));
            return receipt.run();
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, String.valueOf(e.getMessage()));
        } finally {
            memory.release(weight);
        }
    }

    /** LNT keeps each suite's machines apart, so that one suite's run neither replaces another's nor is its baseline. */
    private static Run apartFromNts(Run run) {
        String suite = run.facts().get(LntReader.SUITE);
        String suffix = " (" + suite + ")";
        return suite == null || run.machine().endsWith(suffix)
                ? run
                : new Run(
                        run.machine() + suffix,
                        run.commit(),
                        run.start(),
                        run.end(),
                        run.facts(),
                        run.steps(),
                        run.commits(),
                        run.tests());
    }

    private static boolean isOfUnnamedSuite(Run run) {
        return !run.facts().containsKey(LntReader.SUITE)
                && (run.facts().containsKey(LntReader.CUSTOM_ORDER) || LntReader.lacksOrder(run));
    }

    private static Run parse(byte[] report, Context request) {
        return RunFiles.parse(report, Objects.requireNonNullElse(request.queryParam("machine"), ""));
    }

    private static History.Repeat repeat(@Nullable String merge) {
        return switch (Objects.requireNonNullElse(merge, "append")) {
            case "append" -> History.Repeat.APPEND;
            case "replace" -> History.Repeat.REPLACE;
            case "reject" -> History.Repeat.REJECT;
            default -> throw new Refusal(400, "'merge' must be append, replace or reject");
        };
    }

    private static String origin(Context request) {
        return request.scheme() + "://" + Objects.requireNonNullElse(request.host(), "localhost:" + request.port());
    }

    private static String answer(StoredRun run, String address) {
        return Json.compact(Json.of(
                "success", true, "error", JsonNode.NULL, "committed", true, "run_id", run.id(), "result_url", address));
    }
}
