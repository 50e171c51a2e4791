package dev.runline.cli.reduce;

import dev.runline.cli.options.LitFlags;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.cli.programs.ProgramOptions;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.JobSlots;
import dev.runline.harness.program.discovery.ProgramDiscovery;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.trial.ProgramRunContext;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.Reduction;
import dev.runline.harness.triage.reduce.candidate.CandidateRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline reduce}. */
@Command(
        name = "reduce",
        description =
                "Turn a failing RUN-line test or whole program into a small regression test, and name the guilty stage, passes and function.",
        footer = {
            "",
            "Examples:",
            "  runline reduce test-suite/sieve.c --path build/bin -o test/Regression/sieve.ll",
            "  runline reduce test/loops.c --path build/bin --good /opt/release/bin -o small.c"
        })
public final class ReduceCommand implements Subcommand {
    @Parameters(paramLabel = "PATH", description = "A test or a program, by its path or its printed name.")
    public Path target = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The test to write.")
    Path output = Path.of("");

    @Option(names = "--path", paramLabel = "DIR", description = "Put DIR, with the tools under test, first on PATH.")
    public List<Path> path = new ArrayList<>();

    @Option(
            names = "--good",
            paramLabel = "DIR",
            description = "The same tools without the fault. With them any failure can be reduced.")
    public @Nullable Path good;

    @Option(
            names = "--budget",
            paramLabel = "SECONDS",
            description = "Stop after this long, with the best result so far (default: 600; 0 for no limit).")
    public double budget = 600;

    @Option(
            names = {"-j", "--threads"},
            paramLabel = "N",
            description = "Candidates to run at once (default: the processors).")
    public int jobs = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "After this long the test counts as hanging (default: its suite's limit, or 30).")
    public @Nullable Double timeout;

    @Option(names = "--memory", paramLabel = "MB", description = "Kill a process that holds more (default: 4096).")
    int memory = 4096;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the test's own scratch files go (default: runline-out).")
    public Path out = Path.of("runline-out");

    @Option(names = "--param", paramLabel = "NAME=VALUE", description = "Set a parameter of lit's configuration.")
    public List<String> params = new ArrayList<>();

    @Mixin
    public ProgramOptions programs = new ProgramOptions();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        Path file = invocation.resolve(output);
        if (Files.isDirectory(file)) {
            throw BadInputException.in(file, "-o needs the name of a file, and this is a folder");
        }
        long start = System.nanoTime();
        var progress = new ReduceProgress(invocation.out());
        Reduction reduction;
        try {
            reduction = reduce(invocation, Optional.of(file), progress);
        } finally {
            progress.clear();
        }
        reduction.facts().forEach((name, value) -> invocation.out().println("%-9s %s".formatted(name + ":", value)));
        reduction.notes().forEach(note -> invocation.out().println("note:     " + note));
        try {
            AtomicFile.write(file, Utf8.encode(reduction.test()));
        } catch (IOException e) {
            invocation.out().print("\n" + reduction.test());
            throw BadInputException.in(file, "write", e);
        }
        boolean interrupted = invocation.cancellation().isCancelled();
        invocation
                .out()
                .println("%s: written after %.1f s%s"
                        .formatted(
                                Places.show(file),
                                (System.nanoTime() - start) / 1e9,
                                reduction.complete()
                                        ? ""
                                        : ", the best so far: "
                                                + (interrupted ? "interrupted" : "the budget is spent")));
        return interrupted ? TROUBLE : OK;
    }

    /** Without a {@code file}, the test is made for the suffix that suits it. */
    public Reduction reduce(RunlineInvocation invocation, Optional<Path> file, Consumer<String> progress)
            throws IOException {
        var run = new RunOptions();
        run.path = path;
        run.out = out;
        run.timeout = timeout;
        Workspace workspace = run.workspace(
                new Overrides(run.timeout(), Set.of()),
                new RunlineInvocation(
                        invocation.commandLine(),
                        invocation.directory(),
                        invocation.environment().with(CandidateRunner.QUICK_CRASHES),
                        invocation.out(),
                        invocation.err(),
                        invocation.cancellation()));
        Optional<Path> sound = Optional.ofNullable(good).map(invocation::resolve);
        if (sound.isPresent() && !Files.isDirectory(sound.get())) {
            throw new BadInputException("--good: the folder " + good + " does not exist");
        }
        var request = new Reduction.Request(
                sound,
                new CandidateRunner.Allowance(
                        Variables.positive("-j", jobs),
                        Variables.seconds("--budget", budget),
                        (long) Variables.positive("--memory", memory) << 20),
                file.map(Language::suffix),
                progress);
        var lit = new LitFlags();
        lit.params = params;
        try (var discovery = new Discovery(workspace, lit.options())) {
            List<FoundSuite> suites = find(discovery, workspace);
            List<TestCase> tests =
                    suites.stream().flatMap(suite -> suite.tests().stream()).toList();
            if (tests.size() != 1) {
                throw new BadInputException(
                        target + " holds " + tests.size() + " tests or programs; name the one that fails");
            }
            if (file.isPresent() && Files.isRegularFile(file.get())) {
                refuseInput(file.get(), tests.get(0), suites.get(0).suite());
            }
            return Reduction.of(suites.get(0).suite(), tests.get(0), request, workspace);
        }
    }

    /** Any file of the suite that is no test may be a header or data of this one. */
    private static void refuseInput(Path file, TestCase test, Suite suite) throws IOException {
        boolean isInput = Files.size(file) > 0
                && file.toRealPath().startsWith(suite.sourceRoot().toRealPath())
                && !TextFile.read(file).contains("RUN:");
        for (Path input : test.sources()) {
            isInput |= Files.exists(input) && Files.isSameFile(input, file);
        }
        if (isInput) {
            throw BadInputException.in(
                    file, "the input is never changed, and this may be part of it; give -o another file");
        }
    }

    /** A file with a RUN line is a test, and any other path a program. */
    private List<FoundSuite> find(Discovery discovery, Workspace workspace) {
        RunlineInvocation invocation = workspace.invocation();
        Path file = invocation.resolve(target);
        if (PrintedNames.isOne(target, invocation)) {
            try {
                return discovery.find(List.of(target));
            } catch (BadInputException mayBeProgram) {
                // The programs are looked through below.
            }
        } else if (!Files.exists(file)) {
            throw BadInputException.in(file, "no such file or folder");
        } else if (Files.isRegularFile(file)
                && !file.toString().endsWith(".bc")
                && TextFile.read(file).contains("RUN:")) {
            return discovery.find(List.of(target));
        }
        var context = new ProgramRunContext(programs.choices(false, invocation), new JobSlots(1), Optional.empty());
        return new ProgramDiscovery(workspace, context).find(List.of(target));
    }
}
