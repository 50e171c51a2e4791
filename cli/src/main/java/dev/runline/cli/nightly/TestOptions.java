package dev.runline.cli.nightly;

import dev.runline.cli.options.Variables;
import dev.runline.harness.text.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is tested, and the arguments that it comes to for {@code check} and {@code programs}. */
final class TestOptions {
    private static final int USUAL_SAMPLES = 5;
    private static final String BETA = "llc-beta";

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
    boolean noFragments;

    @Option(
            names = {"--no-programs", "-notest"},
            description = "Leave out the whole programs.")
    boolean noPrograms;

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
            names = {"--enable-llcbeta", "-enable-llcbeta"},
            description = "Add the method llc-beta.")
    boolean beta;

    @Option(names = "--llc-beta-flags", paramLabel = "FLAGS", description = "Add llc-beta, with these trial flags.")
    @Nullable
    String betaFlags;

    @Option(names = "--cflags", paramLabel = "FLAGS", description = "More flags for compiling the programs.")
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
    boolean jmh;

    @Option(names = "--path", paramLabel = "DIR", description = "The tools under test, from the tree's root.")
    List<String> path = new ArrayList<>();

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "The limit for each test.")
    @Nullable
    Double timeout;

    @Option(names = "--check-arg", paramLabel = "ARG", description = "One more argument for 'check'.")
    List<String> checkArguments = new ArrayList<>();

    @Option(names = "--programs-arg", paramLabel = "ARG", description = "One more argument for 'programs'.")
    List<String> programsArguments = new ArrayList<>();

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

    void validate() {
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

    Optional<Integer> jobs(NightlySettings settings) {
        return settings.count(jobs, "jobs").filter(count -> count > 0);
    }

    List<String> forCheck(NightlySettings settings) {
        var words = new ArrayList<>(forBoth(settings));
        words.addAll(settings.strings(checkArguments, "check_args"));
        return words;
    }

    /** A night on a repository has time for the samples that alarms need; someone who tests their tree is waiting. */
    List<String> forPrograms(NightlySettings settings, boolean unattended) {
        var words = new ArrayList<>(List.of("--test", "nightly"));
        words.addAll(forBoth(settings));
        add(words, "--methods", commas(settings.strings(methods, "methods")));
        add(words, "--add-methods", Optional.of(BETA).filter(method -> beta || betaFlags != null));
        add(words, "--skip-methods", commas(skippedMethods()));
        add(
                words,
                "--samples",
                settings.count(samples, "samples")
                        .or(() -> Optional.of(USUAL_SAMPLES).filter(count -> unattended)));
        add(words, "--size", settings.string(size, "size"));
        add(words, "--cflags", settings.string(cflags, "cflags"));
        add(words, "--llc-beta-flags", Optional.ofNullable(betaFlags));
        externals.forEach(
                (name, folder) -> add(words, "--external", Optional.of(name + "=" + folder.toAbsolutePath())));
        if (noExternals) {
            words.add("--no-externals");
        }
        words.addAll(settings.strings(programsArguments, "programs_args"));
        return words;
    }

    private List<String> forBoth(NightlySettings settings) {
        var words = new ArrayList<String>();
        add(words, "--threads", jobs(settings));
        add(words, "--timeout", Optional.ofNullable(timeout));
        settings.strings(path, "path").forEach(folder -> add(words, "--path", Optional.of(folder)));
        add(words, "--executor", Optional.ofNullable(executor));
        add(words, "--num-shards", Optional.ofNullable(shards));
        add(words, "--partition", Optional.ofNullable(partition));
        sbatchArguments.forEach(argument -> add(words, "--sbatch-arg", Optional.of(argument)));
        return words;
    }

    private List<String> skippedMethods() {
        var skipped = new ArrayList<>(withoutMethods);
        if (noLlc) {
            skipped.add("llc");
        }
        if (noJit) {
            skipped.add("jit");
        }
        return skipped;
    }

    private static Optional<String> commas(List<String> names) {
        return Optional.of(String.join(",", names)).filter(text -> !text.isEmpty());
    }

    /** With an equals sign, so that a value may start with a dash. */
    private static void add(List<String> words, String option, Optional<?> value) {
        value.ifPresent(given ->
                words.addAll(given.toString().isEmpty() ? List.of(option, "") : List.of(option + "=" + given)));
    }
}
