package dev.runline.cli.nightly;

import dev.runline.cli.bisect.GoodTree;
import dev.runline.cli.reduce.ReduceCommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.reduce.Reduction;
import dev.runline.reports.runs.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Reduces one failure after another until the budget is spent. */
final class FailureReducer {
    private final FailedTests failed;
    private final Path scratch;
    private final Duration budget;
    private final RunlineInvocation invocation;
    private final long start = System.nanoTime();

    /** The invocation's folder is the tested tree, and its output is the log. */
    FailureReducer(FailedTests failed, Path scratch, Duration budget, RunlineInvocation invocation) {
        this.failed = failed;
        this.scratch = scratch;
        this.budget = budget;
        this.invocation = invocation;
    }

    /** Each result goes to {@code store} as it comes, in case the machine goes down. */
    void run(ReduceQueue queue, Optional<GoodTree> good, ReducedFiles files, BiConsumer<String, Reduction> store)
            throws IOException {
        Optional<Path> sound = good.isPresent() ? build(good.get()) : Optional.empty();
        while (!invocation.cancellation().isCancelled()) {
            ReduceQueue.Turn turn = queue.next(budget.minus(elapsed())).orElse(null);
            if (turn == null) {
                return;
            }
            log(turn.test() + ", for up to " + Times.show(turn.share()));
            Duration end = elapsed().plus(turn.share());
            Optional<Reduction> result = Optional.empty();
            try {
                result = Optional.of(reduce(failed.find(turn.test()).orElseThrow(), sound, end));
            } catch (IOException | RuntimeException e) {
                String reason = StepRunner.describe(e).replace(invocation.directory() + "/", "");
                log("  not reduced: " + reason);
                files.giveUp(turn.test(), reason);
            }
            if (result.isPresent() && files.improves(turn.test(), result.get())) {
                result.get().facts().forEach((name, value) -> log("  " + name + ": " + value));
                store.accept(turn.test(), result.get());
                files.add(turn.test(), result.get());
            }
            if (elapsed().compareTo(end) >= 0
                    && result.filter(Reduction::complete).isEmpty()) {
                queue.tryAgain(turn);
            }
        }
    }

    private Optional<Path> build(GoodTree good) {
        String outcome = "did not build in a third of the budget";
        Optional<Path> root = Optional.empty();
        try {
            root = good.build(budget.dividedBy(3), invocation);
        } catch (IOException | BadInputException e) {
            outcome = "cannot be built: " + StepRunner.describe(e);
        }
        log("The good commit " + Commit.abbreviate(good.commit()) + " "
                + (root.isPresent() ? "gives the sound tools" : outcome));
        return root;
    }

    private Reduction reduce(FailedTests.Failed test, Optional<Path> sound, Duration end) throws IOException {
        Optional<Path> tools = sound.isPresent()
                ? test.toolsIn(sound.get(), invocation.directory(), scratch.resolve("good"))
                : Optional.empty();
        if (tools.isPresent()) {
            try {
                return reduceWith(test, tools, end);
            } catch (BadInputException e) {
                if (elapsed().compareTo(end) >= 0 || invocation.cancellation().isCancelled()) {
                    throw e;
                }
                // A test may need what the good commit lacks, and a crash can do without it.
                log("  with the sound tools: " + e.getMessage());
            }
        }
        return reduceWith(test, Optional.empty(), end);
    }

    private Reduction reduceWith(FailedTests.Failed test, Optional<Path> tools, Duration end) throws IOException {
        ReduceCommand command = test.command(tools, invocation);
        command.out = scratch;
        // Zero would be no limit.
        command.budget = Math.max(1, end.minus(elapsed()).toMillis() + 1) / 1e3;
        return command.reduce(invocation, Optional.empty(), state -> {});
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - start);
    }

    private void log(String line) {
        invocation.out().println(Utf8.withoutControls(line));
    }
}
