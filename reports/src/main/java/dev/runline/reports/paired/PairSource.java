package dev.runline.reports.paired;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** Measures two things, one right after the other. */
public interface PairSource {
    /** Each side's metrics by name. That of a benchmark within a program is {@code BENCHMARK:METRIC}. */
    record Sample(Map<String, Double> before, Map<String, Double> after) {}

    /** Empty if a side has failed; it is then not asked again. */
    Optional<Sample> take(boolean afterFirst) throws IOException;

    /** Whether processor time would miss what it gains or loses by running in parallel. */
    boolean isThreaded();
}
