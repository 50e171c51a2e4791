package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Utf8;

/** A named text that diagnostics point into: the check file, the input or a piece of the command line. */
final class SourceBuffer {
    final String name;
    final byte[] bytes;
    final int length;

    // Diagnostics come in nearly the order of the text, so a line is counted from the last one asked for.
    private int countedTo;
    private int countedLine = 1;

    SourceBuffer(String name, byte[] bytes, int length) {
        this.name = name;
        this.bytes = bytes;
        this.length = length;
    }

    static SourceBuffer of(String name, String text) {
        return new SourceBuffer(name, text.getBytes(ISO_8859_1), text.length());
    }

    /** An argument with one char for each of its bytes. */
    static String bytesOf(String argument) {
        return new String(Utf8.encode(argument), ISO_8859_1);
    }

    String text(int from, int to) {
        return new String(bytes, from, to - from, ISO_8859_1);
    }

    int line(int position) {
        for (; countedTo < position; countedTo++) {
            countedLine += bytes[countedTo] == '\n' ? 1 : 0;
        }
        while (countedTo > position) {
            countedLine -= bytes[--countedTo] == '\n' ? 1 : 0;
        }
        return countedLine;
    }

    int column(int position) {
        int start = position;
        while (start > 0 && !isLineBreak(bytes[start - 1])) {
            start--;
        }
        return position - start + 1;
    }

    static boolean isLineBreak(int c) {
        return c == '\n' || c == '\r';
    }
}
