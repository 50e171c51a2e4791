package dev.runline.harness.suite.runtest;

import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One tool's suite for the length of a run: its tests, and what runtest wrote about them. */
final class RuntestSuite {
    private final RuntestPool pool;
    private final RuntestListing listing;
    private final Suite suite;

    /** {@link #testsuite} as the user names it. */
    private final Path shown;

    private final List<RuntestCase> tests = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final Map<TestName, Excerpt> outputs = new ConcurrentHashMap<>();

    /** The findings that every worker repeats, and that a test has already. */
    private final Set<String> repeated = new HashSet<>();

    private final Set<String> unclaimed = Collections.synchronizedSet(new LinkedHashSet<>());

    RuntestSuite(Workspace workspace, RuntestPool pool, Path root, List<Path> named) {
        this.pool = pool;
        String tool = pool.launch().tool();
        Closeable watch = workspace.invocation().cancellation().onCancel(pool::stop);
        try (watch) {
            // These start on another processor meanwhile, one after the other.
            Worker first = pool.start();
            listing = new RuntestListing(pool);
            Worker second = pool.start();
            Optional<Path> inRoot = inRoot(root, testsuite());
            shown = inRoot.orElse(testsuite());
            Path source = inRoot.isPresent() ? root : listing.sources();
            suite = new Suite(tool, source, workspace.outputRoot(tool, root));
            listing.list(new ListingScope(
                    named.stream()
                            .filter(path -> path.startsWith(root) || root.startsWith(path))
                            .map(path ->
                                    forRuntest(path.startsWith(root) ? source.resolve(root.relativize(path)) : source))
                            .toList(),
                    testsuite()));
            pool.giveBack(cursor(first));
            pool.giveBack(cursor(second));
        } catch (IOException e) {
            throw BadInputException.in(root, "list the tests with runtest", e);
        }
        if (workspace.invocation().cancellation().isCancelled()) {
            throw BadInputException.in(root, "interrupted while runtest listed the tests");
        }
        addTests();
    }

    /** The folder as it is reached from the root, if it is there. runtest follows some symbolic links. */
    private static Optional<Path> inRoot(Path root, Path folder) throws IOException {
        Path real = root.toRealPath();
        return Stream.of(folder, folder.toRealPath())
                .filter(path -> path.startsWith(real))
                .findFirst()
                .map(path -> root.resolve(real.relativize(path)));
    }

    private Path forRuntest(Path path) {
        return path.startsWith(shown)
                ? testsuite().resolve(shown.relativize(path))
                : shown.startsWith(path) ? testsuite() : path;
    }

    private void addTests() {
        boolean varies =
                listing.steps().stream().map(Step::variation).distinct().count() > 1;
        Duration restart = listing.startup();
        for (Step step : listing.steps()) {
            restart = restart.plus(step.elapsed());
            String variation = varies ? " [" + step.variation() + "]" : "";
            boolean found = step.own().filter(Excerpt::hasFindings).isPresent();
            step.own().ifPresent(own -> repeated.addAll(ResultLines.findings(own.sum())));
            if (found
                    || step.shape() == Step.Shape.WHOLE
                    || (step.shape() == Step.Shape.DONE && !isLibrary(step.exp()))) {
                add(step, step.exp(), variation, Optional.empty(), step.own(), restart);
            }
            if (step.shape() != Step.Shape.WHOLE) {
                for (String asked : step.asks().keySet()) {
                    add(step, locate(asked, step), variation, Optional.of(asked), Optional.empty(), restart);
                }
            }
        }
        List<String> findings = listing.between().stream()
                .flatMap(each -> ResultLines.findings(each.sum()).stream())
                .toList();
        repeated.addAll(findings);
        // At its end runtest repeats each Tcl error.
        List<String> own = findings.stream()
                .takeWhile(line -> !line.startsWith("ERROR: -----"))
                .toList();
        if (!own.isEmpty() && !listing.steps().isEmpty()) {
            Excerpt start = listing.between().get(0);
            tests.add(new RuntestCase(
                    this,
                    new TestName(suite.name(), ResultLines.OUTSIDE),
                    testsuite(),
                    listing.steps().get(0),
                    Optional.empty(),
                    Optional.of(new Excerpt("", start.log(), 0, 0).plus(String.join("\n", own))),
                    Optional.empty()));
        }
    }

    /** Outside a folder named testsuite, runtest takes every .exp for a test. */
    private boolean isLibrary(Path exp) {
        return exp.startsWith(testsuite().resolve("lib"))
                || exp.startsWith(testsuite().resolve("config"));
    }

    /** A file that the .exp makes, or names without its folder, counts as one beside it. */
    private Path locate(String asked, Step step) {
        Path path = Path.of(Utf8.printable(asked.startsWith("@/") ? asked.substring(2) : asked));
        return (path.isAbsolute() || Files.exists(testsuite().resolve(path))
                        ? testsuite().resolve(path)
                        : step.exp().resolveSibling(path))
                .normalize();
    }

    private void add(
            Step step,
            Path file,
            String variation,
            Optional<String> asked,
            Optional<Excerpt> recorded,
            Duration restart) {
        String plain = relative(file) + variation;
        String name = plain;
        for (int number = 1; !names.add(name); number++) {
            name = plain + " [" + relative(step.exp()) + (number > 1 ? " " + number : "") + "]";
        }
        tests.add(new RuntestCase(
                this,
                new TestName(suite.name(), name),
                file,
                step,
                asked,
                recorded,
                Optional.of(new TestCase.Sequence(step.number(), tests.size(), step.elapsed(), restart))));
    }

    private String relative(Path file) {
        return (file.startsWith(testsuite()) ? testsuite().relativize(file) : file).toString();
    }

    Suite suite() {
        return suite;
    }

    Launch launch() {
        return pool.launch();
    }

    RuntestPool pool() {
        return pool;
    }

    RuntestListing listing() {
        return listing;
    }

    Path testsuite() {
        return listing.testsuite();
    }

    /** In runtest's order. */
    List<RuntestCase> tests() {
        return tests;
    }

    /** The files there, or the .exp that runs them in one piece, and those that an .exp there asks for. A failed set-up concerns them all. */
    List<TestCase> testsAt(Path named) {
        Path path = forRuntest(named);
        // The suites of binutils ask for a.d as a.
        Path stem = path.resolveSibling(String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.\\w+$", ""));
        boolean byStem = Files.isRegularFile(named)
                && !Files.isRegularFile(stem)
                && !path.toString().endsWith(".exp");
        Predicate<Path> isThere = file -> file.startsWith(path) || (byStem && file.equals(stem));
        var found = new ArrayList<TestCase>();
        for (RuntestCase test : tests) {
            Step step = test.step();
            boolean there = isThere.test(test.file())
                    || step.exp().startsWith(path)
                    || (step.shape() == Step.Shape.WHOLE
                            && step.asks().keySet().stream()
                                    .map(asked -> locate(asked, step))
                                    .anyMatch(isThere));
            if (test.sequence().isEmpty() ? !found.isEmpty() || there : there) {
                found.add(test);
            }
        }
        return found;
    }

    WorkerCursor newCursor() throws IOException {
        return cursor(pool.start());
    }

    private WorkerCursor cursor(Worker worker) {
        return new WorkerCursor(
                worker,
                listing.steps(),
                launch().setupLimit(),
                excerpt -> ResultLines.findings(excerpt.sum()).stream()
                        .filter(line -> !repeated.contains(line))
                        .forEach(unclaimed::add));
    }

    void keep(RuntestCase test, Excerpt output) {
        outputs.put(test.name(), output);
    }

    /** Empty for a test that ran on another machine. */
    Optional<Excerpt> output(RuntestCase test) {
        return Optional.ofNullable(outputs.get(test.name()));
    }

    /** Ends the workers, and returns the findings that belong to no test. Each is reported. */
    List<String> finish(boolean complete) throws IOException {
        Closeable watch = launch().workspace().invocation().cancellation().onCancel(pool::stop);
        try (watch) {
            if (complete) {
                pool.finish();
            }
        }
        Diagnostics diagnostics = launch().workspace().diagnostics();
        List<String> lines = List.copyOf(unclaimed);
        for (String line : lines) {
            String message = Places.show(testsuite()) + ": runtest recorded this outside any test: " + line;
            if (ResultLines.code(line).map(code -> code.verdict().isFailure()).orElse(true)) {
                diagnostics.error(message);
            } else {
                diagnostics.warning(message);
            }
        }
        return lines;
    }
}
