package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.bisect.GoodTree;
import dev.runline.cli.history.HistoryOptions;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.OutFolder;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.cli.tree.OptionalNumber;
import dev.runline.cli.tree.TestOptions;
import dev.runline.harness.process.Host;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.LockFile;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.triage.checkout.Checkout;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.reports.delivery.MailOutbox;
import dev.runline.reports.delivery.Outbox;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.pages.StaticSite;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Cause;
import dev.runline.reports.runs.Run;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code runline nightly}. */
@Command(
        name = "nightly",
        description =
                "Check out, build, run the tests and the programs, record the run and report on it. Settings come from the [nightly] table of runline.toml.",
        footer = {
            "",
            "Example, for a crontab:",
            "  0 2 * * * /opt/runline/bin/runline nightly --out /srv/nightly --mail-to dev@example.org /srv/git/mycc.git"
        })
public final class NightlyCommand implements Subcommand {
    @Option(
            names = {"--nickname", "-nickname", "--machine"},
            paramLabel = "NAME",
            description = "The machine's name in the history (default: the host's).")
    @Nullable
    String nickname;

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "The settings (default: runline.toml in the working folder).")
    @Nullable
    Path config;

    @Mixin
    TreeOptions tree = new TreeOptions();

    @Option(
            names = {"--nice", "-nice"},
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "10",
            preprocessor = OptionalNumber.class,
            description = "Run the steps at a lower priority (default: 10).")
    int nice;

    @Option(
            names = "--step-timeout",
            paramLabel = "[STEP=]SECONDS",
            description = "The limit for one step or for each; 0 for none.")
    List<String> stepTimeouts = new ArrayList<>();

    @Option(
            names = {"-v", "--verbose", "-verbose"},
            description = "Show the steps' commands and output.")
    boolean verbose;

    @Mixin
    TestOptions tests = new TestOptions();

    @Mixin
    TimingOptions timing = new TimingOptions();

    @Option(
            names = "--only",
            paramLabel = "TEST",
            description =
                    "Build, run the test of this printed name and show its transcript. Keeps the tree, and records nothing.")
    List<String> only = new ArrayList<>();

    @Mixin
    BisectStep bisect = new BisectStep();

    @Mixin
    ReduceStep reduce = new ReduceStep();

    @Mixin
    DeliveryOptions delivery = new DeliveryOptions();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        NightlySettings settings = NightlySettings.ofOperator(config, invocation);
        var limits = new StepLimits(stepTimeouts);
        tests.validate();
        timing.validate();
        bisect.validate();
        reduce.validate();
        if (tree.commit != null && tree.noCheckout) {
            throw new BadInputException("--commit needs a checkout, which --no-checkout leaves out");
        } else if (tree.commit != null && tree.repository == null) {
            tree.repository = invocation.directory().toString();
        }
        tree.keep |= !only.isEmpty();
        String machine = settings.string(nickname, "nickname").orElseGet(Host::name);
        if (machine.isBlank() || machine.length() > 200) {
            String rule = " must have 1 to 200 characters";
            throw settings.tables().stream()
                    .filter(table -> nickname == null && table.has("nickname"))
                    .findFirst()
                    .map(table -> table.error("nickname", "'nickname'" + rule))
                    .orElseGet(() -> new BadInputException("--nickname" + rule));
        } else if (nice < 0 || nice > 19) {
            throw new BadInputException("--nice must be from 0 to 19");
        } else if (tree.branch != null && tree.repository == null) {
            throw new BadInputException("--branch needs a repository to clone");
        }
        Path out = invocation.resolve(where.out);
        var publication = new NightlyPublisher(
                where.file(),
                tree.webFolder(settings, invocation).orElse(out),
                delivery.destination(settings, limits.of("submit", settings), invocation)
                        .map(destination -> new Outbox(out, destination)),
                delivery.mailer(settings, limits.of("mail", settings), invocation)
                        .map(mailer -> new MailOutbox(out, mailer, delivery.mailsOnlyOnChange(settings))),
                settings.string(delivery.site, "url"));
        StaticSite.requireOurs(publication.web());
        OutFolder.prepare(out);
        LockFile lock = LockFile.take(out.resolve("nightly.lock"), "another nightly");
        try (lock) {
            // A history that cannot be used must be known before the night's work.
            Optional<StoredRun> last = only.isEmpty() ? lastWithCommit(machine) : Optional.empty();
            var steps = new StepRunner(
                    invocation,
                    out.resolve(only.isEmpty() ? "logs" : "only/logs"),
                    nice,
                    verbose,
                    step -> limits.of(step, settings));
            try (Checkout source = tree.checkout(settings, out, invocation)) {
                var baselines = new TimingStep(where.file());
                Run run = new NightlyRun(
                                this, limits, steps, source, only.isEmpty() ? out : out.resolve("only"), baselines)
                        .run(settings, machine, last);
                int status = only.isEmpty()
                        ? publication.publish(
                                run, steps, baselines, stored -> triage(settings, source.root(), out, stored, steps))
                        : showOnly(run, invocation);
                if (tree.keep && source.needsClone() && Files.exists(source.root())) {
                    invocation.out().println("Checkout: " + Places.show(source.root()));
                }
                return status;
            }
        }
    }

    /** Neither step's failure stops the other, or costs the night's report. */
    private void triage(NightlySettings settings, Path root, Path out, StoredRun run, StepRunner steps) {
        Optional<GoodTree> good = Optional.empty();
        try {
            good = bisect.run(this, settings, root, out, run, steps);
        } catch (IOException | BadInputException e) {
            steps.complain(BisectStep.NAME, StepRunner.describe(e));
        }
        Closeable trees = good.isPresent() ? good.get() : () -> {};
        try (trees) {
            reduce.run(where.file(), settings, root, out, run, good, steps);
        } catch (IOException | BadInputException e) {
            steps.complain(ReduceStep.NAME, StepRunner.describe(e));
        }
    }

    private int showOnly(Run run, RunlineInvocation invocation) {
        run.brokenStep().ifPresent(step -> invocation.out().println(step.lastLines(30)));
        for (TestRecord test : run.tests()) {
            if (!test.isSubResult() || only.contains(test.name().toString())) {
                invocation.out().println("\n" + test.code().name() + ": " + test.name() + "\n" + test.output());
            }
        }
        if (run.brokenStep().isPresent()) {
            return run.brokenStep().get().name().equals(NightlyRun.BUILD) ? FAILED : TROUBLE;
        }
        Set<String> ran =
                run.tests().stream().map(test -> test.name().toString()).collect(Collectors.toSet());
        for (String name : only) {
            if (!ran.contains(name) && !name.equals(Cause.BUILD)) {
                throw new BadInputException(
                        "--only: there is no test '" + name + "'; give its name as 'SUITE :: PATH'");
            }
        }
        return run.failures().isEmpty() ? OK : FAILED;
    }

    /** The command that builds that commit as this one does. The tree is where the tests ran. */
    String rerun(String commit, Path root, NightlySettings operators, RunlineInvocation invocation) {
        var words = new ArrayList<>(List.of("runline", "nightly"));
        boolean clones = tree.repository != null && !tree.noCheckout;
        if (config != null || (clones && !operators.tables().isEmpty())) {
            Path file = invocation.resolve(config != null ? config : Path.of(SettingsFile.NAME));
            // The repository's own file may have changed by the morning, and the commit has its own.
            boolean isOwn = clones
                    && file.equals(invocation.resolve(Path.of(requireNonNull(tree.repository), SettingsFile.NAME)));
            words.addAll(!isOwn && TomlTable.read(file).has("nightly") ? List.of("--config=" + file) : List.of());
        }
        ArgumentParser.describe(tree, new TreeOptions()).stream()
                .filter(word -> word.matches("(?s)-+(build=.*|build-flags=.*|release|no-build)"))
                .forEach(words::add);
        words.addAll(ArgumentParser.describe(tests, new TestOptions()));
        if (!commit.isEmpty() && !commit.endsWith(Git.DIRTY) && clones) {
            String repository = requireNonNull(tree.repository);
            words.add(
                    Files.exists(invocation.resolve(Path.of(repository)))
                            ? invocation.resolve(Path.of(repository)).toString()
                            : StepRunner.withoutCredentials(repository));
            words.addAll(List.of("--commit", Commit.abbreviate(commit)));
            return ShellQuoting.join(words);
        }
        return "cd " + ShellQuoting.quote(root.toString()) + " && " + ShellQuoting.join(words);
    }

    private Optional<StoredRun> lastWithCommit(String machine) {
        try (History history = History.open(where.file())) {
            return history.runs(machine).stream()
                    .filter(run -> !run.commit().isEmpty() && !run.isOfOldCommit())
                    .reduce((earlier, later) -> later);
        }
    }
}
