package dev.runline.reports.paired;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** Two builds of a program, which are run or built again on one processor, unless they are threaded. */
public final class BuildPair implements PairSource {
    /** A run of one thread can take as much processor time as wall time, and a little more by rounding. */
    private static final double PARALLEL = 1.1;

    private static final double ROUNDING_SECONDS = 0.002;

    /** {@link RepeatedRuns#run} or {@link VerifiedBuild#rebuild}. */
    public interface Side {
        Map<String, Double> measure(Execution execution) throws IOException, MethodFailure;
    }

    public record Failed(boolean isAfter, MethodFailure cause) {}

    private final Processors processors;
    private final Side before;
    private final Side after;
    private boolean threaded;
    private boolean started;
    private Optional<Failed> failure = Optional.empty();

    /** {@code threaded} is what is known beforehand; the first pair, which gets all processors, may show more. */
    public BuildPair(Processors processors, Side before, Side after, boolean threaded) {
        this.processors = processors;
        this.before = before;
        this.after = after;
        this.threaded = threaded;
    }

    @Override
    public Optional<Sample> take(boolean afterFirst) throws IOException {
        Processors.Work<Optional<Sample>> both = execution -> {
            Map<String, Double> first = measure(afterFirst, execution);
            Map<String, Double> second = failure.isEmpty() ? measure(!afterFirst, execution) : Map.of();
            return failure.isPresent()
                    ? Optional.empty()
                    : Optional.of(afterFirst ? new Sample(second, first) : new Sample(first, second));
        };
        Optional<Sample> sample = started && !threaded ? processors.onOne(both) : processors.onAny(both);
        started = true;
        return sample;
    }

    @Override
    public boolean isThreaded() {
        return threaded;
    }

    public Optional<Failed> failure() {
        return failure;
    }

    private Map<String, Double> measure(boolean isAfter, Execution execution) throws IOException {
        try {
            Map<String, Double> metrics = (isAfter ? after : before).measure(execution);
            double wall = metrics.getOrDefault(PairedSeries.EXEC_TIME, Double.POSITIVE_INFINITY);
            threaded |= PairedSeries.processorTime(metrics) > PARALLEL * wall + ROUNDING_SECONDS;
            return metrics;
        } catch (MethodFailure cause) {
            failure = Optional.of(new Failed(isAfter, cause));
            return Map.of();
        }
    }
}
