package dev.runline.harness.bless;

import dev.runline.harness.discovery.Discovery;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A test whose checks are rewritten before it runs, if it opts in. */
public final class BlessedTest implements TestCase {
    private final Fragment test;
    private final boolean named;

    private BlessedTest(Fragment test, boolean named) {
        this.test = test;
        this.named = named;
    }

    /** The suites with each fragment wrapped. {@code named} are the paths that the user gave. */
    public static List<Discovery.Found> among(List<Discovery.Found> suites, List<Path> named) {
        Set<Path> files =
                named.stream().map(path -> path.toAbsolutePath().normalize()).collect(Collectors.toSet());
        return suites.stream()
                .map(found -> new Discovery.Found(
                        found.suite(),
                        found.tests().stream()
                                .map(test -> test instanceof Fragment fragment
                                        ? new BlessedTest(fragment, files.contains(test.file()))
                                        : test)
                                .toList()))
                .toList();
    }

    /** For a listener that looks at what kind of test has finished. */
    public static Listener hiddenFrom(Listener listener) {
        return event -> listener.on(
                event instanceof Event.TestFinished finished && finished.test() instanceof BlessedTest blessed
                        ? new Event.TestFinished(
                                blessed.test,
                                finished.result(),
                                finished.start(),
                                finished.elapsed(),
                                finished.worker())
                        : event);
    }

    @Override
    public TestName name() {
        return test.name();
    }

    @Override
    public Path file() {
        return test.file();
    }

    @Override
    public List<Path> sources() {
        return test.sources();
    }

    @Override
    public Optional<Group> group() {
        return test.group();
    }

    @Override
    public Result run(Execution execution) throws IOException {
        TestText text;
        try {
            text = new TestText(file(), TextFile.bytes(file()));
        } catch (BadInputException unreadable) {
            // The test says so itself, unless it is not to run at all.
            return test.run(execution);
        }
        var notes = new ArrayList<String>();
        if (text.optsIn() && !test.site().overrides().has(Overrides.Switch.NO_EXECUTE)) {
            notes.addAll(new Blessing(test, execution).run(text));
        }
        Result result = test.run(execution);
        if (!text.optsIn() && named && result.verdict() == Verdict.FAIL) {
            notes.add(Places.show(file()) + ": not blessed; to have its checks rewritten, add the line '"
                    + (text.leader() + " " + TestText.MARKER).strip() + "'");
        }
        notes.addAll(result.notes());
        return result.withNotes(notes);
    }
}
