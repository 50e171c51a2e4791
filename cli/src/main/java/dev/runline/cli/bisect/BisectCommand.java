package dev.runline.cli.bisect;

import dev.runline.cli.bench.RevisionOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.cli.tree.TestOptions;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.reports.runs.Cause;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline bisect}. */
@Command(
        name = "bisect",
        description =
                "Find the first bad commit of each test, in a tree of its own that is built as the nightly builds.",
        footer = {
            "",
            "Examples:",
            "  runline bisect --good v1.2 test/fold.ll 'mycc :: parse/loop.c'",
            "  runline bisect --good HEAD~40 --metric text_size test-suite/sieve.c"
        })
public final class BisectCommand implements Subcommand {
    @Parameters(
            paramLabel = "TEST",
            description = "A test's or program's path or printed name, or a folder (default: all that fails).")
    List<String> targets = new ArrayList<>();

    @Option(names = "--good", required = true, paramLabel = "REV", description = "A commit at which all is well.")
    String good = "";

    @Option(names = "--bad", paramLabel = "REV", description = "A later one at which it is not (default: HEAD).")
    String bad = "HEAD";

    @Option(
            names = "--metric",
            paramLabel = "NAME",
            description = "What got worse in programs that pass (default: exec_time).")
    String metric = "";

    @Option(
            names = "--repeat",
            paramLabel = "N",
            description = "Runs of a test at each commit, to tell a flaky one (default: 3).")
    int repeats = BisectSetup.USUAL_REPEATS;

    @Option(names = "--budget", paramLabel = "SECONDS", description = "Stop after this long, with the range so far.")
    @Nullable
    Double budget;

    @Option(
            names = "--bench-budget",
            paramLabel = "SECONDS",
            description = "The most time for pairs of runs at one commit (default: 30).")
    double benchBudget = BisectSetup.USUAL_BENCH_SECONDS;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings that go before each commit's [nightly] table.")
    @Nullable
    Path config;

    @Mixin
    RevisionOptions revisions = new RevisionOptions();

    @Mixin
    TestOptions tests = new TestOptions();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        tests.validate();
        var git = new Git(invocation.directory(), invocation.environment());
        Path repository = git.project()
                .orElseThrow(() -> BadInputException.in(invocation.directory(), "this is no work tree of git's"));
        String first = resolve(git, "--good", good);
        String last = resolve(git, "--bad", bad);
        if (bad.equals("HEAD") && git.commit().endsWith(Git.DIRTY)) {
            invocation.tell("note: the changes that are not committed take no part");
        }
        NightlySettings operators =
                config == null ? new NightlySettings(List.of()) : NightlySettings.ofOperator(config, invocation);
        tests.path.addAll(revisions.path);
        var setup = new BisectSetup(
                repository,
                revisions.folder(repository, invocation).resolve("runline-bisect"),
                revisions
                        .recipe(tests.jobs(operators.backedBy(repository))
                                .orElse(Runtime.getRuntime().availableProcessors()))
                        .backedBy(operators.tables()),
                operators,
                tests,
                Variables.positive("--repeat", repeats),
                Variables.seconds("--bench-budget", benchBudget));
        List<Culprit> culprits = new Bisector(setup, first, last, invocation)
                .run(
                        Map.of(metric, targets),
                        Optional.ofNullable(budget).map(seconds -> Variables.seconds("--budget", seconds)));
        invocation
                .out()
                .print(
                        json
                                ? Cause.json(culprits)
                                : Cause.of(culprits, git).stream()
                                        .map(cause -> "\n" + cause.text(""))
                                        .collect(Collectors.joining()));
        if (culprits.isEmpty() || culprits.stream().anyMatch(culprit -> culprit.status() == Culprit.Status.NARROWED)) {
            invocation.tell("note: the same command goes on from here");
            return TROUBLE;
        }
        return culprits.stream().allMatch(culprit -> culprit.status().namesCulprit())
                ? OK
                : culprits.stream().allMatch(culprit -> culprit.status() == Culprit.Status.UNTESTABLE)
                        ? TROUBLE
                        : FAILED;
    }

    private static String resolve(Git git, String flag, String revision) throws IOException {
        Optional<String> commit = git.resolve(revision);
        if (commit.isEmpty()) {
            throw new BadInputException(flag + ": '" + revision + "' is no commit of this repository"
                    + (git.isShallow() ? ", which is a shallow clone; 'git fetch --unshallow' gets the rest" : ""));
        }
        return commit.get();
    }
}
