package dev.runline.harness.filecheck;

import java.util.List;

/** Checks that cannot be run as they are written. */
final class CheckFileException extends Exception {
    /** How LLVM's FileCheck words and ends each kind of fault. */
    enum Style {
        PLAIN,
        /** A blank line follows each problem. */
        SPACED,
        /** Exit status 1, even from an implicit pattern. */
        FATAL
    }

    final transient List<Problem> problems;
    final Style style;

    CheckFileException(List<Problem> problems, Style style) {
        super(null, null, false, false);
        this.problems = problems;
        this.style = style;
    }

    CheckFileException(SourceBuffer source, int position, String message, Style style) {
        this(List.of(new Problem(source, position, message)), style);
    }
}
