package dev.runline.harness.junit;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;

/**
 * The tests of one test factory, and how long their suites stay open.
 *
 * <p>In parallel, JUnit closes a factory's stream before its tests have run, and it never says which it has filtered out.
 * So the suites are closed as soon as nothing uses them, and a test that comes later opens them again.
 */
final class FactoryRun {
    /** For the next test, so that the workers stay warm between two. */
    private static final long WAIT_MILLIS = 1000;

    /** What stays the same when a test is discovered again. Two suites may have one name. */
    private record Key(TestName name, Path file) {
        static Key of(TestCase test) {
            return new Key(test.name(), test.file());
        }
    }

    private final Supplier<OpenSuites> opener;
    private final Map<Key, TestCase> discovered = new HashMap<>();
    private final Set<Key> unstarted = new HashSet<>();
    private final Thread atExit = new Thread(this::releaseIfIdle);
    private @Nullable OpenSuites open;
    private int running;
    private long starts;
    private boolean streamClosed;

    FactoryRun(Supplier<OpenSuites> opener) {
        this.opener = opener;
    }

    synchronized List<DynamicNode> tree() {
        List<FoundSuite> suites = open(false);
        unstarted.addAll(discovered.keySet());
        return suites.stream()
                .map(found -> folder(found.suite().name(), found.suite().sourceRoot(), "", found.tests()))
                .toList();
    }

    /** {@code prefix} is the start that the paths of all these tests share. */
    private DynamicNode folder(String name, Path source, String prefix, List<TestCase> tests) {
        var nodes = new ArrayList<DynamicNode>();
        var below = new TreeMap<String, List<TestCase>>();
        for (TestCase test : tests) {
            String rest = test.name().path().substring(prefix.length());
            int slash = rest.indexOf('/');
            if (slash < 0) {
                nodes.add(DynamicTest.dynamicTest(rest, test.file().toUri(), () -> run(Key.of(test))));
            } else {
                below.computeIfAbsent(rest.substring(0, slash), key -> new ArrayList<>())
                        .add(test);
            }
        }
        below.forEach(
                (child, inChild) -> nodes.add(folder(child, source.resolve(child), prefix + child + "/", inChild)));
        return DynamicContainer.dynamicContainer(name, source.toUri(), nodes.stream());
    }

    private void run(Key key) throws IOException, InterruptedException {
        OpenSuites suites;
        TestCase test;
        synchronized (this) {
            if (open == null) {
                open(true);
            }
            suites = requireNonNull(open);
            test = discovered.get(key);
            unstarted.remove(key);
            running++;
            starts++;
        }
        try {
            if (test == null) {
                throw BadInputException.in(key.file(), "it is no longer a test of its suite");
            }
            suites.run(test);
        } finally {
            finish();
        }
    }

    private List<FoundSuite> open(boolean again) {
        OpenSuites suites = opener.get();
        try {
            List<FoundSuite> found = suites.discover(again);
            found.forEach(suite -> suite.tests().forEach(test -> discovered.put(Key.of(test), test)));
            Runtime.getRuntime().addShutdownHook(atExit);
            open = suites;
            return found;
        } catch (RuntimeException e) {
            suites.close();
            throw e;
        }
    }

    private synchronized void finish() {
        if (--running > 0 || !streamClosed) {
            return;
        } else if (unstarted.isEmpty()) {
            releaseIfIdle();
            return;
        }
        long seen = starts;
        CompletableFuture.delayedExecutor(WAIT_MILLIS, TimeUnit.MILLISECONDS).execute(() -> {
            synchronized (this) {
                if (starts == seen) {
                    releaseIfIdle();
                }
            }
        });
    }

    /** Tests that are running go on, and others may still start. */
    synchronized void close() {
        streamClosed = true;
        releaseIfIdle();
    }

    private synchronized void releaseIfIdle() {
        OpenSuites suites = open;
        if (suites == null || running > 0) {
            return;
        }
        open = null;
        discovered.clear();
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException exiting) {
            // The hook is this call, or will find nothing left to do.
        }
        suites.close();
    }
}
