package dev.runline.harness.process.launch;

import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Sandbox;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs timed work outside a scheduler, if asked with all its processes on one processor. The processors of a virtual
 * machine can differ in speed by half, and the kernel tends to give the next process the other one.
 */
public final class Processors implements Closeable {
    private static final long TICK_NANOS = 25_000_000;
    private static final Duration TASKSET_LIMIT = Duration.ofSeconds(30);
    private static final Path THREAD = Path.of("/proc/thread-self");
    private static final String ALLOWED = "Cpus_allowed_list:";

    /** More than one, since one may be busy for long; few, since each has servers and workers of its own. */
    private static final int MOST_USED = 2;

    public interface Work<T> {
        T run(Execution execution) throws IOException;
    }

    /** A thread with the servers that it starts, which inherit its affinity. */
    private static final class Slot {
        final Processes processes = Processes.start(1);
        final Execution execution = new Execution(processes);
        final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
            var started = new Thread(null, task, "runline-timing", Sandbox.STACK_BYTES);
            started.setDaemon(true);
            return started;
        });
    }

    private final Cancellation cancellation;
    private final Slot free = new Slot();
    private final List<Slot> pinned = new ArrayList<>();
    private final Random random = new Random();

    /** Nothing is pinned on a system without {@code taskset}. */
    public Processors(Environment environment, Cancellation cancellation) throws IOException {
        this.cancellation = cancellation;
        Optional<Path> taskset = environment.which("taskset", THREAD);
        List<Integer> numbers = taskset.isPresent() ? allowed() : new ArrayList<>();
        Collections.shuffle(numbers, random);
        for (int number : numbers.subList(0, numbers.size() > 1 ? Math.min(MOST_USED, numbers.size()) : 0)) {
            var slot = new Slot();
            pinned.add(slot);
            await(slot, unused -> {
                String thread = String.valueOf(Files.readSymbolicLink(THREAD).getFileName());
                List<String> arguments = List.of("-pc", Integer.toString(number), thread);
                return Query.run(
                        Command.of(taskset.orElseThrow(), arguments, Path.of("/"), environment), TASKSET_LIMIT);
            });
        }
    }

    public <T> T onAny(Work<T> work) throws IOException {
        return await(free, work);
    }

    public <T> T onOne(Work<T> work) throws IOException {
        return await(pinned.isEmpty() ? free : pinned.get(random.nextInt(pinned.size())), work);
    }

    /** The caller is the watchdog meanwhile. */
    private <T> T await(Slot slot, Work<T> work) throws IOException {
        Future<T> result = slot.thread.submit(() -> work.run(slot.execution));
        while (true) {
            if (cancellation.isCancelled()) {
                slot.execution.stop();
            }
            if (slot.execution.watch()) {
                throw new InterruptedIOException("a command could not be stopped");
            }
            try {
                return result.get(TICK_NANOS, TimeUnit.NANOSECONDS);
            } catch (TimeoutException stillRunning) {
                // Time for the next look at the limits.
            } catch (InterruptedException e) {
                slot.execution.stop();
                throw new InterruptedIOException("interrupted");
            } catch (ExecutionException e) {
                if (e.getCause() instanceof IOException failure) {
                    throw failure;
                }
                throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
            }
        }
    }

    private static List<Integer> allowed() throws IOException {
        Path status = THREAD.resolve("status");
        var numbers = new ArrayList<Integer>();
        for (String line : Files.exists(status) ? Files.readAllLines(status) : List.<String>of()) {
            if (line.startsWith(ALLOWED)) {
                for (String range : line.substring(ALLOWED.length()).strip().split(",", -1)) {
                    String[] ends = range.split("-", -1);
                    IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                            .forEach(numbers::add);
                }
            }
        }
        return numbers;
    }

    @Override
    public void close() {
        Stream.concat(Stream.of(free), pinned.stream()).forEach(slot -> {
            slot.thread.shutdownNow();
            slot.processes.close();
        });
    }
}
