package dev.runline.harness.run;

import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Runs tests on this machine, once no other run is using their suites' scratch folders.
 *
 * @param warm servers that outlive the run; without them it starts and ends its own
 */
public record LocalExecutor(Workspace workspace, List<FoundSuite> suites, TestRunner runner, Optional<Processes> warm)
        implements Executor {
    public LocalExecutor(Workspace workspace, List<FoundSuite> suites) {
        this(workspace, suites, TestRunner.PLAIN, Optional.empty());
    }

    @Override
    public Summary run(Plan plan, List<Listener> listeners) throws IOException {
        if (NativeParts.absence().isPresent()) {
            workspace.diagnostics().note(NativeParts.absence().get());
        }
        Closeable occupation = occupy();
        try (occupation;
                Processes own = warm.isPresent() ? null : Processes.start(plan.jobs())) {
            var scheduler = new Scheduler(runner.start(plan), own != null ? own : warm.get(), listeners, runner);
            Closeable watch = workspace.invocation().cancellation().onCancel(scheduler::interrupt);
            try (watch) {
                return scheduler.run();
            } finally {
                runner.finish();
            }
        }
    }

    private Closeable occupy() {
        var roots = new ArrayList<Suite>();
        for (FoundSuite found : suites) {
            roots.add(found.suite());
        }
        try {
            return workspace.occupy(roots);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot make the folder for scratch files (choose another with --out): " + Places.describe(e), e);
        }
    }
}
