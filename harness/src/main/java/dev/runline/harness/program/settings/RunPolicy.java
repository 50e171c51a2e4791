package dev.runline.harness.program.settings;

import java.time.Duration;
import java.util.Set;

/**
 * The limits on a program's runs, and the methods that are known to get it wrong.
 *
 * @param timeout for each run; zero for none
 * @param memory bytes of address space; zero for no limit
 */
public record RunPolicy(Duration timeout, long memory, Set<String> xfail) {
    public boolean expectsFailure(String method) {
        return xfail.contains(method) || xfail.contains("*");
    }
}
