package dev.runline.harness.fragment.lint;

import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import java.nio.file.Path;
import java.util.Comparator;

/** One fault of one file. Lines and columns count from 1. */
public record Finding(Path file, int line, int column, String message) implements Comparable<Finding> {
    private static final Comparator<Finding> ORDER = Comparator.comparing(Finding::file)
            .thenComparingInt(Finding::line)
            .thenComparingInt(Finding::column)
            .thenComparing(Finding::message);

    @Override
    public int compareTo(Finding other) {
        return ORDER.compare(this, other);
    }

    /** One line, whatever the test or its name holds. */
    public String text() {
        return Utf8.withoutControls(Places.show(file) + ":" + line + ":" + column + ": " + message)
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    }
}
