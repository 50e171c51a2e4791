package dev.runline.cli.check;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.console.Keyboard;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.LocalExecutor;
import dev.runline.harness.run.affected.AffectedTests;
import dev.runline.harness.run.affected.ChangeWatcher;
import dev.runline.harness.run.affected.RecordCache;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code check --watch}. While only tests change, the rounds share one discovery and its servers. Any other change may be
 * to a setting or a tool, and so both are made anew.
 */
final class WatchLoop {
    private static final Duration KEY_DELAY = Duration.ofMillis(50);
    private static final int NAMED_FILES = 3;

    private enum Scope {
        AFFECTED,
        ALL,
        FAILURES
    }

    /** {@code saved} has the files of the tests that have changed. */
    private record Round(Scope scope, Set<Path> saved, boolean rediscovers) {}

    private final CheckCommand command;
    private final RunlineInvocation invocation;
    private final ChangeWatcher watcher;
    private final RecordCache cache;
    private final Queue<Character> keys = new ConcurrentLinkedQueue<>();
    private final Set<TestName> failures = new HashSet<>();
    private boolean hasKeys;
    private boolean hasRun;
    private int status;

    private WatchLoop(CheckCommand command, RunlineInvocation invocation, ChangeWatcher watcher) {
        this.command = command;
        this.invocation = invocation;
        this.watcher = watcher;
        this.cache = new RecordCache(watcher);
    }

    /** Returns the status of the last round, once the user has quit. */
    static int run(CheckCommand command, RunlineInvocation invocation) throws IOException {
        if (NativeParts.absence().isPresent()) {
            throw new BadInputException("--watch needs runline's native parts: "
                    + NativeParts.absence().get());
        }
        // So that a signal waits until the terminal is set back.
        Closeable heed = invocation.cancellation().onCancel(() -> {});
        try (heed;
                var watcher = new ChangeWatcher(message -> invocation.tell("warning: " + message))) {
            return new WatchLoop(command, invocation, watcher).run();
        }
    }

    private int run() throws IOException {
        try (Keyboard keyboard = Keyboard.open(invocation.out(), this::pressed).orElse(null)) {
            hasKeys = keyboard != null;
            for (Round next = new Round(Scope.AFFECTED, Set.of(), true); next != null; ) {
                long start = System.currentTimeMillis();
                try {
                    next = discoverAndRun(next, start);
                } catch (BadInputException e) {
                    if (!hasRun) {
                        throw e;
                    }
                    invocation.tell("error: " + e.getMessage());
                    status = Subcommand.TROUBLE;
                    next = await(start);
                }
            }
        }
        return status;
    }

    private void pressed(char key) {
        if (key == 'q') {
            invocation.cancellation().cancel();
        } else {
            keys.add(key);
        }
    }

    /** Returns the first round that needs another discovery, or null at the end. */
    private @Nullable Round discoverAndRun(Round first, long startMillis) throws IOException {
        Workspace workspace = command.workspace(invocation);
        try (Discovery discovery = command.discovery(workspace);
                Processes processes = Processes.start(command.run.jobs(invocation))) {
            List<Path> paths = command.paths(invocation);
            List<FoundSuite> suites = discovery.find(paths);
            watcher.follow(paths.stream().map(invocation::resolve).toList(), suites, workspace);
            Round round = first;
            long start = startMillis;
            while (true) {
                runRound(round, round.scope() == Scope.FAILURES ? failing(suites) : suites, workspace, processes);
                // A fork server keeps its tool from being overwritten.
                processes.stopForking();
                round = await(start);
                if (round == null || round.rediscovers()) {
                    return round;
                }
                start = System.currentTimeMillis();
            }
        }
    }

    private void runRound(Round round, List<FoundSuite> suites, Workspace workspace, Processes processes)
            throws IOException {
        var request = new AffectedTests.Request(command.affected.explain, round.scope() == Scope.ALL, round.saved());
        var listeners = new ArrayList<>(command.listeners);
        failures.clear();
        listeners.add(event -> {
            if (event instanceof Event.TestFinished finished
                    && finished.result().verdict().isFailure()) {
                failures.add(finished.test().name());
            }
        });
        status = command.run.run(
                suites,
                workspace,
                listeners,
                invocation.out(),
                times -> new LocalExecutor(
                        workspace,
                        suites,
                        new AffectedTests(workspace, suites, times, cache, request),
                        Optional.of(processes)));
        hasRun = true;
    }

    private List<FoundSuite> failing(List<FoundSuite> suites) {
        return suites.stream()
                .map(found -> new FoundSuite(
                        found.suite(),
                        found.tests().stream()
                                .filter(test -> failures.contains(test.name()))
                                .toList(),
                        found.report()))
                .toList();
    }

    /** Null at the end. {@code startMillis} is when the last round began. */
    private @Nullable Round await(long startMillis) throws IOException {
        if (invocation.cancellation().isCancelled()) {
            return null;
        }
        watcher.ran(startMillis);
        invocation
                .out()
                .println("\n-- Watching for changes" + (hasKeys ? "; a: run all, f: run the failures, q: quit" : "")
                        + " --");
        while (!invocation.cancellation().isCancelled()) {
            Optional<ChangeWatcher.Change> change = watcher.await(KEY_DELAY);
            if (change.isPresent()) {
                invocation.out().println("\n-- Changed: " + names(change.get().files()) + " --");
                return new Round(
                        Scope.AFFECTED, change.get().tests(), !change.get().isOnlyOfTests());
            }
            char key = Objects.requireNonNullElse(keys.poll(), ' ');
            if (key == 'a' || (key == 'f' && !failures.isEmpty())) {
                return new Round(key == 'a' ? Scope.ALL : Scope.FAILURES, Set.of(), true);
            } else if (key == 'f') {
                invocation.out().println("-- No test has failed --");
            }
        }
        return null;
    }

    private static String names(Set<Path> files) {
        return files.stream().limit(NAMED_FILES).map(Places::show).collect(Collectors.joining(", "))
                + (files.size() > NAMED_FILES ? " and " + (files.size() - NAMED_FILES) + " more" : "");
    }
}
