package dev.runline.harness.shell;

/**
 * A command line with its substitutions made.
 *
 * @param number its line in the test, or 0 if it comes from the suite's configuration
 */
public record RunLine(int number, String text) {
    String place() {
        return number > 0 ? "RUN: at line " + number : "preamble command line";
    }
}
