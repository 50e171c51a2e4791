package dev.runline.cli.bench;

import dev.runline.cli.history.ComparisonOutput;
import dev.runline.cli.history.DirectionOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.support.files.LockFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.harness.triage.checkout.RevisionTree;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Rendering;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.paired.Bench;
import dev.runline.reports.paired.PairedSeries;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline bench}. */
@Command(
        name = "bench",
        description = "Tell whether programs are slower by B than by A, from runs in pairs of random order.",
        footer = {
            "",
            "Examples:",
            "  runline bench llc llc-beta",
            "  runline bench old/bin new/bin test-suite/SingleSource --metric compile_time",
            "  runline bench main HEAD --budget 300 --markdown comment.md"
        })
public final class BenchCommand implements Subcommand {
    /** Of more measurements, only the significant ones are listed unasked. */
    private static final int MOST_LISTED = 100;

    @Parameters(
            index = "0",
            paramLabel = "A",
            description = "The baseline: a method, a folder of tools or a git revision.")
    String before = "";

    @Parameters(index = "1", paramLabel = "B", description = "What is compared with it, likewise.")
    String after = "";

    @Parameters(index = "2..*", paramLabel = "PATH", description = "Source files or folders (default: test-suite).")
    List<Path> paths = new ArrayList<>();

    @Option(
            names = "--budget",
            paramLabel = "SECONDS",
            description = "The time for the pairs, once both sides are built (default: 120).")
    double budget = 120;

    @Option(
            names = "--metric",
            paramLabel = "NAME",
            description =
                    "What to compare: exec_time (the default), compile_time (that of --compile-only), peak_memory, text_size or any other.")
    @Nullable
    String metric;

    @Option(
            names = "--fail-on-regression",
            description = "Exit with 1 if a program regressed, and with 2 if none was decided.")
    boolean gate;

    @Mixin
    ComparisonOutput output = new ComparisonOutput();

    @Mixin
    DirectionOptions directions = new DirectionOptions();

    @Mixin
    RevisionOptions revisions = new RevisionOptions();

    @Mixin
    SideOptions sides = new SideOptions();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        Sensitivity sensitivity = directions.sensitivity();
        if (!(budget > 0)) {
            throw new BadInputException("--budget must be more than 0 seconds");
        }
        output.check(invocation);
        Duration limit = Variables.seconds("--budget", budget);
        List<Path> targets = paths.isEmpty() ? List.of(Path.of("test-suite")) : paths;
        List<Contender> both = sides.contenders(before, after, targets, invocation);
        Contender old = both.get(0);
        Contender fresh = both.get(1);
        String judged = Objects.requireNonNullElse(
                metric, sides.programs.compiler.compileOnly ? BuiltProgram.COMPILE_TIME : PairedSeries.EXEC_TIME);
        var trees = new ArrayList<RevisionTree>();
        LockFile lock = sides.lock(invocation);
        try (lock) {
            Bench.Side first = side("A", old, fresh, targets, trees, invocation);
            Bench.Side second = side("B", fresh, old, targets, trees, invocation);
            Bench.Outcome outcome;
            try (var processors = new Processors(invocation.environment(), invocation.cancellation())) {
                outcome = new Bench(first, second, judged, processors).run(limit, sensitivity, invocation.err());
            }
            var rendering =
                    new Rendering(old.name(), fresh.name(), outcome.comparison(), commits(old, fresh, invocation));
            output.all |= outcome.comparison().measured().size() <= MOST_LISTED;
            output.print(invocation, rendering);
            outcome.notes().forEach(note -> invocation.tell("note: " + AlarmText.oneLine(note)));
            outcome.failures().forEach(failure -> invocation.tell("error: " + AlarmText.oneLine(failure)));
            boolean failed = !outcome.failures().isEmpty()
                    || Stream.of(first, second)
                            .flatMap(side -> side.tests().stream())
                            .anyMatch(test -> test.verdict().isFailure());
            boolean isBlind = first.method().isEmpty() && !first.usedItsTree() && !second.usedItsTree();
            return status(outcome.comparison(), failed, isBlind, invocation);
        } finally {
            for (RevisionTree tree : trees) {
                tree.close();
            }
        }
    }

    private Bench.Side side(
            String letter,
            Contender own,
            Contender other,
            List<Path> targets,
            List<RevisionTree> trees,
            RunlineInvocation invocation)
            throws IOException {
        invocation.err().println(letter + ": " + AlarmText.oneLine(own.describe()));
        String folder = letter.toLowerCase(Locale.ROOT);
        var setup = new SideOptions.Setup(targets, List.of(), invocation.directory());
        if (own instanceof Contender.OfFolder tools) {
            setup = new SideOptions.Setup(targets, List.of(tools.folder()), tools.folder());
        } else if (own instanceof Contender.OfRevision revision) {
            RevisionTree tree = revisions.tree(revision, folder, invocation);
            trees.add(tree);
            List<Path> built = revisions.build(revision, tree, sides.jobs());
            var moved = new ArrayList<Path>();
            for (Path target : targets) {
                // A suite's own 'path' must lead to the revision's tools, and not to those in the user's tree.
                moved.addAll(
                        PrintedNames.isOne(target, invocation)
                                ? sides.sourcesOf(target, tree.root(), built, invocation)
                                : List.of(tree.counterpart(invocation.resolve(target))));
            }
            setup = new SideOptions.Setup(moved, built, tree.root());
        }
        return sides.build(folder, sides.method(own, other), setup, invocation);
    }

    private static List<Commit> commits(Contender old, Contender fresh, RunlineInvocation invocation)
            throws IOException {
        return old instanceof Contender.OfRevision from && fresh instanceof Contender.OfRevision to
                ? new Git(to.repository(), invocation.environment()).between(from.commit(), to.commit())
                : List.of();
    }

    /** {@code isBlind} says that no command named a tool of either side. */
    private int status(Comparison comparison, boolean failed, boolean isBlind, RunlineInvocation invocation) {
        int timed = comparison.measured().size()
                - comparison.with(Change.Judgement.SAME_BINARY).size();
        if (invocation.cancellation().isCancelled()) {
            return TROUBLE;
        } else if (failed || (gate && comparison.hasRegression())) {
            return FAILED;
        } else if (comparison.measured().isEmpty()) {
            throw new BadInputException("no program passed on both sides, so nothing was compared");
        } else if (gate
                && timed > 0
                && comparison.with(Change.Judgement.CANNOT_TELL).size() == timed) {
            throw new BadInputException("no program that was timed was decided; give it a larger --budget");
        } else if (isBlind) {
            // A wrapper may have found them, and then the binaries are likely to differ.
            boolean fails = gate && timed == 0;
            invocation.tell(
                    (fails ? "error" : "warning") + ": no command named a tool of "
                            + AlarmText.oneLine(before + " or " + after)
                            + ", so both sides may be one compiler; a method finds a side's tools by their names alone, on PATH");
            return fails ? TROUBLE : OK;
        }
        return OK;
    }
}
