package dev.runline.cli.check;

import dev.runline.cli.options.AffectedOptions;
import dev.runline.cli.options.LitFlags;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Listener;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.RuntestOptions;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline check}. */
@Command(
        name = "check",
        description =
                "Run RUN-line tests: runline.toml, lit and DejaGNU suites. Takes lit's flags, also from LIT_OPTS.",
        footer = {"", "Example:", "  runline check -v --filter instcombine test/"})
public final class CheckCommand implements Subcommand {
    @Parameters(paramLabel = "PATH", description = "Test files or folders (default: test, or here with --tool).")
    public List<Path> paths = new ArrayList<>();

    @Mixin
    public RunOptions run = new RunOptions();

    @Mixin
    AffectedOptions affected = new AffectedOptions();

    @Option(names = "--watch", description = "Stay, and after each change run the tests that it affects.")
    boolean watch;

    @Mixin
    public LitFlags lit = new LitFlags();

    @Mixin
    SuiteListing listing = new SuiteListing();

    @Option(
            names = "--plain",
            description = "Spawn every command that has an executable: no built-ins, workers or fork servers.")
    boolean plain;

    @Option(names = "--tool", paramLabel = "NAME", description = "Run the DejaGNU suite of this tool, through runtest.")
    @Nullable
    String tool;

    @Option(names = "--runtest-flags", paramLabel = "FLAGS", description = "More arguments for runtest (RUNTESTFLAGS).")
    List<String> runtestFlags = new ArrayList<>();

    @Option(names = "--strict", description = "Fail a DejaGNU test whose last command hides an earlier failure.")
    boolean strict;

    @Option(
            names = "--max-retries-per-test",
            paramLabel = "N",
            description = "Retries, where test and suite give none.")
    int retries;

    @Option(names = "--xfail", paramLabel = "A;B", description = "Expect these tests to fail (LIT_XFAIL).")
    @Nullable
    String xfail;

    @Option(names = "--xfail-not", paramLabel = "A;B", description = "Do not expect these to fail (LIT_XFAIL_NOT).")
    @Nullable
    String xfailNot;

    @Option(names = "--exclude-xfail", description = "Do not run the tests that are expected to fail.")
    boolean excludeXfail;

    @Option(names = "--no-execute", description = "Read the tests but run nothing, and count them as passed.")
    public boolean noExecute;

    @Option(names = "--bless", description = "Rewrite the checks or expected files of failing tests that opt in.")
    boolean bless;

    @Option(
            names = "--gtest-sharding",
            negatable = true,
            defaultValue = "true",
            fallbackValue = "true",
            description = "Split each GoogleTest program among processes (default).")
    boolean gtestSharding = true;

    /** For a command that runs this one. */
    public final List<Listener> listeners = new ArrayList<>();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        affected.enabled |= watch;
        affected.validate(run);
        if (watch && !listing.isWanted()) {
            return WatchLoop.run(this, invocation);
        }
        Workspace workspace = workspace(invocation);
        try (Discovery discovery = discovery(workspace);
                var early = new EarlyWorker(run.jobs(invocation))) {
            if (!listing.isWanted() && !noExecute && !run.shards.isOfSlurm()) {
                workspace.onEmbeddedSuite(early);
            }
            List<FoundSuite> suites = discovery.find(paths(invocation));
            if (listing.isWanted()) {
                listing.print(suites, invocation.out());
                return workspace.diagnostics().errors() > 0 ? TROUBLE : OK;
            }
            return run.run(
                    suites,
                    workspace,
                    listeners,
                    invocation.out(),
                    times -> affected.executor(workspace, suites, times, early.processes()));
        }
    }

    Workspace workspace(RunlineInvocation invocation) {
        return run.workspace(overrides(invocation), invocation);
    }

    Discovery discovery(Workspace workspace) {
        return new Discovery(workspace, lit.options(), new RuntestOptions(Optional.ofNullable(tool), runtestFlags));
    }

    List<Path> paths(RunlineInvocation invocation) {
        return paths.isEmpty() ? List.of(defaultPath(invocation)) : paths;
    }

    private Path defaultPath(RunlineInvocation invocation) {
        Path test = Path.of("test");
        boolean here = tool != null
                || (!Files.exists(invocation.resolve(test)) && Files.exists(invocation.resolve(Path.of("site.exp"))));
        return here ? Path.of(".") : test;
    }

    private Overrides overrides(RunlineInvocation invocation) {
        var switches = new HashSet<Overrides.Switch>();
        switches.addAll(plain ? Set.of(Overrides.Switch.PLAIN) : Set.of());
        switches.addAll(strict ? Set.of(Overrides.Switch.STRICT) : Set.of());
        switches.addAll(excludeXfail ? Set.of(Overrides.Switch.EXCLUDE_XFAIL) : Set.of());
        switches.addAll(noExecute ? Set.of(Overrides.Switch.NO_EXECUTE) : Set.of());
        switches.addAll(gtestSharding ? Set.of() : Set.of(Overrides.Switch.NO_GTEST_SHARDING));
        switches.addAll(run.display.wantsDiff() ? Set.of(Overrides.Switch.DIFF) : Set.of());
        int allowed = retries == 0 ? 0 : Variables.positive("--max-retries-per-test", retries);
        return new Overrides(
                run.timeout(),
                allowed,
                names(xfail, invocation.variable("LIT_XFAIL")),
                names(xfailNot, invocation.variable("LIT_XFAIL_NOT")),
                switches,
                bless
                        ? Optional.of(paths.stream().map(invocation::resolve).collect(Collectors.toSet()))
                        : Optional.empty());
    }

    private static Set<String> names(@Nullable String given, Optional<String> variable) {
        String list = given != null ? given : variable.orElse("");
        return list.isEmpty() ? Set.of() : new HashSet<>(List.of(list.split(";", -1)));
    }

    /** The words of LIT_OPTS, which lit reads after its command line. */
    public static List<String> environmentArguments(RunlineInvocation invocation) {
        Optional<String> text = invocation.variable("LIT_OPTS");
        if (text.isEmpty()) {
            return List.of();
        }
        return ShellParser.words(text.get())
                .orElseThrow(() -> new BadInputException("LIT_OPTS has an open quote: " + text.get()));
    }
}
