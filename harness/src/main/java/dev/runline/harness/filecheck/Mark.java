package dev.runline.harness.filecheck;

/** What one search came to, for the dump of the input. The note, if not empty, replaces that of the outcome. */
record Mark(CheckPattern pattern, Outcome outcome, int start, int end, String note) {
    enum Outcome {
        FOUND('^', DiagnosticPrinter.GREEN, "", false),
        FOUND_BUT_EXCLUDED('!', DiagnosticPrinter.RED, "error: no match expected", true),
        WRONG_LINE('!', DiagnosticPrinter.RED, "error: match on wrong line", true),
        DISCARDED('!', DiagnosticPrinter.CYAN, "discard: overlaps earlier match", false),
        ABSENT('X', DiagnosticPrinter.GREEN, "", false),
        MISSING('X', DiagnosticPrinter.RED, "error: no match found", true),
        INVALID('X', DiagnosticPrinter.RED, "error: match failed for invalid pattern", true),
        NEAR_MISS('?', DiagnosticPrinter.MAGENTA, "possible intended match", true);

        final char lead;
        final String color;
        final String note;
        final boolean isError;

        Outcome(char lead, String color, String note, boolean isError) {
            this.lead = lead;
            this.color = color;
            this.note = note;
            this.isError = isError;
        }
    }
}
