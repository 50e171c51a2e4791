package dev.runline.harness.shell;

import java.util.List;

/**
 * How a script ended.
 *
 * @param problem one line on what is wrong with the test or the suite, rather than with the tool's output; or empty
 * @param hiddenFailures commands that failed without deciding the status
 */
public record Outcome(int status, String problem, List<String> hiddenFailures) {}
