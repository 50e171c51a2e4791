package dev.runline.cli.nightly;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The order in which failures are reduced, and the share of the time that each gets. */
final class ReduceQueue {
    /**
     * One try at a test.
     *
     * @param share the most that it may take
     */
    record Turn(String test, Duration share) {}

    /** {@code earlier} is the share that it ran out of, or zero. */
    private record Waiting(String test, boolean isFirstOfCause, Duration earlier) {}

    private final Deque<Waiting> waiting = new ArrayDeque<>();

    /**
     * One of each cause comes first. A cause is a commit and a reason, since a commit may have several faults.
     *
     * @param commits for each bad commit or range of them, its tests and their reasons
     */
    ReduceQueue(List<Map<String, String>> commits) {
        record Ranked(String test, int inCause, int cause) {}
        var all = new ArrayList<Ranked>();
        for (Map<String, String> reasons : commits) {
            var causes = new LinkedHashMap<String, List<String>>();
            // Without files and numbers, in which the reasons for one fault differ.
            reasons.forEach((test, reason) -> causes.computeIfAbsent(
                            reason.replaceAll("\\S*[/.\\d]\\S*", ""), key -> new ArrayList<>())
                    .add(test));
            int cause = 0;
            for (List<String> tests : causes.values()) {
                for (int i = 0; i < tests.size(); i++) {
                    all.add(new Ranked(tests.get(i), i, cause));
                }
                cause++;
            }
        }
        all.sort(Comparator.comparingInt(Ranked::inCause).thenComparingInt(Ranked::cause));
        all.forEach(each -> waiting.add(new Waiting(each.test(), each.inCause() == 0, Duration.ZERO)));
    }

    /** The causes that wait share what is left evenly. Only the last test of all gets more than half of it. */
    Optional<Turn> next(Duration left) {
        while (!waiting.isEmpty() && left.toMillis() > 0) {
            long causes = waiting.stream().filter(Waiting::isFirstOfCause).count();
            Duration share = left.dividedBy(Math.min(waiting.size(), Math.max(2, causes)));
            Waiting first = waiting.remove();
            // A second try starts afresh, so it gains little unless it has far more time.
            if (share.compareTo(first.earlier().multipliedBy(2)) > 0) {
                return Optional.of(new Turn(first.test(), share));
            }
        }
        return Optional.empty();
    }

    /** For a turn that ran out of time, in case the others leave enough. */
    void tryAgain(Turn turn) {
        waiting.add(new Waiting(turn.test(), false, turn.share()));
    }
}
