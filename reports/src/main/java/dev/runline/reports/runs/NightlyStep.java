package dev.runline.reports.runs;

import dev.runline.harness.support.text.Utf8;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** One step of a nightly run, with the end of its log. */
public record NightlyStep(String name, Status status, Duration elapsed, String log) {
    /** The names are stored, so they stay. */
    public enum Status {
        OK("ok"),
        TESTS_FAILED("found failures"),
        FAILED("failed"),
        TIMED_OUT("timed out"),
        INTERRUPTED("was interrupted");

        private final String words;

        Status(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }
    }

    /** Whether the step did not get its work done. */
    public boolean isBroken() {
        return status != Status.OK && status != Status.TESTS_FAILED;
    }

    /** Indented, and safe for a terminal. */
    public String lastLines(int count) {
        List<String> lines = Utf8.withoutControls(log).lines().toList();
        return lines.stream()
                .skip(Math.max(0, lines.size() - count))
                .map(line -> "  " + Run.clip(line, 1000))
                .collect(Collectors.joining("\n"));
    }

    /** Such as "build timed out". */
    public String outcome() {
        return name + " " + status.words();
    }
}
