package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.history.TokenOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.portable.PortableProcess;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.NightlyStep.Status;
import dev.runline.reports.runs.Times;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs each step within its time limit, with a log of its own, and says how it went. */
final class StepRunner {
    private static final long POLL_MILLIS = 100;

    /** For a command of runline's own to kill its tests and write its results. */
    private static final long GRACE_SECONDS = 10;
    /** Of the end of a log, for the history. */
    private static final int KEPT_BYTES = 128 << 10;

    private static final Pattern CREDENTIALS = Pattern.compile("(?<=://)[^/@\\s]+@");

    private final Path logs;
    private final int nice;
    private final boolean verbose;
    private final RunlineInvocation invocation;
    private Function<String, Duration> limits;
    private volatile boolean interrupted;

    /** A step that runs in this process. What it tells goes to its log and to the console. */
    interface Task {
        boolean succeeds(Consumer<String> tell) throws IOException;
    }

    StepRunner(RunlineInvocation invocation, Path logs, int nice, boolean verbose, Function<String, Duration> limits)
            throws IOException {
        this.logs = Files.createDirectories(logs);
        this.invocation = invocation;
        invocation.cancellation().onCancel(() -> interrupted = true);
        this.nice = nice;
        this.verbose = verbose;
        this.limits = limits;
        for (String step : NightlySettings.STEPS) {
            Files.deleteIfExists(log(step));
        }
        Files.deleteIfExists(log(NightlyRun.SETTINGS));
    }

    /** Once the checkout's settings are known. */
    void limitBy(Function<String, Duration> otherLimits) {
        limits = otherLimits;
    }

    /** Lowers one step's limit, if it is higher. */
    void limit(String step, Duration most) {
        Function<String, Duration> usual = limits;
        limits = name -> name.equals(step) && most.compareTo(usual.apply(name)) < 0 ? most : usual.apply(name);
    }

    RunlineInvocation invocation() {
        return invocation;
    }

    boolean wasInterrupted() {
        return interrupted;
    }

    /** The user's, without the secrets, which a build that prints its environment would publish. */
    Environment environment() {
        return invocation.environment().without(TokenOptions.VARIABLE).without(DeliveryOptions.PASSWORD);
    }

    static String withoutCredentials(String text) {
        return CREDENTIALS.matcher(text).replaceAll("");
    }

    /** {@code judge} turns the exit status into the step's, and may throw {@link BadInputException} to fail it. */
    NightlyStep command(
            String name, List<String> words, Path folder, Environment environment, IntFunction<Status> judge)
            throws IOException {
        note(name, "$ " + withoutCredentials(ShellQuoting.join(words)));
        var process = PortableProcess.inSession(words, nice, folder, environment, log(name));
        return watch(name, process.status(), process::endSession, judge);
    }

    /** Runs one of runline's own commands in this process. {@code arguments} are what a cluster's nodes would need for it. */
    NightlyStep subcommand(
            String name, Subcommand command, List<String> arguments, Path folder, IntFunction<Status> judge)
            throws IOException {
        List<String> commandLine = invocation.commandLine().stream()
                .limit(1)
                .flatMap(launcher -> Stream.concat(Stream.of(launcher, name), arguments.stream()))
                .toList();
        note(name, "$ " + withoutCredentials(ShellQuoting.join(commandLine)));
        return inProcess(name, command, commandLine, folder, judge);
    }

    /** Runs work in this process, with the log for its streams. */
    NightlyStep inProcess(
            String name, Subcommand command, List<String> commandLine, Path folder, IntFunction<Status> judge)
            throws IOException {
        try (OutputStream log = new FileOutputStream(log(name).toFile(), true)) {
            var own = new RunlineInvocation(
                    commandLine, folder, environment(), new Terminal(log), new Terminal(log), new Cancellation());
            CompletableFuture<Integer> status = CompletableFuture.supplyAsync(
                    () -> {
                        NativeParts.nice(nice);
                        return command.runSafely(own);
                    },
                    work -> start(name, work));
            return watch(
                    name,
                    status,
                    () -> {
                        own.cancellation().cancel();
                        status.copy()
                                .completeOnTimeout(0, GRACE_SECONDS, TimeUnit.SECONDS)
                                .join();
                    },
                    judge);
        }
    }

    private static void start(String name, Runnable work) {
        var thread = new Thread(null, work, name, Sandbox.STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
    }

    private NightlyStep watch(String name, CompletableFuture<Integer> status, Closeable stop, IntFunction<Status> judge)
            throws IOException {
        long start = System.nanoTime();
        Duration limit = limits.apply(name);
        try (InputStream growing = new FileInputStream(log(name).toFile())) {
            int exit;
            do {
                exit = Sandbox.await(status.copy().completeOnTimeout(-1, POLL_MILLIS, TimeUnit.MILLISECONDS));
                if (verbose) {
                    invocation.out().print(Utf8.decode(growing.readNBytes(growing.available())));
                }
            } while (exit < 0 && !interrupted && System.nanoTime() - start < limit.toNanos());
            if (exit < 0) {
                stop.close();
                note(
                        name,
                        "\n"
                                + (interrupted
                                        ? "Interrupted."
                                        : "Killed at the limit of " + Decimals.limit(limit) + "."));
                return finish(name, interrupted ? Status.INTERRUPTED : Status.TIMED_OUT, start);
            } else if (exit != 0) {
                note(name, "Exit status " + exit + ".");
            }
            return finish(name, judge.apply(exit), start);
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
            invocation.out().println(line);
            note(name, line);
        }));
        start(name, work);
        String problem;
        try {
            return work.get(limits.apply(name).toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException | InterruptedException e) {
            work.cancel(true);
            problem = "stopped at the limit of " + Decimals.limit(limits.apply(name));
        } catch (ExecutionException e) {
            problem = describe(requireNonNull(e.getCause()));
        }
        complain(name, problem);
        return false;
    }

    static String describe(Throwable cause) {
        return cause instanceof IOException failure
                ? Places.describe(failure)
                : cause instanceof BadInputException ? String.valueOf(cause.getMessage()) : cause.toString();
    }

    void complain(String name, String problem) {
        invocation.tell("error: " + name + ": " + problem);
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
        invocation
                .out()
                .println(step.outcome() + " (" + Times.show(step.elapsed()) + ")"
                        + (status == Status.OK ? "" : "; the log is " + Places.show(log(name))));
        return step;
    }

    private void note(String name, String line) {
        try {
            Files.write(log(name), Utf8.encode(line + "\n"), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            // A full disk must not keep the mail from going out.
            invocation.tell("warning: cannot write the log: " + Places.describe(e));
        }
    }

    private Path log(String name) {
        return logs.resolve(name + ".log");
    }
}
