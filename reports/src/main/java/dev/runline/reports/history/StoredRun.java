package dev.runline.reports.history;

import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.reports.runs.Run;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A run's entry in the history, without its tests.
 *
 * @param trouble such as "build failed"; empty if every step did its work
 * @param alarm what else makes it a bad run, such as a regression; known once it has been compared with the one before
 */
public record StoredRun(
        long id,
        long machineId,
        String machine,
        String commit,
        String digest,
        Instant start,
        Instant end,
        int tests,
        int failures,
        String trouble,
        String alarm,
        List<String> suites,
        Map<String, String> facts) {
    public String shortCommit() {
        return Commit.abbreviate(commit);
    }

    /** The commit, or else the run's number. */
    public String label() {
        return commit.isEmpty() ? "run " + id : shortCommit();
    }

    public boolean isBad() {
        return failures > 0 || !trouble.isEmpty() || !alarm.isEmpty();
    }

    /** Whether later runs are compared with it. */
    public boolean canBeBaseline() {
        return tests > 0 && !isOfOldCommit();
    }

    /** Whether it went back to a commit that lacks some of those that the machine had already tested. */
    public boolean isOfOldCommit() {
        return facts.containsKey(Run.OLD_COMMIT);
    }

    /** Whether the two runs tested the very same thing. */
    public boolean isRepeatOf(StoredRun other) {
        return !commit.isEmpty()
                && !commit.endsWith(Git.DIRTY)
                && commit.equals(other.commit)
                && Objects.equals(facts.get(Run.OPTIONS), other.facts.get(Run.OPTIONS));
    }
}
