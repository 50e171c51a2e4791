package dev.runline.cli.bisect;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.ResultOptions;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.options.SelectionOptions;
import dev.runline.cli.options.ShardOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.process.Capture;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.bisect.Observation;
import dev.runline.harness.triage.checkout.RevisionTree;
import dev.runline.harness.triage.checkout.RevisionTree.Leftovers;
import dev.runline.reports.results.TestRecord;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A tree of runline's own, in which a commit is built and its tests are run as the nightly would run them. */
final class TestedTree implements Closeable {
    /**
     * What one run of a step gave.
     *
     * @param files each test's, from the tree's root
     * @param trouble why some tests may be missing or wrongly judged, or empty
     */
    record Ran(Map<String, TestRecord> tests, Map<String, String> files, List<VerifiedBuild> builds, String trouble) {}

    private final RevisionTree tree;
    private final BisectSetup setup;
    private final Path folder;
    private final RunlineInvocation invocation;
    private String commit = "";
    private boolean isClean;
    private Observation built = Observation.GOOD;

    TestedTree(BisectSetup setup, Path folder, RunlineInvocation invocation) throws IOException {
        this.tree = new RevisionTree(setup.repository(), folder, invocation.environment(), invocation.cancellation());
        this.setup = setup;
        this.folder = folder.toRealPath();
        this.invocation = invocation;
    }

    Path root() {
        return tree.root();
    }

    /** BAD if the commit does not build, and UNTESTABLE if git cannot give it. One that was built last is not built again. */
    Observation build(String wanted, Leftovers leftovers) throws IOException {
        boolean clean = leftovers == Leftovers.NONE;
        if (!wanted.equals(commit) || (clean && !isClean)) {
            isClean = clean || !Files.exists(root());
            commit = "";
            try {
                built = tree.build(wanted, setup.recipe(), leftovers).isPresent()
                        ? Observation.GOOD
                        : new Observation(Observation.Kind.BAD, tree.whyNotBuilt());
            } catch (BadInputException e) {
                built = new Observation(
                        Observation.Kind.UNTESTABLE,
                        String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
            }
            commit = wanted;
        }
        return built;
    }

    NightlySettings settings() {
        return setup.operators().backedBy(root()).backedBy(setup.repository());
    }

    /** Runs the tests of those names, or all if there are none. {@code path} is as a {@link Subject} has it. */
    Ran run(Step step, String path, Set<String> names) throws IOException {
        var tests = new TreeMap<String, TestRecord>();
        var files = new HashMap<String, String>();
        var builds = new ConcurrentLinkedQueue<VerifiedBuild>();
        Listener keep = event -> {
            if (event instanceof Event.TestFinished finished
                    && finished.result().verdict().wasReached()) {
                for (TestRecord test : TestRecord.of(finished)) {
                    tests.put(test.name().toString(), test);
                    files.put(
                            test.name().toString(),
                            root().relativize(root().resolve(finished.test().file()))
                                    .toString());
                }
            }
        };
        var printed = new Capture();
        var terminal = new Terminal(printed);
        var own = new RunlineInvocation(
                List.of(), root(), invocation.environment(), terminal, terminal, invocation.cancellation());
        Subcommand prepared = unused -> {
            NightlySettings settings = settings();
            List<Path> paths = (path.isEmpty() ? step.folders(settings) : List.of(path))
                    .stream().map(root()::resolve).filter(Files::exists).toList();
            if (paths.isEmpty()) {
                return Subcommand.OK;
            } else if (step == Step.CHECK) {
                CheckCommand check = setup.tests().check(settings);
                ArgumentParser.parse(check, setup.tests().checkArguments(settings, own));
                check.paths = paths;
                check.listeners.add(keep);
                aim(check.run, names);
                return check.run(own);
            }
            ProgramsCommand programs = setup.tests().programs(settings, false, invocation);
            ArgumentParser.parse(programs, setup.tests().programsArguments(settings));
            programs.paths = paths;
            programs.programs.samples = 1;
            programs.listeners.add(keep);
            programs.builds = (test, method, product) -> builds.add(new VerifiedBuild(test, method, product));
            aim(programs.run, names);
            return programs.run(own);
        };
        int status = prepared.runSafely(own);
        Files.write(folder.resolve("tests.log"), Utf8.encode(printed.text()));
        if (invocation.cancellation().isCancelled()) {
            throw new InterruptedIOException("interrupted");
        }
        return new Ran(tests, files, List.copyOf(builds), status == Subcommand.TROUBLE ? Exit.why(printed.text()) : "");
    }

    private void aim(RunOptions run, Set<String> names) {
        run.out = folder.resolve("out");
        run.results = new ResultOptions();
        run.shards = new ShardOptions();
        run.selection = new SelectionOptions();
        if (!names.isEmpty()) {
            run.selection.only(names);
        }
    }

    /** Copies the work tree's file, and those beside it with its stem, where the commit lacks them. Closing removes them. */
    Closeable borrow(String path) throws IOException {
        Path file = setup.repository().resolve(path);
        Path from = file.resolveSibling("");
        Path to = root().resolve(path).resolveSibling("");
        var copies = new ArrayList<Path>();
        for (String name : lacks(path) ? FileTrees.names(from) : List.<String>of()) {
            boolean belongs = from.resolve(name).equals(file) || name.startsWith(Language.stem(file) + ".");
            if (belongs
                    && Files.isRegularFile(from.resolve(name))
                    && !Files.exists(to.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                copies.add(Files.copy(
                        from.resolve(name), Files.createDirectories(to).resolve(name)));
            }
        }
        return () -> {
            for (Path copy : copies) {
                Files.deleteIfExists(copy);
            }
        };
    }

    /** With its paths from the tree's root or the output folder, which hold for the user's own too. */
    String reason(TestRecord test) {
        return test.reason().replace(root() + "/", "").replace(folder.resolve("out") + "/", "");
    }

    boolean lacks(String path) {
        return !Files.exists(root().resolve(path));
    }

    @Override
    public void close() throws IOException {
        tree.close();
    }
}
