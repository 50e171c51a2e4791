package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The events of one run: publishes them in order, and keeps the tally. Not thread-safe. */
public final class EventPublisher {
    private final Plan plan;
    private final List<Listener> listeners;
    private final SortedMap<ResultCode, List<TestName>> codes = new TreeMap<>();
    private final long startNanos = System.nanoTime();
    private @Nullable Throwable failure;

    public EventPublisher(Plan plan, List<Listener> listeners) {
        this.plan = plan;
        this.listeners = new ArrayList<>(listeners);
    }

    public void publish(Event event) {
        if (event instanceof Event.TestFinished finished) {
            count(finished.result().code(), finished.test().name());
        }
        for (Iterator<Listener> each = listeners.iterator(); each.hasNext(); ) {
            try {
                each.next().on(event);
            } catch (IOException | RuntimeException | Error e) {
                each.remove();
                failure = failure == null ? e : failure;
            }
        }
    }

    /** Whether a listener has failed, so that the run should stop. */
    public boolean isBroken() {
        return failure != null;
    }

    public Duration sinceStart() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    /** Publishes the end, and then throws what a listener has thrown. */
    public Summary finish(Collection<TestCase> notRun, Summary.Ending ending) throws IOException {
        for (TestCase test : notRun) {
            count(ResultCode.of(Verdict.SKIPPED), test.name());
        }
        for (TestName name : plan.excluded()) {
            count(ResultCode.of(Verdict.EXCLUDED), name);
        }
        var summary = new Summary(codes, sinceStart(), ending);
        publish(new Event.RunFinished(summary));
        if (failure instanceof IOException thrown) {
            throw thrown;
        } else if (failure instanceof RuntimeException thrown) {
            throw thrown;
        } else if (failure instanceof Error thrown) {
            throw thrown;
        }
        return summary;
    }

    private void count(ResultCode code, TestName name) {
        codes.computeIfAbsent(code, key -> new ArrayList<>()).add(name);
    }
}
