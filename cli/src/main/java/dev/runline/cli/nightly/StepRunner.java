package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.history.TokenOptions;
import dev.runline.harness.console.Terminal;
import dev.runline.harness.process.Environment;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.NightlyStep.Status;
import dev.runline.reports.runs.Times;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** Runs each step within its time limit, with a log of its own, and says how it went. */
final class StepRunner {
    private static final Duration POLL = Duration.ofMillis(100);
    /** Of the end of a log, for the history. */
    private static final int KEPT_BYTES = 128 << 10;

    private static final Pattern CREDENTIALS = Pattern.compile("(?<=://)[^/@\\s]+@");

    private final Path logs;
    private final int nice;
    private final boolean verbose;
    private final Terminal terminal = Terminal.standard();
    private Function<String, Duration> limits;
    private volatile boolean interrupted;

    /** A step that runs in this process. What it tells goes to its log and to the console. */
    interface Task {
        boolean succeeds(Consumer<String> tell) throws IOException;
    }

    StepRunner(Path logs, int nice, boolean verbose, Function<String, Duration> limits) throws IOException {
        this.logs = Files.createDirectories(logs);
        this.nice = nice;
        this.verbose = verbose;
        this.limits = limits;
        for (String step : NightlySettings.STEPS) {
            Files.deleteIfExists(log(step));
        }
        Files.deleteIfExists(log(Night.SETTINGS));
    }

    /** Once the checkout's settings are known. */
    void limitBy(Function<String, Duration> otherLimits) {
        limits = otherLimits;
    }

    void interrupt() {
        interrupted = true;
    }

    boolean wasInterrupted() {
        return interrupted;
    }

    /** The user's, without the secrets, which a build that prints its environment would publish. */
    static Environment environment() {
        return Environment.inherited().without(TokenOptions.VARIABLE).without(DeliveryOptions.PASSWORD);
    }

    static String withoutCredentials(String text) {
        return CREDENTIALS.matcher(text).replaceAll("");
    }

    /** {@code judge} turns the exit status into the step's, and may throw {@link BadInputException} to fail it. */
    NightlyStep command(
            String name, List<String> words, Path folder, Environment environment, IntFunction<Status> judge)
            throws IOException {
        long start = System.nanoTime();
        note(name, "$ " + withoutCredentials(ShellQuoting.join(words)));
        Duration limit = limits.apply(name);
        Subprocess process = Subprocess.start(words, nice, folder, environment, log(name), log(name));
        try (InputStream growing = new FileInputStream(log(name).toFile())) {
            OptionalInt exit;
            do {
                exit = process.await(POLL);
                if (verbose) {
                    terminal.print(Utf8.decode(growing.readNBytes(growing.available())));
                }
            } while (exit.isEmpty() && !interrupted && System.nanoTime() - start < limit.toNanos());
            if (exit.isEmpty()) {
                process.end();
                note(
                        name,
                        "\n"
                                + (interrupted
                                        ? "Interrupted."
                                        : "Killed at the limit of " + Decimals.limit(limit) + "."));
                return finish(name, interrupted ? Status.INTERRUPTED : Status.TIMED_OUT, start);
            } else if (exit.getAsInt() != 0) {
                note(name, "Exit status " + exit.getAsInt() + ".");
            }
            return finish(name, judge.apply(exit.getAsInt()), start);
        } catch (BadInputException e) {
            note(name, String.valueOf(e.getMessage()));
            return finish(name, Status.FAILED, start);
        }
    }

    /** A step that could not start. */
    NightlyStep failed(String name, String cause) throws IOException {
        note(name, cause);
        return finish(name, Status.FAILED, System.nanoTime());
    }

    /** Returns whether the task succeeded in time. */
    boolean task(String name, Task task) {
        var work = new FutureTask<>(() -> task.succeeds(line -> {
            terminal.println(line);
            note(name, line);
        }));
        var thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        String problem;
        try {
            return work.get(limits.apply(name).toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException | InterruptedException e) {
            work.cancel(true);
            problem = "stopped at the limit of " + Decimals.limit(limits.apply(name));
        } catch (ExecutionException e) {
            Throwable cause = requireNonNull(e.getCause());
            problem = cause instanceof IOException failure
                    ? Places.describe(failure)
                    : cause instanceof BadInputException ? String.valueOf(cause.getMessage()) : cause.toString();
        }
        complain(name, problem);
        return false;
    }

    void complain(String name, String problem) {
        System.err.println("runline: error: " + name + ": " + problem);
        note(name, problem);
    }

    private NightlyStep finish(String name, Status status, long start) throws IOException {
        String text;
        try (InputStream in = Files.newInputStream(log(name))) {
            long skipped = in.skip(Math.max(0, Files.size(log(name)) - KEPT_BYTES));
            text = (skipped > 0 ? "[" + skipped + " bytes left out]\n" : "")
                    + Utf8.printable(Utf8.decode(in.readNBytes(KEPT_BYTES)));
        }
        var step = new NightlyStep(name, status, Duration.ofNanos(System.nanoTime() - start), withoutCredentials(text));
        terminal.println(step.outcome() + " (" + Times.show(step.elapsed()) + ")"
                + (status == Status.OK ? "" : "; the log is " + Places.show(log(name))));
        return step;
    }

    private void note(String name, String line) {
        try {
            Files.write(log(name), Utf8.encode(line + "\n"), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            // A full disk must not keep the mail from going out.
            System.err.println("runline: warning: cannot write the log: " + Places.describe(e));
        }
    }

    private Path log(String name) {
        return logs.resolve(name + ".log");
    }
}
