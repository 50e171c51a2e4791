package dev.runline.harness.junit;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Scheduler;
import dev.runline.harness.run.Summary;
import dev.runline.harness.shell.toolbox.EmbeddedCompiler;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Discovered tests, and the scratch folder and processes that they share until it is closed. */
final class OpenSuites {
    private final List<Path> paths;
    private final List<String> messages = new ArrayList<>();
    private final Workspace workspace;
    private final Discovery discovery;
    private final Processes processes = Processes.start(Runtime.getRuntime().availableProcessors());
    private final Map<String, Semaphore> groups = new ConcurrentHashMap<>();

    private final List<Suite> shared = new ArrayList<>();
    private volatile boolean failed;
    private int running;
    private Closeable occupation = () -> {};

    OpenSuites(List<Path> paths, Map<String, String> params, Optional<Duration> timeout) {
        this.paths = paths;
        Path parent = Path.of(System.getProperty("runline.out", "target/runline"));
        Path out;
        try {
            out = Files.createTempDirectory(Files.createDirectories(parent), "run-");
        } catch (IOException e) {
            throw BadInputException.in(parent, "make a scratch folder", e);
        }
        var overrides = new Overrides(timeout, Set.of());
        var diagnostics = new Diagnostics(messages::add, Diagnostics.Level.WARNING);
        workspace = new Workspace(
                RunlineInvocation.ofProcess(List.of()),
                out,
                overrides,
                List.of(),
                EmbeddedCompiler::installed,
                diagnostics);
        discovery = new Discovery(workspace, new LitOptions(Optional.empty(), params, "lit", false));
    }

    /** Called once, before any test runs. */
    List<FoundSuite> discover(boolean quietly) {
        List<FoundSuite> suites;
        try {
            suites = discovery.find(paths);
        } finally {
            if (!quietly) {
                messages.forEach(workspace.invocation().err()::println);
            }
        }
        if (workspace.diagnostics().errors() > 0) {
            throw new BadInputException(String.join("\n", messages));
        }
        suites.stream()
                .map(FoundSuite::suite)
                .filter(suite -> !workspace.owns(suite))
                .forEach(shared::add);
        return suites;
    }

    void run(TestCase test) throws IOException, InterruptedException {
        Semaphore group = test.group()
                .map(each -> groups.computeIfAbsent(each.name(), name -> new Semaphore(each.limit())))
                .orElseGet(() -> new Semaphore(1));
        var result = new AtomicReference<Result>();
        Listener keep = event -> {
            if (event instanceof Event.TestFinished finished) {
                result.set(finished.result());
            }
        };
        group.acquire();
        Closeable entered = enter();
        try (entered) {
            if (new Scheduler(Plan.of(List.of(test), 1), processes, List.of(keep))
                            .run()
                            .ending()
                    != Summary.Ending.COMPLETE) {
                throw new InterruptedException();
            }
        } finally {
            group.release();
        }
        report(test, requireNonNull(result.get()));
    }

    /** Holds the folders that other runs may use only while a test runs, since one thread may have two factories open. */
    private synchronized Closeable enter() throws IOException {
        if (running == 0) {
            occupation = workspace.occupy(shared);
        }
        running++;
        return this::leave;
    }

    private synchronized void leave() throws IOException {
        if (--running == 0) {
            occupation.close();
        }
    }

    private void report(TestCase test, Result result) {
        String heading = result.verdict() + ": " + test.name();
        if (result.verdict().isFailure()) {
            failed = true;
            throw new AssertionFailedError(Utf8.printable(heading + "\n" + result.output()));
        } else if (result.verdict() == Verdict.UNSUPPORTED || !result.verdict().wasReached()) {
            throw new TestAbortedException(heading + ": " + result.output());
        }
        result.notes().forEach(workspace.invocation().err()::println);
    }

    void close() {
        processes.close();
        discovery.close();
        try {
            if (!failed) {
                FileTrees.delete(workspace.out());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
