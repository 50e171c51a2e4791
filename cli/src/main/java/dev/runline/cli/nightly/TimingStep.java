package dev.runline.cli.nightly;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.trial.BuildListener;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.paired.BaselineTiming;
import dev.runline.reports.paired.Suspects;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.NightlyStep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** The step that times the night's programs beside the kept ones, and measures suspects again. */
final class TimingStep {
    static final String NAME = "timing";

    private final Path history;
    private final Queue<VerifiedBuild> builds = new ConcurrentLinkedQueue<>();
    private Optional<BaselineTiming> finished = Optional.empty();

    TimingStep(Path history) {
        this.history = history;
    }

    BuildListener listener() {
        return (test, method, product) -> builds.add(new VerifiedBuild(test, method, product));
    }

    /** False also if the programs ran on a cluster. */
    boolean hasWork() {
        return !builds.isEmpty();
    }

    /** If it ends well, {@code tests} get its findings. */
    NightlyStep run(BaselineTiming.Settings settings, List<TestRecord> tests, StepRunner runner) throws IOException {
        var timing = new BaselineTiming(settings);
        List<TestRecord> untimed = List.copyOf(tests);
        var timed = new CompletableFuture<List<TestRecord>>();
        NightlyStep step = runner.inProcess(
                NAME,
                invocation -> {
                    timed.complete(measure(timing, untimed, settings.machine(), invocation));
                    return Subcommand.OK;
                },
                List.of(),
                settings.tree(),
                exit -> exit == 0 ? NightlyStep.Status.OK : NightlyStep.Status.FAILED);
        if (!step.isBroken()) {
            tests.clear();
            tests.addAll(timed.join());
            finished = Optional.of(timing);
        }
        return step;
    }

    /** Makes tonight's builds the baselines. */
    void keep(StoredRun run, Consumer<String> tell) throws IOException {
        if (finished.isPresent()) {
            finished.get().keep(run, tell);
        }
    }

    private List<TestRecord> measure(
            BaselineTiming timing, List<TestRecord> tests, String machine, RunlineInvocation invocation)
            throws IOException {
        List<VerifiedBuild> all = List.copyOf(builds);
        try (History open = History.open(history);
                var processors = new Processors(invocation.environment(), invocation.cancellation())) {
            List<StoredRun> context = Suspects.context(open, machine);
            Optional<StoredRun> previous = context.stream().reduce((earlier, later) -> later);
            List<TestRecord> timed = timing.measure(tests, all, previous, processors, invocation.out());
            return Suspects.measureAgain(timed, all, open, context, processors, invocation.out());
        }
    }
}
