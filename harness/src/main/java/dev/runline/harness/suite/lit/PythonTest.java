package dev.runline.harness.suite.lit;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A test that its format's own {@code execute} runs, in a Python worker.
 *
 * @param id names it to Python
 * @param format the class of its format
 */
record PythonTest(
        TestName name, Path file, Optional<Group> group, int id, String format, ShellCalls shell, LitKind suites)
        implements TestCase {
    /** For a format that enforces the limit itself, and can then say what the test had printed. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    @Override
    public boolean showsMetrics() {
        return true;
    }

    @Override
    public Result run(Execution execution) throws IOException {
        Set<String> readers = suites.workers().transcriptReaders();
        boolean serve = !shell.setup().overrides().has(Overrides.Switch.PLAIN) && !readers.contains(format);
        shell.clean(file);
        var scripts = new ArrayList<Result>();
        Optional<Result> result = attempt(serve, scripts, execution);
        if (result.isEmpty()) {
            readers.add(format);
            shell.cleanAgain(file);
            result = attempt(false, scripts, execution);
        }
        return result.orElseThrow();
    }

    /** Empty if the format tried to read the transcript of a script that our shell ran. Those are added to {@code scripts}. */
    private Optional<Result> attempt(boolean serve, List<Result> scripts, Execution execution) throws IOException {
        Duration limit = shell.setup().timeLimit();
        Duration left = limit.plus(GRACE);
        JsonNode answer = JsonNode.MISSING;
        Optional<Result> script = Optional.empty();
        PythonWorker worker = suites.workers().take();
        boolean reusable = false;
        try {
            worker.send(request(serve, scripts));
            while (limit.isZero() || left.compareTo(Duration.ZERO) > 0) {
                long start = System.nanoTime();
                Optional<JsonNode> heard = execution.within(limit.isZero() ? limit : left, unused -> worker.receive());
                left = left.minusNanos(System.nanoTime() - start);
                if (heard.isEmpty()) {
                    break;
                }
                JsonNode message = heard.get();
                if (message.has("again")) {
                    return Optional.empty();
                } else if (message.has("limit")) {
                    limit = message.get("limit").seconds();
                    left = limit.plus(GRACE);
                } else if (message.has("script")) {
                    start = System.nanoTime();
                    Result ran = shell.run(this, message, execution);
                    // As in lit, each attempt has the whole limit.
                    left = left.minusNanos(
                            (System.nanoTime() - start) / ran.attempts().used());
                    script = Optional.of(ran);
                    scripts.add(ran);
                    worker.send(Json.of(
                            "code",
                            ran.verdict(),
                            "output",
                            ran.output(),
                            "attempts",
                            ran.attempts().used(),
                            "allowed",
                            ran.attempts().allowed()));
                } else if (message.has("result")) {
                    answer = message.get("result");
                } else {
                    reusable = !answer.isNull();
                    return Optional.of(reusable ? explained(result(answer), script) : died(message));
                }
            }
        } finally {
            if (reusable) {
                suites.workers().giveBack(worker);
            } else {
                worker.close();
            }
        }
        return Optional.of(Result.of(
                Verdict.TIMEOUT,
                "Reached timeout of " + Decimals.limit(limit) + " in the test format " + format
                        + script.map(last -> "\n\nIts last script:\n" + last.output())
                                .orElse("")));
    }

    private Map<String, Object> request(boolean serve, List<Result> earlier) throws IOException {
        Overrides overrides = shell.setup().overrides();
        return Json.of(
                "test",
                id,
                "serve",
                serve,
                "failed_before",
                earlier.stream()
                        .map(script -> script.verdict().isFailure() ? script.output() : "")
                        .toList(),
                "variables",
                suites.temporaryVariables(),
                "helpers",
                shell.addedToPath(),
                "timeout",
                Decimals.seconds(shell.setup().timeLimit()),
                "xfail",
                overrides.expectsFailure(name, false),
                "xfail_not",
                !overrides.expectsFailure(name, true),
                "exclude_xfail",
                overrides.has(Overrides.Switch.EXCLUDE_XFAIL));
    }

    private static Result result(JsonNode answer) {
        var parts = new LinkedHashMap<String, Result>();
        answer.get("parts")
                .members()
                .forEach((name, part) -> parts.put(
                        name, result(part).withElapsed(part.get("elapsed").seconds())));
        int used = answer.get("attempts").integer().orElse(1);
        return Result.of(code(answer), answer.get("output")::text)
                .with(Metrics.of(answer))
                .with(new Result.Attempts(used, answer.get("allowed").integer().orElse(used)))
                .withParts(parts);
    }

    /** A suite may make one of lit's codes a failure, but no failure of lit's is made harmless. */
    private static ResultCode code(JsonNode answer) {
        String name = answer.get("code").text();
        boolean failure = answer.get("failure").isTrue();
        ResultCode known = ResultCode.named(name);
        return !known.isCustom() && (known.verdict().isFailure() || !failure)
                ? known
                : new ResultCode(
                        name,
                        failure ? Verdict.FAIL : Verdict.PASS,
                        answer.get("label").text());
    }

    private Result explained(Result result, Optional<Result> script) {
        if (!result.verdict().isFailure()) {
            return result;
        } else if (script.isPresent()
                && script.get().verdict() == result.verdict()
                && script.get().failure().isPresent()) {
            return result.with(script.get().failure().get())
                    .withNotes(script.get().notes());
        }
        String output = result.output().strip();
        // The cause is the last line of a traceback.
        String why = output.contains("Traceback (most recent call last)")
                ? output.substring(output.lastIndexOf('\n') + 1)
                : Exit.why(output);
        return result.with(Failure.of(file, 0, why.isEmpty() ? result.code().label() : why));
    }

    private Result died(JsonNode message) {
        int signal = message.get("signal").integer().orElse(0);
        Exit exit = signal > 0
                ? Exit.killedBy(signal)
                : Exit.of(message.get("ended").integer().orElse(0));
        return Result.unresolved(Places.show(file) + ": the test format " + format + " gave no result; its process "
                + (exit.succeeded() ? "ended" : exit.describe()));
    }
}
