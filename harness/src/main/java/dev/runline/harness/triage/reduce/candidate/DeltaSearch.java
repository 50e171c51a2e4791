package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.process.Sandbox;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Searches that try several candidates at once, and whose answer does not depend on which ends first. */
public final class DeltaSearch implements AutoCloseable {
    /** Gives what a candidate comes to, if it is wanted. It is called from several threads. */
    @FunctionalInterface
    public interface Attempt<C, R> {
        Optional<R> of(C candidate) throws IOException;
    }

    @FunctionalInterface
    public interface Test<C> {
        boolean holds(C candidate) throws IOException;
    }

    /** Applies a group of edits, and gives the result if that still fails. */
    @FunctionalInterface
    public interface Edit<S, E> {
        Optional<S> apply(S state, List<E> edits) throws IOException;
    }

    public record Found<R>(int index, R result) {}

    private final int jobs;
    private final ExecutorService threads;

    public DeltaSearch(int jobs) {
        this.jobs = jobs;
        this.threads = Executors.newFixedThreadPool(jobs, task -> {
            var thread = new Thread(null, task, "runline-reduce", Sandbox.STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        });
    }

    /** The earliest candidate that is wanted. */
    public <C, R> Optional<Found<R>> first(List<C> candidates, Attempt<C, R> attempt) throws IOException {
        var next = new AtomicInteger();
        var end = new AtomicInteger(candidates.size());
        var wanted = new ConcurrentHashMap<Integer, R>();
        var workers = new ArrayList<Future<?>>();
        for (int i = 0; i < Math.min(jobs, candidates.size()); i++) {
            workers.add(threads.submit(() -> {
                for (int index = next.getAndIncrement(); index < end.get(); index = next.getAndIncrement()) {
                    Optional<R> result = attempt.of(candidates.get(index));
                    if (result.isPresent()) {
                        wanted.put(index, result.get());
                        end.accumulateAndGet(index, Math::min);
                    }
                }
                return null;
            }));
        }
        await(workers);
        return Optional.ofNullable(wanted.get(end.get())).map(result -> new Found<>(end.get(), result));
    }

    /** Those for which the test holds, in their order. */
    public <C> List<C> filter(List<C> candidates, Test<C> test) throws IOException {
        Set<Integer> held = ConcurrentHashMap.newKeySet();
        List<Integer> indices = IntStream.range(0, candidates.size()).boxed().toList();
        first(indices, index -> {
            if (test.holds(candidates.get(index))) {
                held.add(index);
            }
            return Optional.empty();
        });
        return indices.stream().filter(held::contains).map(candidates::get).toList();
    }

    /** A number for which the test holds and does not for the one before. It must hold for {@code high} and not for {@code low}. */
    public int boundary(int low, int high, Test<Integer> test) throws IOException {
        if (high - low <= 1) {
            return high;
        }
        int parts = Math.min(jobs + 1, high - low);
        List<Integer> points = IntStream.rangeClosed(0, parts)
                .mapToObj(i -> low + (int) ((long) (high - low) * i / parts))
                .toList();
        int end = first(points.subList(1, parts), point -> test.holds(point) ? Optional.of(point) : Optional.empty())
                .map(found -> found.index() + 1)
                .orElse(parts);
        return boundary(points.get(end - 1), points.get(end), test);
    }

    /** Tries all of a state's edits at once, then halves of them, and so on down to single ones. */
    public <S, E> S minimize(S start, Function<S, List<E>> editsOf, Edit<S, E> edit, Consumer<S> improved)
            throws IOException {
        S state = start;
        List<E> edits = editsOf.apply(state);
        for (int size = edits.size(); size > 0; size = size == 1 ? 0 : (Math.min(size, edits.size()) + 1) / 2) {
            for (int at = 0; at < edits.size(); ) {
                var groups = new ArrayList<List<E>>();
                for (int from = at; from < edits.size(); from += size) {
                    groups.add(edits.subList(from, Math.min(from + size, edits.size())));
                }
                S current = state;
                Optional<Found<S>> found = first(groups, group -> edit.apply(current, group));
                if (found.isEmpty()) {
                    break;
                }
                state = found.get().result();
                improved.accept(state);
                int before = edits.size();
                edits = editsOf.apply(state);
                // An edit that is used up makes room for the next.
                at += (found.get().index() + (edits.size() < before ? 0 : 1)) * size;
            }
        }
        return state;
    }

    /** A part of the list for which the test holds, and from which no single item can go. */
    public <T> List<T> fewest(List<T> items, Test<List<T>> test) throws IOException {
        return this.<List<T>, Integer>minimize(
                items,
                list -> IntStream.range(0, list.size()).boxed().toList(),
                (list, dropped) -> {
                    var rest = new ArrayList<>(list);
                    rest.subList(dropped.get(0), dropped.get(0) + dropped.size())
                            .clear();
                    return test.holds(rest) ? Optional.of(rest) : Optional.empty();
                },
                list -> {});
    }

    /** Waits for all, even after one has failed, since they use the scratch folder. */
    private static void await(List<Future<?>> workers) throws IOException {
        Throwable failure = null;
        for (Future<?> worker : workers) {
            try {
                worker.get();
            } catch (ExecutionException e) {
                failure = e.getCause();
            } catch (InterruptedException e) {
                throw new InterruptedIOException();
            }
        }
        if (failure instanceof IOException e) {
            throw e;
        } else if (failure instanceof RuntimeException e) {
            throw e;
        } else if (failure != null) {
            throw new IllegalStateException(failure);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
