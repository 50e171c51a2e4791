package dev.runline.harness.program.trial;

import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.JitStart;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.GoogleBenchmark;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs what a method built. Every run has the same name and a fresh folder at the same path, so neither can show. */
final class ProgramRunner {
    /** A program that prints for ever is stopped before it fills the disk. */
    private static final long MAX_FILE_BYTES = 2L << 30;

    private static final int SHOWN_BYTES = 2000;

    /** A run that ended by itself. Its folder stays as the program left it until the next run. */
    record Run(
            String command,
            Exit exit,
            Path folder,
            Path out,
            Path err,
            Map<String, Double> measured,
            Optional<GoogleBenchmark> benchmarks) {
        int status() {
            return exit.code();
        }
        /** The file that has all of the output, if one does. */
        Optional<Path> onlyStream() throws IOException {
            return Files.size(err) == 0 ? Optional.of(out) : Files.size(out) == 0 ? Optional.of(err) : Optional.empty();
        }

        MethodFailure failure(String cause) {
            return new MethodFailure(Verdict.FAIL, cause, command, Optional.of(exit));
        }

        boolean isCopyOf(Run other) throws IOException {
            return status() == other.status()
                    && Files.mismatch(out, other.out) < 0
                    && Files.mismatch(err, other.err) < 0;
        }
    }

    private final ProgramCase test;
    private final Execution execution;
    private final BuildRunner builder;
    private final RunFolder folder;
    private final Path outputs;
    private final Set<String> logged = new HashSet<>();

    ProgramRunner(ProgramCase test, Execution execution, BuildRunner builder) {
        this.test = test;
        this.execution = execution;
        this.builder = builder;
        this.folder = new RunFolder(test.program(), test.scratch().resolve("run"));
        this.outputs = test.scratch().resolve("output");
    }

    /** Fills the folder as each run will find it. */
    void copyData() throws IOException, MethodFailure {
        folder.renew();
    }

    /** {@code label} names the output files; {@code joined} sends stderr to stdout. */
    Run run(String label, BuiltProgram product, boolean joined) throws IOException, MethodFailure {
        Path directory = folder.renew();
        Path out = Files.createDirectories(outputs).resolve(label + ".stdout");
        Path err = outputs.resolve(label + ".stderr");
        Path mark = outputs.resolve("jit.mark");
        Files.deleteIfExists(mark);
        Path stdin = directory.resolve(test.program().input().stdin().orElse(Path.of("/dev/null")));
        if (!Files.exists(stdin) || Files.isDirectory(stdin)) {
            throw new MethodFailure(Verdict.UNRESOLVED, "the input file " + Places.show(stdin) + " does not exist");
        }
        Command command = command(product, directory, mark);
        String line = "(cd " + quote(directory) + " && "
                + ShellQuoting.join(BuildStep.words(command.executable(), command.arguments())) + " < " + quote(stdin)
                + " > " + quote(out) + (joined ? " 2>&1)" : " 2> " + quote(err) + ")");
        if (logged.add(label)) {
            builder.log("# " + label + ": run");
            builder.log(line);
        }
        Timing timing = timed(command, stdin, List.of(out, err), joined);
        Optional<JitStart.Mark> started = JitStart.mark(mark);
        var run = new Run(line, timing.exit(), directory, out, err, timing.metrics(started), Optional.empty());
        if (timing.exit().crashed()) {
            long memory = test.setting().policy().memory();
            throw failure(
                    run,
                    timing.exit().describe()
                            + (memory > 0 ? " under a memory limit of " + (memory >> 20) + " MB" : ""));
        } else if (product.start() == BuiltProgram.Start.JIT && started.isEmpty()) {
            String complaint = head(joined ? out : err).lines().findFirst().orElse("");
            throw failure(run, "lli did not start the program: " + Utf8.withoutControls(complaint));
        }
        return test.program().expectation().kind() == Expectation.Kind.BENCHMARKS && run.status() == 0
                ? withBenchmarks(run)
                : run;
    }

    /** The library repeats each benchmark until a set time is up, so the time of the whole run says nothing. */
    private Run withBenchmarks(Run run) throws IOException, MethodFailure {
        Path file = run.folder().resolve(GoogleBenchmark.FILE);
        try {
            GoogleBenchmark report =
                    file.toFile().length() == 0 ? new GoogleBenchmark(Map.of()) : GoogleBenchmark.read(file);
            if (report.benchmarks().isEmpty()) {
                throw failure(run, "it ran no benchmark");
            } else if (report.benchmarks().values().stream().allMatch(each -> each.verdict() == Verdict.UNSUPPORTED)) {
                throw new MethodFailure(Verdict.UNSUPPORTED, "it skipped all of its benchmarks");
            }
            return new Run(
                    run.command(),
                    run.exit(),
                    run.folder(),
                    run.out(),
                    run.err(),
                    report.metrics(),
                    Optional.of(report));
        } catch (BadInputException e) {
            throw failure(run, "its report of the benchmarks is broken: " + e.getMessage());
        }
    }

    /** Puts the start of the run's stderr in the transcript, since it often says why. */
    MethodFailure failure(Run run, String cause) throws IOException {
        builder.logOutput(head(Files.size(run.err()) > 0 ? run.err() : run.out()));
        return run.failure(cause);
    }

    /** Outputs and copies of data can be large, so they stay only where someone will want to look. */
    void cleanUp(boolean keep) throws IOException {
        if (!keep) {
            FileTrees.delete(outputs);
            folder.delete();
        }
    }

    private Timing timed(Command command, Path stdin, List<Path> streams, boolean joined)
            throws IOException, MethodFailure {
        Duration limit = test.setting().policy().timeout();
        try {
            return execution
                    .within(limit, sandbox -> {
                        try (Channel in = sandbox.open(stdin, Channel.Mode.READ);
                                Channel out = sandbox.open(streams.get(0), Channel.Mode.WRITE);
                                Channel err = sandbox.open(streams.get(1), Channel.Mode.WRITE)) {
                            long before = System.nanoTime();
                            Exit exit = sandbox.spawn(command, new Stdio(in, out, joined ? out : err));
                            return new Timing(exit, before, System.nanoTime());
                        }
                    })
                    .orElseThrow(() ->
                            new MethodFailure(Verdict.TIMEOUT, "reached the time limit of " + Decimals.limit(limit)));
        } catch (StartException e) {
            boolean foreign = String.valueOf(e.getMessage()).contains("Exec format error");
            throw new MethodFailure(
                    Verdict.FAIL,
                    "cannot start " + command.executable() + ": " + e.getMessage()
                            + (foreign ? "; if it is for another machine, name an emulator with --run-under" : ""));
        }
    }

    private Command command(BuiltProgram product, Path directory, Path mark) throws IOException, MethodFailure {
        Command found = builder.command(product.words());
        String name = "./" + test.program().name();
        long memory = test.setting().policy().memory();
        Limits limits = Limits.NONE
                .with(Limits.Resource.CORE_SIZE, 0)
                .with(Limits.Resource.FILE_SIZE, MAX_FILE_BYTES)
                .countingInstructions();
        BuiltProgram.Start start = product.start();
        boolean limited = memory > 0 && (start == BuiltProgram.Start.DIRECT || start == BuiltProgram.Start.COMMAND);
        return new Command(
                found.executable(),
                start == BuiltProgram.Start.DIRECT ? BuildStep.words(name, found.arguments()) : found.words(),
                directory,
                start == BuiltProgram.Start.JIT || start == BuiltProgram.Start.HOSTED
                        ? found.environment().with(JitStart.variables(name, mark, memory))
                        : found.environment(),
                limited ? limits.with(Limits.Resource.ADDRESS_SPACE, memory) : limits);
    }

    private static String head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Utf8.decode(in.readNBytes(SHOWN_BYTES));
        }
    }

    private static String quote(Path file) {
        return ShellQuoting.quote(file.toString());
    }
}
