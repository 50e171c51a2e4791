package dev.runline.harness.triage.bisect;

import java.io.IOException;
import java.util.Map;
import java.util.Set;

/** Builds a commit, unless it is the one that was built last, and tries tests there. */
public interface Trials {
    /**
     * Tries the tests at that commit.
     *
     * @param clean whether the build must not use what the build of another commit has left
     * @return an observation for each test
     * @throws InterruptedIOException when the time is up, or the user has interrupted
     */
    Map<String, Observation> run(String commit, Set<String> tests, boolean clean) throws IOException;
}
