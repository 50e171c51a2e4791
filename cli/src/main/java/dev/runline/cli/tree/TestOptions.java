package dev.runline.cli.tree;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.options.ShardOptions;
import dev.runline.cli.options.Variables;
import dev.runline.cli.programs.FlagsValue;
import dev.runline.cli.programs.ProgramOptions;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is tested, and how that sets up {@code check} and {@code programs}. */
public final class TestOptions {
    private static final Integer USUAL_SAMPLES = 5;

    @Option(
            names = {"-j", "--parallel", "-parallel"},
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "0",
            preprocessor = OptionalNumber.class,
            description = "Jobs at once, for the tests and as $RUNLINE_JOBS for the build (default: the processors).")
    @Nullable
    Integer jobs;

    @Option(
            names = {"--no-fragments", "--no-check", "-nodejagnu"},
            description = "Leave out the RUN-line tests.")
    public boolean noFragments;

    @Option(
            names = {"--no-programs", "-notest"},
            description = "Leave out the whole programs.")
    public boolean noPrograms;

    @Option(
            names = {"--no-externals", "-noexternals"},
            description = "Leave out the external programs.")
    boolean noExternals;

    @Option(names = "--external", paramLabel = "NAME=DIR", description = "Where an external program's sources are.")
    Map<String, Path> externals = new LinkedHashMap<>();

    @Option(names = "--methods", paramLabel = "A,B", split = ",", description = "The methods for whole programs.")
    List<String> methods = new ArrayList<>();

    @Option(names = "--no-method", paramLabel = "NAME", split = ",", description = "Leave out a method.")
    List<String> withoutMethods = new ArrayList<>();

    @Option(
            names = {"--disable-llc", "-disable-llc"},
            description = "Leave out llc.")
    boolean noLlc;

    @Option(
            names = {"--disable-jit", "-disable-jit"},
            description = "Leave out jit.")
    boolean noJit;

    @Option(
            names = {"--disable-cbe", "-disable-cbe"},
            description = "Leave out cbe.")
    boolean noCbe;

    @Option(
            names = {"--enable-llcbeta", "-enable-llcbeta"},
            description = "Add the method llc-beta.")
    boolean beta;

    @Option(
            names = "--llc-beta-flags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "Add llc-beta, with these trial flags.")
    @Nullable
    String betaFlags;

    @Option(
            names = "--cflags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "More flags for compiling the programs.")
    @Nullable
    String cflags;

    @Option(
            names = "--samples",
            paramLabel = "N",
            description = "Timed runs of each program by each method (default: 5 with REPO, else 1).")
    @Nullable
    Integer samples;

    @Option(names = "--size", paramLabel = "SIZE", description = "The programs' problem size.")
    @Nullable
    String size;

    @Option(names = "--jmh", description = "Also run the JMH benchmarks.")
    public boolean jmh;

    @Option(names = "--path", paramLabel = "DIR", description = "The tools under test, from the tree's root.")
    public List<String> path = new ArrayList<>();

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "The limit for each test.")
    @Nullable
    Double timeout;

    @Option(names = "--check-arg", paramLabel = "ARG", description = "One more argument for 'check'.")
    public List<String> checkArguments = new ArrayList<>();

    @Option(names = "--programs-arg", paramLabel = "ARG", description = "One more argument for 'programs'.")
    public List<String> programsArguments = new ArrayList<>();

    @Option(names = "--executor", paramLabel = "local|slurm", description = "Where the tests run.")
    @Nullable
    String executor;

    @Option(names = "--num-shards", paramLabel = "N", description = "The number of Slurm jobs.")
    @Nullable
    Integer shards;

    @Option(names = "--partition", paramLabel = "NAME", description = "The Slurm partition.")
    @Nullable
    String partition;

    @Option(names = "--sbatch-arg", paramLabel = "ARG", description = "One more argument for sbatch.")
    List<String> sbatchArguments = new ArrayList<>();

    public void validate() {
        Optional.ofNullable(jobs)
                .filter(count -> count != 0)
                .ifPresent(count -> Variables.positive("--parallel", count));
        Optional.ofNullable(samples).ifPresent(count -> Variables.positive("--samples", count));
        Optional.ofNullable(shards).ifPresent(count -> Variables.positive("--num-shards", count));
        Optional.ofNullable(timeout).ifPresent(seconds -> Variables.seconds("--timeout", seconds));
        if (executor != null && !Set.of("local", "slurm").contains(executor)) {
            throw new BadInputException("--executor must be local or slurm, not '" + executor + "'");
        }
    }

    public Optional<Integer> jobs(NightlySettings settings) {
        return settings.count(jobs, "jobs").filter(count -> count > 0);
    }

    /** The user's own, which go over what {@link #check} sets. */
    public List<String> checkArguments(NightlySettings settings, RunlineInvocation invocation) {
        return Stream.concat(
                        settings.strings(checkArguments, "check_args").stream(),
                        CheckCommand.environmentArguments(invocation).stream())
                .toList();
    }

    public List<String> programsArguments(NightlySettings settings) {
        return settings.strings(programsArguments, "programs_args");
    }

    public CheckCommand check(NightlySettings settings) {
        var check = new CheckCommand();
        setUp(check.run, settings);
        return check;
    }

    /** A night on a repository has time for the samples that alarms need; someone who tests their tree is waiting. */
    public ProgramsCommand programs(NightlySettings settings, boolean unattended, RunlineInvocation invocation) {
        var command = new ProgramsCommand();
        setUp(command.run, settings);
        command.test = "nightly";
        ProgramOptions programs = command.programs;
        List<String> chosen = settings.strings(methods, "methods");
        programs.methods = chosen.isEmpty() ? null : chosen;
        programs.added.addAll(beta || betaFlags != null ? List.of(Method.LLC_BETA) : List.of());
        programs.skipped.addAll(withoutMethods);
        programs.skipped.addAll(noLlc ? List.of(Method.LLC) : List.of());
        programs.skipped.addAll(noJit ? List.of(Method.JIT) : List.of());
        programs.skipped.addAll(noCbe ? List.of(Method.CBE) : List.of());
        programs.samples = settings.count(samples, "samples").orElse(unattended ? USUAL_SAMPLES : null);
        programs.size = settings.string(size, "size").orElse(programs.size);
        settings.string(cflags, "cflags").ifPresent(programs.flags::add);
        Optional.ofNullable(betaFlags).ifPresent(programs.llcBetaFlags::add);
        externals.forEach((name, folder) -> programs.externals.add(name + "=" + invocation.resolve(folder)));
        programs.noExternals = noExternals;
        return command;
    }

    private void setUp(RunOptions run, NightlySettings settings) {
        run.jobs = jobs(settings).orElse(null);
        run.timeout = timeout;
        settings.strings(path, "path").forEach(folder -> run.path.add(Path.of(folder)));
        run.shards.executor = executor == null ? null : ShardOptions.Place.valueOf(executor.toUpperCase(Locale.ROOT));
        run.shards.count = shards;
        run.shards.partition = partition;
        run.shards.sbatchArguments.addAll(sbatchArguments);
    }
}
