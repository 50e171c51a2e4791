package dev.runline.harness.filecheck;

/** A stretch of a source that a parser eats from the front. */
final class Cursor {
    final SourceBuffer source;
    /** The whole source. */
    final String text;

    int at;
    int end;

    Cursor(SourceBuffer source, String text, int at, int end) {
        this.source = source;
        this.text = text;
        this.at = at;
        this.end = end;
    }

    Cursor slice(int from, int to) {
        return new Cursor(source, text, from, to);
    }

    boolean isEmpty() {
        return at >= end;
    }

    String rest() {
        return text.substring(at, end);
    }

    boolean sees(String word) {
        return at + word.length() <= end && text.startsWith(word, at);
    }

    boolean eat(String word) {
        boolean there = sees(word);
        at += there ? word.length() : 0;
        return there;
    }

    /** The offset of a character, or {@link #end}. */
    int find(char c) {
        int found = at;
        while (found < end && text.charAt(found) != c) {
            found++;
        }
        return found;
    }

    /** The first offset from {@code from} of two of a character in a row, or {@link #end}. */
    int findPair(char c, int from) {
        for (int i = from; i + 1 < end; i++) {
            if (text.charAt(i) == c && text.charAt(i + 1) == c) {
                return i;
            }
        }
        return end;
    }

    void skipBlanks() {
        while (at < end && isBlank(text.charAt(at))) {
            at++;
        }
    }

    void trimEnd() {
        while (end > at && isBlank(text.charAt(end - 1))) {
            end--;
        }
    }

    boolean seesName() {
        int first = sees("$") || sees("@") ? at + 1 : at;
        return first < end && isNameStart(text.charAt(first));
    }

    /** Eats a variable's name, with its {@code $} or {@code @}. */
    String name() throws CheckFileException {
        if (isEmpty()) {
            throw error("empty variable name");
        }
        if (at + 1 == end && (sees("$") || sees("@"))) {
            throw error(end, sees("$") ? "empty global variable name" : "empty pseudo variable name");
        }
        if (!seesName()) {
            throw error("invalid variable name");
        }
        int start = at++;
        while (at < end && (isNameStart(text.charAt(at)) || (text.charAt(at) >= '0' && text.charAt(at) <= '9'))) {
            at++;
        }
        return text.substring(start, at);
    }

    CheckFileException error(String message) {
        return error(at, message);
    }

    CheckFileException error(int position, String message) {
        return new CheckFileException(source, position, message, CheckFileException.Style.SPACED);
    }

    CheckFileException plainError(int position, String message) {
        return new CheckFileException(source, position, message, CheckFileException.Style.PLAIN);
    }

    private static boolean isNameStart(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    }

    private static boolean isBlank(char c) {
        return c == ' ' || c == '\t';
    }
}
