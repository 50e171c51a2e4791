package dev.runline.harness.support.text;

/** The one reading of a shell's quotes and backslashes. A caller steps through a word, and deals with all other syntax itself. */
public final class QuoteScanner {
    /** What a backslash escapes between double quotes in bash. */
    public static final String BASH = "\"\\$`\n";

    /** The same in lit's shell. */
    public static final String LIT = "\"\\$";

    private final String escapable;
    private char quote = ' ';
    private boolean quoted;
    private boolean dangling;

    public QuoteScanner(String escapable) {
        this.escapable = escapable;
    }

    /** Reads a character, a quotation mark or an escape, appends what it stands for, and returns the next position. */
    public int step(String text, int at, StringBuilder word) {
        char c = text.charAt(at);
        quoted = true;
        if (isBare() ? c == '"' || c == '\'' : c == quote) {
            quote = isBare() ? c : ' ';
            return at + 1;
        } else if (c == '\\' && at + 1 == text.length()) {
            dangling = true;
        } else if (c == '\\' && (isBare() || (quote == '"' && escapable.indexOf(text.charAt(at + 1)) >= 0))) {
            word.append(text, at + 1, text.charAt(at + 1) == '\n' ? at + 1 : at + 2);
            return at + 2;
        }
        quoted = !isBare();
        word.append(c);
        return at + 1;
    }

    /** The mark of the quotation that is open, or a space. */
    public char quote() {
        return quote;
    }

    public boolean isBare() {
        return quote == ' ';
    }

    /** Whether {@code $} and backquotes have their meaning here. */
    public boolean expands() {
        return quote != '\'';
    }

    /** Whether the last step was anything but a bare character. */
    public boolean wasQuoted() {
        return quoted;
    }

    /** Whether a text that ends here has an open quote or a backslash at its end. */
    public boolean isUnfinished() {
        return dangling || !isBare();
    }
}
