package dev.runline.harness.run;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * How long each test took last time and whether it failed, in lit's own file, so that either runner can use the other's.
 * As a listener it brings the files up to date.
 */
public final class TestTimes implements Listener {

    private final IdentityHashMap<TestCase, Map<String, Double>> tables = new IdentityHashMap<>();
    private final Map<Path, Map<String, Double>> byFile = new HashMap<>();
    private final Diagnostics diagnostics;

    public TestTimes(List<FoundSuite> suites, Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        for (FoundSuite found : suites) {
            Path file = found.suite().outputRoot().resolve(OutputFolders.TIMES);
            if (!byFile.containsKey(file)) {
                byFile.put(
                        file,
                        read(
                                file.toFile().exists()
                                        ? file
                                        : found.suite().sourceRoot().resolve(OutputFolders.TIMES)));
            }
            for (TestCase test : found.tests()) {
                tables.put(test, byFile.get(file));
            }
        }
    }

    /** Zero if the test is new. */
    public double seconds(TestCase test) {
        return Math.abs(last(test));
    }

    public boolean failed(TestCase test) {
        return last(test) < 0;
    }

    /** Negative for a failure. */
    private double last(TestCase test) {
        return requireNonNull(tables.get(test)).getOrDefault(test.name().path(), 0.0);
    }

    // The times only set the order, so a damaged file is no reason to stop.
    private static Map<String, Double> read(Path file) {
        var times = new HashMap<String, Double>();
        try {
            for (String line : file.toFile().isFile() ? TextFile.lines(TextFile.read(file)) : List.<String>of()) {
                int space = line.indexOf(' ');
                if (space > 0) {
                    times.put(line.substring(space + 1), Double.parseDouble(line.substring(0, space)));
                }
            }
        } catch (BadInputException | NumberFormatException damaged) {
            times.clear();
        }
        return times;
    }

    @Override
    public void on(Event event) {
        if (event instanceof Event.TestFinished finished
                && finished.result().verdict().wasReached()) {
            double seconds = Math.max(1e-6, Decimals.seconds(finished.elapsed()));
            requireNonNull(tables.get(finished.test()))
                    .put(
                            finished.test().name().path(),
                            finished.result().verdict().isFailure() ? -seconds : seconds);
        } else if (event instanceof Event.RunFinished) {
            for (var file : byFile.entrySet()) {
                write(file.getKey(), file.getValue());
            }
        }
    }

    private void write(Path file, Map<String, Double> times) {
        var text = new StringBuilder();
        for (var time : times.entrySet()) {
            if (time.getKey().indexOf('\n') < 0) {
                text.append(Decimals.fixed(time.getValue(), 6))
                        .append(' ')
                        .append(time.getKey())
                        .append('\n');
            }
        }
        try {
            AtomicFile.write(file, Utf8.encode(text.toString()));
        } catch (IOException e) {
            diagnostics.warning("cannot save the tests' times: " + Places.describe(e));
        }
    }
}
