package dev.runline.harness.fragment.bless;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.shell.RunLine;
import java.util.List;

/**
 * A call of FileCheck on the test's own checks.
 *
 * @param word where the program's name stands in the line
 * @param obstacle why its input must not become checks, or empty
 */
record FileCheckCall(RunLine line, LooseCommand.Token word, FileCheckOptions options, String obstacle) implements Tap {
    @Override
    public String input() {
        return options.inputFile();
    }

    List<String> prefixes() {
        return options.checkPrefixes();
    }
}
