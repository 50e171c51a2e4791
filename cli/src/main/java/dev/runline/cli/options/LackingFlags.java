package dev.runline.cli.options;

import dev.runline.harness.support.text.BadInputException;
import picocli.CommandLine.Option;

/** lit's flags that runline does not have. Each is refused by name, since ignoring one could change a verdict. */
final class LackingFlags {
    @Option(
            names = {"--vg", "--vg-leak"},
            hidden = true)
    void valgrind(boolean on) {
        refuse("--vg and --vg-leak", "put valgrind in a substitution");
    }

    @Option(names = "--vg-arg", hidden = true)
    void valgrindArgument(String argument) {
        refuse("--vg-arg", "put valgrind in a substitution");
    }

    @Option(names = "--resultdb-output", hidden = true)
    void resultDb(String file) {
        refuse("--resultdb-output", "use -o or --xunit-xml-output");
    }

    @Option(names = "--per-test-coverage", hidden = true)
    void perTestCoverage(boolean on) {
        refuse("--per-test-coverage", "set LLVM_PROFILE_FILE with %p or %m in it");
    }

    @Option(names = "--update-tests", hidden = true)
    void updateTests(boolean on) {
        refuse("--update-tests", "see --bless");
    }

    private static void refuse(String flag, String cure) {
        throw new BadInputException("runline does not support lit's " + flag + "; " + cure);
    }
}
