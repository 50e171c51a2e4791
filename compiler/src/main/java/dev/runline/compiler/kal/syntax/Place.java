package dev.runline.compiler.kal.syntax;

/**
 * A point in a source file.
 *
 * @param column counted in characters from 1; a tab is one
 * @param text the whole line
 */
public record Place(String file, int line, int column, String text) {
    private static final int SHOWN_EACH_SIDE = 100;

    /** The line, or of a long one the part around this place, and below it a caret. */
    String excerpt() {
        int[] characters = text.codePoints().toArray();
        int at = column - 1;
        int start = Math.max(0, at - SHOWN_EACH_SIDE);
        int end = Math.min(characters.length, at + SHOWN_EACH_SIDE);
        StringBuilder shown = new StringBuilder(start > 0 ? "..." : "");
        StringBuilder caret = new StringBuilder(" ".repeat(shown.length()));
        for (int i = start; i < end; i++) {
            int c = characters[i];
            shown.appendCodePoint(c != '\t' && Character.isISOControl(c) ? '?' : c);
            if (i < at) {
                caret.append(c == '\t' ? '\t' : ' ');
            }
        }
        return shown + (end < characters.length ? "..." : "") + "\n" + caret + "^";
    }

    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
