package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Checks for any output: each line whole, in order, and nothing else. */
final class TextChecks {
    private static final CheckLine NOTHING = new CheckLine("-NOT", "{{.}}");

    private TextChecks() {}

    /** Lines that {@code isEcho} accepts are passed over. */
    static List<CheckLine> of(List<String> lines, Predicate<String> isEcho, CheckStyle style) {
        var checks = new ArrayList<CheckLine>();
        boolean gap = false;
        for (String line : lines) {
            if (isEcho.test(line)) {
                gap = true;
            } else if (checks.isEmpty() && !gap) {
                checks.add(NOTHING);
                checks.add(CheckLine.of(false, style.wholeLine(line)));
            } else if (!line.isEmpty()) {
                checks.add(CheckLine.of(!gap, style.wholeLine(line)));
                gap = false;
            } else if (!gap) {
                checks.add(CheckLine.EMPTY);
            }
        }
        // FileCheck misreads a file that ends right after a colon.
        while (gap && !checks.isEmpty() && checks.get(checks.size() - 1).equals(CheckLine.EMPTY)) {
            checks.remove(checks.size() - 1);
        }
        if (!gap) {
            checks.add(NOTHING);
        }
        return checks;
    }
}
