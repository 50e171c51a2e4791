package dev.runline.harness.program.build;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs one program's build commands from its source folder, and writes them in its transcript. */
public final class BuildRunner {
    private static final int MAX_PRINTED = 16 << 20;
    private static final int SHOWN = 4000;

    private final Execution execution;
    private final SuiteSettings settings;
    private final JobSlots machine;
    private final Path directory;
    private final Duration limit;
    private final Toolbox toolbox;
    private final StringBuilder transcript;
    private final CompilerFigures figures;
    private final List<List<String>> history;
    private final @Nullable StepCache cache;

    /** {@code limit} is for each command; zero for none. */
    public BuildRunner(Execution execution, SuiteSettings settings, JobSlots machine, Path directory, Duration limit) {
        this.execution = execution;
        this.settings = settings;
        this.machine = machine;
        this.directory = directory;
        this.limit = limit;
        this.toolbox = settings.toolbox();
        this.transcript = new StringBuilder();
        this.figures = new CompilerFigures();
        this.history = new ArrayList<>();
        this.cache = null;
    }

    private BuildRunner(BuildRunner other, Toolbox toolbox, @Nullable StepCache cache) {
        this.execution = other.execution;
        this.settings = other.settings;
        this.machine = other.machine;
        this.directory = other.directory;
        this.limit = other.limit;
        this.toolbox = toolbox;
        this.transcript = other.transcript;
        this.figures = other.figures;
        this.history = other.history;
        this.cache = cache;
    }

    public BuildRunner reusing(StepCache steps) {
        return new BuildRunner(this, toolbox, steps);
    }

    /** For a tool that is runline's own even where the suite tests another compiler. */
    public BuildRunner withEmbeddedTools() throws MethodFailure {
        return new BuildRunner(
                this,
                settings.embeddedTools()
                        .orElseThrow(() -> new MethodFailure(
                                Verdict.UNRESOLVED, "the embedded compiler is not on the class path; add runline-cli")),
                cache);
    }

    /** Returns the seconds that the step took, or NaN if it was reused. */
    public double make(BuildStep step) throws IOException, MethodFailure {
        return make(List.of(step));
    }

    /** For steps that do not depend on each other, which run side by side on jobs that no other program needs. */
    public double make(List<BuildStep> steps) throws IOException, MethodFailure {
        double seconds = 0;
        for (int next = 0; next < steps.size(); ) {
            var batch = new ArrayList<Execution.Work<StepResult>>();
            var commands = new ArrayList<Command>();
            JobSlots.Lease lease = machine.share();
            // A cache must know which step used which file.
            int borrowed = machine.borrow(cache != null ? 0 : steps.size() - next - 1);
            try {
                for (int i = 0; i <= borrowed; i++) {
                    BuildStep step = steps.get(next++);
                    Command command = command(step.words());
                    commands.add(command);
                    history.add(step.words());
                    batch.add(sandbox -> makeOne(step, command, sandbox));
                }
                Optional<List<StepResult>> ended = cache == null
                        ? together(batch)
                        : cache.make(
                                        commands.get(0),
                                        steps.get(next - 1).output(),
                                        () -> together(batch).map(all -> all.get(0)))
                                .map(List::of);
                for (StepResult done : inTime(ended, commands)) {
                    seconds += check(done).seconds();
                    figures.add(done);
                }
            } finally {
                machine.giveBack(borrowed);
                lease.end();
            }
        }
        return seconds;
    }

    /** Runs a command, and returns what it printed on both streams. */
    public String ask(List<String> words) throws IOException, MethodFailure {
        Command command = command(words);
        JobSlots.Lease lease = machine.share();
        try {
            return check(inTime(together(List.of(sandbox -> execute(command, sandbox))), List.of(command))
                            .get(0))
                    .printed();
        } finally {
            lease.end();
        }
    }

    /** The words of the steps that were started, in order. */
    public List<List<String>> history() {
        return List.copyOf(history);
    }

    /** What the steps have said about their own work. */
    public CompilerFigures figures() {
        return figures;
    }

    public Optional<Path> find(String tool) throws IOException {
        return toolbox.find(tool, toolbox.environment(), directory);
    }

    public Command command(List<String> words) throws IOException, MethodFailure {
        Environment environment = toolbox.environment();
        Optional<Path> tool = find(words.get(0));
        if (tool.isEmpty()) {
            throw new MethodFailure(Verdict.UNRESOLVED, toolbox.explainMissing(words.get(0), environment));
        }
        return Command.of(tool.get(), words.subList(1, words.size()), directory, environment);
    }

    public void log(String line) {
        transcript.append(line).append('\n');
    }

    /** Adds what a command printed, or its start and end if it is long. */
    public void logOutput(String printed) {
        String text = printed.length() <= 2 * SHOWN
                ? printed
                : printed.substring(0, SHOWN) + "\n[...]\n" + printed.substring(printed.length() - SHOWN);
        text.lines().forEach(line -> log("# | " + Utf8.withoutControls(line)));
    }

    public String transcript() {
        return transcript.toString();
    }

    private Optional<List<StepResult>> together(List<Execution.Work<StepResult>> batch) throws IOException {
        return execution.within(limit, sandbox -> {
            var running = batch.stream()
                    .map(work -> sandbox.inBackground(() -> work.run(sandbox)))
                    .toList();
            Sandbox.await(CompletableFuture.allOf(running.toArray(CompletableFuture<?>[]::new)));
            return running.stream().map(CompletableFuture::join).toList();
        });
    }

    private List<StepResult> inTime(Optional<List<StepResult>> all, List<Command> commands) throws MethodFailure {
        if (all.isEmpty()) {
            commands.forEach(command -> log(ShellQuoting.join(command.words())));
            throw new MethodFailure(
                    Verdict.TIMEOUT,
                    commands.get(0).executable().getFileName() + " reached the time limit of " + Decimals.limit(limit));
        }
        return all.get();
    }

    private StepResult makeOne(BuildStep step, Command command, Sandbox sandbox) throws IOException {
        Files.createDirectories(step.output().getParent());
        warmUp(command, sandbox);
        return execute(command, sandbox);
    }

    /** The embedded opt and cbe run in a worker JVM, whose start is no part of their time. */
    private void warmUp(Command command, Sandbox sandbox) throws IOException {
        if (command.executable().startsWith(Cache.root())
                && (command.executable().endsWith("opt") || command.executable().endsWith("cbe"))) {
            execute(
                    Command.of(
                            command.executable().resolveSibling("opt"),
                            List.of("-O2", "-disable-output"),
                            directory,
                            command.environment()),
                    sandbox);
        }
    }

    private StepResult execute(Command command, Sandbox sandbox) throws IOException {
        var printed = new Capture(MAX_PRINTED);
        long start = System.nanoTime();
        Exit exit;
        try {
            exit = toolbox.run(command, new Stdio(Channel.NULL, printed, printed), sandbox);
        } catch (StartException e) {
            return new StepResult(command, Exit.of(126), "error: " + e.getMessage(), 0);
        }
        // Processor time, where the kernel gives it, does not grow with the number of builds that run beside this one.
        Duration time = exit.usage()
                .map(usage -> usage.user().plus(usage.system()))
                .orElse(Duration.ofNanos(System.nanoTime() - start));
        return new StepResult(command, exit, printed.text(), Decimals.seconds(time));
    }

    private StepResult check(StepResult done) throws MethodFailure {
        log(ShellQuoting.join(done.command().words()) + (done.wasReused() ? " # reused" : ""));
        logOutput(done.printed());
        if (done.exit().succeeded()) {
            return done;
        }
        throw new MethodFailure(
                Verdict.FAIL,
                done.command().executable().getFileName() + " " + done.exit().describe(done.printed()),
                "cd " + ShellQuoting.quote(directory.toString()) + " && "
                        + ShellQuoting.join(done.command().words()),
                Optional.of(done.exit()));
    }
}
