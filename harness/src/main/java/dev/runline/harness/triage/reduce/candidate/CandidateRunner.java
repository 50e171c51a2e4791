package dev.runline.harness.triage.reduce.candidate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.shell.Outcome;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.shell.ScriptContext;
import dev.runline.harness.shell.ScriptException;
import dev.runline.harness.shell.Shell;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Runs candidates as the tests that they are, each in an empty folder, under limits of time and memory. Once the budget is
 * spent or the user has interrupted, every method throws {@link InterruptedIOException}.
 */
public final class CandidateRunner implements Closeable {
    private static final long WATCH_MILLIS = 20;
    private static final int WATCHES_PER_MEMORY_CHECK = 10;

    /** Symbolizing a large tool's stack takes far longer than its run. */
    public static final Map<String, String> QUICK_CRASHES =
            Map.of("LLVM_DISABLE_SYMBOLIZATION", "1", "LLVM_DISABLE_CRASH_REPORT", "1");

    /** {@code budget} is zero for none; {@code memory} is in bytes for each process. */
    public record Allowance(int jobs, Duration budget, long memory) {}

    @FunctionalInterface
    public interface Task<T> {
        T run(Execution execution) throws IOException;
    }

    private final Path scratch;
    private final Allowance allowance;
    private final Processes processes;
    private final Closeable cancellation;
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor();
    private final Set<Execution> running = ConcurrentHashMap.newKeySet();
    private final AtomicInteger folders = new AtomicInteger();

    private final long start = System.nanoTime();
    private volatile boolean stopped;
    private int watches;

    /** {@code scratch} is an empty folder, which is deleted at the end. */
    public CandidateRunner(Path scratch, Allowance allowance, Cancellation cancellation) {
        this.scratch = scratch;
        this.allowance = allowance;
        this.processes = Processes.start(allowance.jobs());
        this.cancellation = cancellation.onCancel(() -> stopped = true);
        var unused = watchdog.scheduleWithFixedDelay(this::watch, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    public int jobs() {
        return allowance.jobs();
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - start);
    }

    public boolean isStopped() {
        return stopped;
    }

    /** For long work in this process. */
    public void refuseIfStopped() throws InterruptedIOException {
        if (stopped) {
            throw new InterruptedIOException();
        }
    }

    public Path newFolder() throws IOException {
        return Files.createDirectories(scratch.resolve(Integer.toString(folders.incrementAndGet())));
    }

    /** For what is not a candidate, such as the user's own test. */
    public <T> T execute(Task<T> task) throws IOException {
        refuseIfStopped();
        var execution = new Execution(processes);
        running.add(execution);

        try {
            return task.run(execution);
        } finally {
            running.remove(execution);
        }
    }

    /** {@code limit} is zero for none. */
    public CandidateRun run(TestFile test, TestedTools tools, Duration limit) throws IOException {
        Path folder = newFolder();
        try {
            return execute(execution -> run(test, tools, limit, folder, execution));
        } finally {
            FileTrees.delete(folder);
        }
    }

    /** What the commands left in {@link CandidateRun#PRODUCT}, if they succeeded. */
    public Optional<String> produce(TestFile test, TestedTools tools, Duration limit) throws IOException {
        CandidateRun run = run(test, tools, limit);
        return run.passed() ? run.product() : Optional.empty();
    }

    private CandidateRun run(TestFile test, TestedTools tools, Duration limit, Path folder, Execution execution)
            throws IOException {
        // Bitcode has no comments.
        String text = test.body().startsWith("BC\udcc0") ? test.body() : test.text();
        Path file = Files.write(folder.resolve(test.name()), Utf8.encode(text));
        Path temporary = folder.resolve(test.name() + ".tmp");
        Map<String, String> paths = Map.of(
                "%%", "%",
                "%s", ShellQuoting.protect(file.toString()),
                "%S", ShellQuoting.protect(folder.toString()),
                "%t", ShellQuoting.protect(temporary.toString()));
        var lines = new ArrayList<RunLine>();
        for (String line : test.runLines()) {
            lines.add(new RunLine(file, lines.size() + 1, ShellQuoting.resolve(TestFile.substitute(line, paths))));
        }
        // Compilers' drivers leave reports of their crashes there. It is the same for all, or none could share a
        // worker.
        Environment environment = tools.environment().with(QUICK_CRASHES).with("TMPDIR", scratch.toString());
        var transcript = new Transcript();
        long before = System.nanoTime();
        Optional<Outcome> outcome;
        try {
            outcome = execution.within(
                    limit,
                    sandbox -> Shell.run(
                            lines,
                            ShellRules.RUNLINE,
                            new ScriptContext(
                                    folder,
                                    environment,
                                    folder.resolve("shell"),
                                    tools.toolbox(),
                                    sandbox,
                                    transcript)));
        } catch (ScriptException e) {
            outcome = Optional.of(
                    new Outcome(1, Optional.of(Failure.of(file, 0, String.valueOf(e.getMessage()))), List.of()));
        }
        Path product = Path.of(CandidateRun.PRODUCT.replace("%t", temporary.toString()));
        boolean passed = outcome.isPresent() && outcome.get().status() == 0;
        return new CandidateRun(
                passed,
                transcript.lastLine() - 1 - (test.isPacked() ? 1 : 0),
                transcript.lastCommands(),
                outcome.isEmpty()
                        ? "reached the time limit"
                        : outcome.get().failure().map(Failure::reason).orElse(""),
                Duration.ofNanos(System.nanoTime() - before),
                passed && Files.isRegularFile(product) && Files.size(product) < TextFile.MAX_BYTES
                        ? Optional.of(Utf8.decode(Files.readAllBytes(product)))
                        : Optional.empty());
    }

    private void watch() {
        if (!allowance.budget().isZero() && elapsed().compareTo(allowance.budget()) > 0) {
            stopped = true;
        }
        running.forEach(stopped ? Execution::stop : Execution::watch);
        // A limit of the kernel's would need a fresh process for each command, where a fork or a worker will do.
        if (++watches % WATCHES_PER_MEMORY_CHECK == 0) {
            ProcessHandle.current()
                    .descendants()
                    .filter(process -> residentBytes(process) > allowance.memory())
                    .forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static long residentBytes(ProcessHandle process) {
        try (Stream<String> lines = Files.lines(Path.of("/proc/" + process.pid() + "/status"), ISO_8859_1)) {
            return lines.filter(line -> line.startsWith("RssAnon:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
                    .sum();
        } catch (IOException | UncheckedIOException hasEnded) {
            return 0;
        }
    }

    @Override
    public void close() throws IOException {
        watchdog.shutdownNow();
        cancellation.close();
        processes.close();
        FileTrees.delete(scratch);
    }
}
