package dev.runline.harness.suite.runtest;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/**
 * A file that an .exp asks for, or the .exp itself.
 *
 * @param asked the file as runtest names it
 * @param recorded present if listing the suite has run it
 */
record RuntestCase(
        RuntestSuite suite,
        TestName name,
        Path file,
        Step step,
        Optional<String> asked,
        Optional<Excerpt> recorded,
        Optional<Sequence> sequence)
        implements TestCase {
    /** How long after runtest the runner may get the signal that stops a whole job. */
    private static final long SIGNAL_LAG_NANOS = 500_000_000;

    @Override
    public List<Path> sources() {
        return List.of(file);
    }

    @Override
    public Result run(Execution execution) throws IOException {
        Overrides overrides = suite.launch().workspace().overrides();
        boolean expectsFailure = overrides.expectsFailure(name, false);
        if (expectsFailure && overrides.has(Overrides.Switch.EXCLUDE_XFAIL)) {
            return Result.of(Verdict.EXCLUDED, "");
        } else if (overrides.has(Overrides.Switch.NO_EXECUTE)) {
            return Result.of(Verdict.PASS, "");
        } else if (recorded.isPresent()) {
            Result result = result(recorded.get()).withElapsed(step.elapsed());
            return expectsFailure ? result.withVerdict(result.verdict().expectingFailure()) : result;
        }
        Result result = attempt(execution);
        if (expectsFailure) {
            return result.withVerdict(result.verdict().expectingFailure());
        }
        for (int used = 2; result.verdict() == Verdict.FAIL && used <= overrides.retries() + 1; used++) {
            result = attempt(execution).with(new Result.Attempts(used, overrides.retries() + 1));
            result = result.verdict() == Verdict.PASS ? result.withVerdict(Verdict.FLAKYPASS) : result;
        }
        return result;
    }

    private Result attempt(Execution execution) throws IOException {
        Optional<WorkerCursor> idle = execution
                .within(Duration.ZERO, sandbox -> suite.pool().take(step, asked))
                .orElseThrow();
        WorkerCursor cursor = idle.isPresent() ? idle.get() : suite.newCursor();
        boolean kept = false;
        try {
            if (!reach(cursor, execution) && cursor.isUsed()) {
                // What it ran before may be at fault.
                cursor.worker().kill();
                cursor = suite.newCursor();
                reach(cursor, execution);
            }
            Result result = isReady(cursor) ? runOn(cursor, execution) : unreached(cursor.worker());
            // After a Tcl error its variables are in an unknown state.
            kept = isHealthy(cursor.worker()) && result.notes().stream().noneMatch(ResultLines::isError);
            if (kept && isPlain()) {
                cursor.finish();
                kept = false;
            }
            return result;
        } finally {
            if (kept) {
                suite.pool().giveBack(cursor);
            } else {
                cursor.worker().kill();
            }
        }
    }

    private boolean isPlain() {
        return suite.launch().workspace().overrides().has(Overrides.Switch.PLAIN);
    }

    private boolean reach(WorkerCursor cursor, Execution execution) throws IOException {
        return execution
                .within(Duration.ZERO, sandbox -> cursor.reach(step, asked))
                .orElseThrow();
    }

    private boolean isReady(WorkerCursor cursor) {
        Worker worker = cursor.worker();
        return worker.step() == step.number()
                && worker.isAt(asked.isPresent() ? Worker.Kind.ASK : Worker.Kind.STEP)
                && worker.at().second().equals(asked.orElse(step.exp().toString()));
    }

    private static boolean isHealthy(Worker worker) {
        return worker.isAt(Worker.Kind.ASK) || worker.isAt(Worker.Kind.END);
    }

    private Result unreached(Worker worker) throws IOException {
        String why = worker.isAt(Worker.Kind.EXIT)
                ? worker.ending() + " before this test"
                : "runtest did not come to this test again";
        worker.kill();
        Excerpt seen = worker.take();
        return cutShort(
                new Excerpt("", seen.log(), seen.from(), seen.to()).plus("ERROR: " + why), Verdict.UNRESOLVED, why);
    }

    private Result runOn(WorkerCursor cursor, Execution execution) throws IOException {
        Worker worker = cursor.worker();
        var output = new ArrayList<Excerpt>();
        long start = System.nanoTime();
        boolean inTime = execution
                .within(suite.launch().testLimit(), sandbox -> {
                    cursor.run(step, asked, isPlain(), output);
                    if (worker.wasToldToStop()) {
                        LockSupport.parkNanos(SIGNAL_LAG_NANOS);
                    }
                    return true;
                })
                .isPresent();
        Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
        if (!inTime) {
            worker.kill();
        }
        output.add(worker.take());
        Excerpt all = output.stream().reduce(Excerpt::plus).orElseThrow();
        Result result = !inTime
                ? cutShort(
                        all,
                        Verdict.TIMEOUT,
                        "Reached timeout of " + Decimals.limit(suite.launch().testLimit()))
                : worker.isAt(Worker.Kind.EXIT)
                        ? cutShort(all, Verdict.UNRESOLVED, worker.ending() + " during this test")
                        : result(all);
        return result.withElapsed(elapsed);
    }

    /** The reason is a result line too, so that the .sum shows it. */
    private Result cutShort(Excerpt output, Verdict verdict, String reason) throws IOException {
        String code = verdict == Verdict.TIMEOUT ? "FAIL" : "UNRESOLVED";
        return result(output.plus(code + ": " + name.path() + " (" + reason + ")"))
                .withVerdict(verdict)
                .with(Failure.of(file, 0, reason));
    }

    private Result result(Excerpt output) throws IOException {
        suite.keep(this, output);
        String transcript = output.transcript() + (output.hasFindings() ? "" : "runtest recorded no result.\n");
        Result result =
                ResultLines.of(output.sum().lines().toList(), suite.testsuite().toString(), () -> transcript);
        return ResultLines.findings(output.sum()).stream()
                .filter(line -> ResultLines.code(line)
                        .map(code -> code.verdict().isFailure())
                        .orElse(true))
                .findFirst()
                .map(line -> result.with(Failure.of(file, 0, line)))
                .orElse(result);
    }
}
