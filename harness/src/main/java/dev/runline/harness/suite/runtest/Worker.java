package dev.runline.harness.suite.runtest;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One runtest process, and the conversation with it that {@code worker.tcl} describes. One thread talks at a time. */
final class Worker {
    enum Kind {
        START,
        STEP,
        ASK,
        REFUSED,
        FILTERED,
        CHANGED,
        END,
        OPAQUE,
        /** The process has ended. */
        EXIT
    }

    record Message(Kind kind, String first, String second, String third) {
        Message(Kind kind, String first) {
            this(kind, first, "", "");
        }
    }

    /** The conversation keeps off the standard streams, which the tests' own commands inherit. */
    private static final String REDIRECT = "exec \"$@\" 8<&0 9>&1 </dev/null >\"$0\" 2>&1";

    private final Launch launch;
    private final Path folder;
    private final Path console;
    private final BlockingQueue<Message> messages = new LinkedBlockingQueue<>();
    private final CompletableFuture<Running> running = new CompletableFuture<>();
    private final CompletableFuture<Exit> ended = new CompletableFuture<>();
    private Message last = new Message(Kind.START, "");
    private boolean greeted;
    private int step = -1;
    private long sumRead;
    private long logRead;

    private record Running(Sandbox sandbox, Pipe answers) {}

    /** {@code triplet} is the build machine's, or empty if it is not known yet. */
    Worker(Launch launch, String triplet, Processes processes, Path top) throws IOException {
        this.launch = launch;
        this.folder = WorkerFolder.make(top, launch).toRealPath();
        this.console = Path.of(top + ".out");
        var words = new ArrayList<>(List.of("-c", REDIRECT, console.toString()));
        words.addAll(launch.words());
        Command command = Command.of(
                Path.of("/bin/sh"),
                words,
                folder,
                launch.environment().with(Map.of("PWD", folder.toString(), "RUNLINE_TRIPLET", triplet)));
        var thread = new Thread(() -> run(processes, command), "runline-runtest");
        thread.setDaemon(true);
        thread.start();
    }

    private void run(Processes processes, Command command) {
        try {
            Exit exit;
            try (Sandbox sandbox = processes.newSandbox();
                    Pipe answers = sandbox.pipe();
                    Pipe questions = sandbox.pipe()) {
                running.complete(new Running(sandbox, answers));
                CompletableFuture<Long> heard =
                        sandbox.inBackground(() -> questions.reader().input().transferTo(new Lines()));
                // Nobody would hear runtest again.
                heard = heard.whenComplete((bytes, failure) -> {
                    if (failure != null) {
                        sandbox.cancel();
                    }
                });
                try {
                    exit = sandbox.spawn(command, new Stdio(answers.reader(), questions.writer(), Channel.NULL));
                } finally {
                    // They hold the pipe open.
                    sandbox.killLeftovers();
                    questions.writerEnded();
                    heard.handle((bytes, failure) -> true).join();
                }
            }
            ended.complete(exit);
        } catch (IOException | RuntimeException e) {
            ended.completeExceptionally(e);
        } finally {
            running.completeExceptionally(new IOException("runtest did not start"));
            messages.add(new Message(Kind.EXIT, ""));
        }
    }

    private final class Lines extends OutputStream {
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();

        @Override
        public void write(int b) {
            if (b != '\n') {
                line.write(b);
                return;
            }
            String[] fields = (Utf8.decode(line.toByteArray()) + "\t\t\t").split("\t", -1);
            line.reset();
            messages.add(
                    new Message(Kind.valueOf(fields[0].toUpperCase(Locale.ROOT)), fields[1], fields[2], fields[3]));
        }
    }

    /** Where runtest is waiting. */
    Message at() {
        return last;
    }

    boolean isAt(Kind kind) {
        return last.kind() == kind;
    }

    /** How many .exp files came before the present one, in all variations. */
    int step() {
        return step;
    }

    /** Waits until runtest has started, if it has not been heard from. */
    void greet(Duration limit) throws IOException {
        if (!greeted) {
            greeted = true;
            await(limit, message -> {});
        }
    }

    /** Answers, and waits for the next question. {@code remarks} gets what needs no answer. A limit of zero is none. */
    void tell(String answer, Duration limit, Consumer<Message> remarks) throws IOException {
        if (!isAt(Kind.EXIT)) {
            try {
                Sandbox.await(running).answers().writer().output().write(Utf8.encode(answer + "\n"));
            } catch (IOException gone) {
                kill();
            }
            await(limit, remarks);
        }
    }

    private void await(Duration limit, Consumer<Message> remarks) throws IOException {
        long start = System.nanoTime();
        try {
            while (true) {
                Message message = limit.isZero()
                        ? messages.take()
                        : messages.poll(limit.toNanos() - (System.nanoTime() - start), TimeUnit.NANOSECONDS);
                if (message == null) {
                    kill();
                } else if (message.kind() == Kind.REFUSED || message.kind() == Kind.FILTERED) {
                    remarks.accept(message);
                    continue;
                }
                last = message != null ? message : new Message(Kind.EXIT, "gave no sign for " + Decimals.limit(limit));
                step += isAt(Kind.STEP) ? 1 : 0;
                return;
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }

    /** What it has written since this was last called. */
    Excerpt take() throws IOException {
        String sum = "";
        File file = folder.resolve(launch.tool() + ".sum").toFile();
        if (file.length() > sumRead) {
            try (var in = new FileInputStream(file)) {
                in.skipNBytes(sumRead);
                byte[] bytes = in.readAllBytes();
                sumRead += bytes.length;
                sum = Utf8.decode(bytes)
                        .replace(folder.toString(), launch.build().toString());
            }
        } else if (step >= 0 && file.length() < sumRead) {
            sum = "ERROR: a test removed or emptied " + file.getName() + ", so its results are lost\n";
        }
        Path log = folder.resolve(launch.tool() + ".log");
        long from = logRead;
        logRead = log.toFile().length();
        return new Excerpt(sum, log, from, logRead);
    }

    /** Whether it has come to its own end: runtest's status is 1 or 2 after failures. */
    boolean endedByItself() {
        return isAt(Kind.EXIT)
                && last.first().isEmpty()
                && !ended.isCompletedExceptionally()
                && ended.join().code() <= 2;
    }

    boolean wasToldToStop() {
        return isAt(Kind.EXIT)
                && !ended.isCompletedExceptionally()
                && ended.join().wasToldToStop();
    }

    /** Once it is at {@link Kind#EXIT}. */
    String ending() {
        return "runtest "
                + (!last.first().isEmpty()
                        ? last.first()
                        : ended.handle((exit, failure) -> exit == null
                                        ? "was lost: " + failure
                                        : exit.crashed() ? exit.describe() : "ended with status " + exit.code())
                                .join());
    }

    /** The last of what it printed. */
    String printed() throws IOException {
        var text = new Capture(2000);
        if (Files.exists(console)) {
            Files.copy(console, text);
        }
        return text.text().replace(folder.toString(), launch.build().toString()).strip();
    }

    /** Ends it and all that it started. For any thread. */
    void kill() {
        if (!ended.isDone()) {
            running.handle((process, failure) -> Optional.ofNullable(process))
                    .join()
                    .ifPresent(process -> process.sandbox().cancel());
        }
        ended.handle((exit, failure) -> true)
                .completeOnTimeout(false, 5, TimeUnit.SECONDS)
                .join();
    }
}
