package dev.runline.cli.bench;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.OutFolder;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.cli.programs.ProgramOptions;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.JobSlots;
import dev.runline.harness.program.discovery.ProgramDiscovery;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.settings.ProgramChoices;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.program.trial.ProgramRunContext;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.run.Event;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.LockFile;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.reports.paired.Bench;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code programs} that hold for both sides, and building a side's programs as they say. */
final class SideOptions {
    private static final String SCRATCH = "bench";
    /**
     * Where a side's programs and tools are.
     *
     * @param tree what holds all that is the side's own
     */
    record Setup(List<Path> programs, List<Path> tools, Path tree) {}

    @Mixin
    ProgramOptions programs = new ProgramOptions();

    @Option(names = "--filter", paramLabel = "REGEX", description = "Compare only programs whose names match.")
    @Nullable
    String filter;

    @Option(names = "--filter-out", paramLabel = "REGEX", description = "Leave out programs whose names match.")
    @Nullable
    String filterOut;

    @Option(names = "--path", paramLabel = "DIR", description = "Tools for both sides, behind a side's own.")
    List<Path> path = new ArrayList<>();

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "The limit for each run; 0 for none.")
    @Nullable
    Double timeout;

    @Option(
            names = {"-j", "--threads"},
            paramLabel = "N",
            description = "Builds at once (default: the processors).")
    @Nullable
    Integer jobs;

    @Option(
            names = {"-v", "--verbose"},
            description = "Show the transcript of each failure.")
    boolean verbose;

    @Option(names = "--out", paramLabel = "DIR", description = "Where scratch files go (default: runline-out).")
    Path out = Path.of(OutputFolders.USUAL);

    private final Set<String> methods = new TreeSet<>(Method.BUILT_IN);
    private List<String> chosen = List.of();

    int jobs() {
        return jobs == null ? Runtime.getRuntime().availableProcessors() : Variables.positive("-j", jobs);
    }

    /** The builds must stay as they are while they are timed. */
    LockFile lock(RunlineInvocation invocation) {
        OutFolder.prepare(invocation.resolve(out));
        return LockFile.take(invocation.resolve(out).resolve(SCRATCH + ".lock"), "another bench");
    }

    List<Contender> contenders(String before, String after, List<Path> targets, RunlineInvocation invocation)
            throws IOException {
        ProgramChoices choices = programs.choices(false, invocation);
        if (choices.bless() || choices.samples().isPresent()) {
            throw new BadInputException("bench takes neither --bless nor --samples; --budget says how long it samples");
        }
        chosen = programs.methods == null ? List.of() : programs.methods;
        Optional<BadInputException> unread = findMethods(choices, targets, invocation);
        List<Contender> both;
        try {
            both = List.of(Contender.of(before, methods, invocation), Contender.of(after, methods, invocation));
        } catch (BadInputException e) {
            throw unread.orElse(e);
        }
        long named = both.stream().filter(Contender.OfMethod.class::isInstance).count();
        if (named > 0 && chosen.size() > 2 - named) {
            throw new BadInputException(
                    named == 2
                            ? "--methods has no use when both sides are methods"
                            : "--methods must name the one method of the side that is not a method");
        }
        return both;
    }

    /** Absent if neither side is one, and each of the suite's methods is compared with itself. */
    Optional<String> method(Contender own, Contender other) {
        return own instanceof Contender.OfMethod
                ? Optional.of(own.name())
                : other instanceof Contender.OfMethod
                        ? chosen.stream().findFirst().or(() -> Optional.of(other.name()))
                        : Optional.empty();
    }

    /** Runs {@code programs}, with its console on stderr. */
    Bench.Side build(String folder, Optional<String> method, Setup setup, RunlineInvocation invocation)
            throws IOException {
        method.ifPresent(name -> {
            programs.methods = List.of(name);
            programs.added = List.of();
            // Flags add these two to whatever is chosen.
            programs.skipped = Stream.of(Method.CC, Method.LLC_BETA)
                    .filter(other -> methods.contains(other) && !other.equals(name))
                    .toList();
        });
        var command = new ProgramsCommand();
        command.programs = programs;
        command.paths = setup.programs();
        command.run.out = out.resolve(SCRATCH).resolve(folder);
        command.run.path = Stream.concat(setup.tools().stream(), path.stream()).toList();
        command.run.jobs = jobs;
        command.run.timeout = timeout;
        command.run.selection.filter = filter;
        command.run.selection.filterOut = filterOut;
        command.run.display.succinct(true);
        if (verbose) {
            command.run.display.verbose(true);
        }
        var builds = new ConcurrentLinkedQueue<VerifiedBuild>();
        var tests = new ArrayList<TestRecord>();
        command.builds = (test, name, product) -> builds.add(new VerifiedBuild(test, name, product));
        command.listeners.add(event ->
                tests.addAll(event instanceof Event.TestFinished finished ? TestRecord.of(finished) : List.of()));
        int status = command.run(new RunlineInvocation(
                invocation.commandLine(),
                invocation.directory(),
                invocation.environment(),
                invocation.err(),
                invocation.err(),
                invocation.cancellation()));
        if (status == Subcommand.TROUBLE) {
            throw new BadInputException("the programs were not all built, so nothing was timed");
        }
        tests.removeIf(test -> !test.verdict().wasReached());
        tests.sort(Comparator.comparing(TestRecord::name));
        return new Bench.Side(
                tests,
                builds.stream()
                        .sorted(Comparator.comparing(build -> build.test().name()))
                        .toList(),
                method,
                setup.tree());
    }

    /** The sources in that tree of the program with this printed name. */
    List<Path> sourcesOf(Path name, Path tree, List<Path> tools, RunlineInvocation invocation) {
        var there = new RunlineInvocation(
                List.of(),
                tree,
                invocation.environment(),
                invocation.err(),
                invocation.err(),
                invocation.cancellation());
        List<Path> allTools = Stream.concat(tools.stream(), path.stream().map(invocation::resolve))
                .toList();
        return discover(List.of(name), programs.choices(false, invocation), invocation.resolve(out), allTools, there)
                .map(ProgramCase::file)
                .toList();
    }

    private static Stream<ProgramCase> discover(
            List<Path> targets, ProgramChoices choices, Path out, List<Path> tools, RunlineInvocation invocation) {
        Workspace workspace =
                BundledCompiler.workspace(invocation, out, Overrides.NONE, tools, Diagnostics.Level.ERROR);
        return new ProgramDiscovery(workspace, new ProgramRunContext(choices, new JobSlots(1), Optional.empty()))
                .find(targets).stream().flatMap(suite -> suite.tests().stream()).map(ProgramCase.class::cast);
    }

    /** Returns why the programs cannot be read as they are, which does not matter if a side brings their tools. */
    private Optional<BadInputException> findMethods(
            ProgramChoices choices, List<Path> targets, RunlineInvocation invocation) {
        try {
            discover(
                            targets,
                            choices,
                            out,
                            path.stream().map(invocation::resolve).toList(),
                            invocation)
                    .forEach(test -> methods.addAll(test.setting().methods().names()));
            return Optional.empty();
        } catch (BadInputException e) {
            return Optional.of(e);
        }
    }
}
