package dev.runline.harness.junit;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;

/**
 * Turns a suite of any kind into a tree of dynamic tests, each linked to its file.
 *
 * <pre>
 * &#64;TestFactory
 * Stream&lt;DynamicNode&gt; regression() {
 *     return RunlineTests.in("test");
 * }
 * </pre>
 *
 * <p>PASS and XFAIL succeed, UNSUPPORTED is skipped, and the rest fail with the transcript. Each call has a scratch
 * folder of its own under {@code target/runline} (or the system property {@code runline.out}), which is removed if no
 * test failed.
 */
public final class RunlineTests {
    private final List<Path> paths;
    private final Map<String, String> params;
    private final Optional<Duration> timeout;

    private RunlineTests(List<Path> paths, Map<String, String> params, Optional<Duration> timeout) {
        this.paths = paths;
        this.params = params;
        this.timeout = timeout;
    }

    /** The tests in files or folders, named from the working folder. */
    public static Stream<DynamicNode> in(String... paths) {
        return of(Arrays.stream(paths).map(Path::of).toArray(Path[]::new)).stream();
    }

    public static Stream<DynamicNode> in(Path... paths) {
        return of(paths).stream();
    }

    /** To set options before calling {@link #stream}. */
    public static RunlineTests of(Path... paths) {
        return new RunlineTests(List.of(paths), Map.of(), Optional.empty());
    }

    /** A parameter for a lit configuration, as {@code -D} gives. */
    public RunlineTests withParam(String name, String value) {
        var more = new HashMap<>(params);
        more.put(name, value);
        return new RunlineTests(paths, more, timeout);
    }

    /** The limit for each test, over the suite's own. */
    public RunlineTests withTimeout(Duration limit) {
        return new RunlineTests(paths, params, Optional.of(limit));
    }

    /**
     * Discovers the tests, and throws if there are none. JUnit closes the stream, and the helper processes end once no test
     * needs them.
     */
    public Stream<DynamicNode> stream() {
        var run = new FactoryRun(() -> new OpenSuites(paths, params, timeout));
        return run.tree().stream().onClose(run::close);
    }
}
