package dev.runline.compiler.opt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/**
 * The {@code target} and {@code source_filename} lines that open a module in text. LLVM settles the data layout right
 * after them, and takes default alignments from it while it reads the rest.
 */
final class TextHeader {
    private final byte[] text;
    private int position;
    private int end;
    private String triple = "";
    private String dataLayout = "";

    TextHeader(byte[] text) {
        this.text = text;
        while (readEntry()) {
            end = position;
        }
    }

    String triple() {
        return triple;
    }

    String dataLayout() {
        return dataLayout;
    }

    /** A definition of the layout, on no line of its own. */
    static String definition(String layout) {
        return " target datalayout = \"" + layout.replace("\\", "\\5C").replace("\"", "\\22") + "\" ";
    }

    /** The whole text with this layout as the header's last word on it. No line changes its number. */
    byte[] withDataLayout(String layout) {
        byte[] definition = definition(layout).getBytes(UTF_8);
        return ByteBuffer.allocate(text.length + definition.length)
                .put(text, 0, end)
                .put(definition)
                .put(text, end, text.length - end)
                .array();
    }

    private boolean readEntry() {
        boolean target = accept("target");
        boolean isTriple = target && accept("triple");
        if (!(isTriple || accept(target ? "datalayout" : "source_filename")) || !accept("=") || !accept("\"")) {
            return false;
        }
        int start = position;
        while (position < text.length && text[position] != '"') {
            position++;
        }
        if (position == text.length) {
            return false;
        }
        String value = new String(text, start, position++ - start, UTF_8);
        if (isTriple) {
            triple = value;
        } else if (target) {
            dataLayout = value;
        }
        return true;
    }

    private boolean accept(String token) {
        skipBlanksAndComments();
        if (!isAt(token)) {
            return false;
        }
        position += token.length();
        return true;
    }

    private void skipBlanksAndComments() {
        while (position < text.length) {
            if (text[position] == ';') {
                while (position < text.length && text[position] != '\n' && text[position] != '\r') {
                    position++;
                }
            } else if (isAt("/*")) {
                position += 2;
                while (position < text.length && !isAt("*/")) {
                    position++;
                }
                position = Math.min(position + 2, text.length);
            } else if (" \t\r\n\0".indexOf(text[position]) >= 0) {
                position++;
            } else {
                return;
            }
        }
    }

    private boolean isAt(String token) {
        for (int i = 0; i < token.length(); i++) {
            if (position + i >= text.length || text[position + i] != token.charAt(i)) {
                return false;
            }
        }
        return true;
    }
}
