package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Interrupts;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Writes messages in the form of LLVM's: the place, the text, the source line and a caret. */
final class DiagnosticPrinter {
    static final String RESET = "\033[0m";
    static final String BOLD = "\033[1m";
    static final String GREY = "\033[0;1;30m";
    static final String RED = "\033[0;1;31m";
    static final String GREEN = "\033[0;1;32m";
    static final String BLUE = "\033[0;1;34m";
    static final String MAGENTA = "\033[0;1;35m";
    static final String CYAN = "\033[0;1;36m";
    static final String ON_CYAN = "\033[0;1;46m";
    private static final int TAB = 8;

    private final OutputStream stream;
    private final boolean colored;
    private final StringBuilder pending = new StringBuilder();

    DiagnosticPrinter(OutputStream stream, boolean colored) {
        this.stream = stream;
        this.colored = colored;
    }

    /** The escape sequence if colour is on, or else nothing. */
    String style(String escape) {
        return colored ? escape : "";
    }

    void write(CharSequence text) {
        if (pending.append(text).length() > 1 << 16) {
            flush();
        }
    }

    void flush() {
        try {
            if (pending.length() > 0) {
                stream.write(pending.toString().getBytes(ISO_8859_1));
                pending.setLength(0);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void print(CheckFileException fault) {
        for (Problem problem : fault.problems) {
            print(problem);
            write(fault.style == CheckFileException.Style.SPACED ? "\n" : "");
        }
    }

    void print(Problem problem) {
        SourceBuffer source = problem.source();
        if (source == null) {
            write(problem.message());
        } else {
            error(source, problem.position(), problem.message());
        }
    }

    void error(SourceBuffer source, int position, String text) {
        message(source, position, position, style(RED) + "error: ", text);
    }

    void remark(SourceBuffer source, int position, String text) {
        message(source, position, position, style(BLUE) + "remark: ", text);
    }

    void note(SourceBuffer source, int start, int end, String text) {
        message(source, start, end, style(GREY) + "note: ", text);
    }

    private void message(SourceBuffer source, int start, int end, String severity, String text) {
        Interrupts.check();
        int column = source.column(start);
        write(style(BOLD) + source.name + ":" + source.line(start) + ":" + column + ": " + style(RESET));
        write(severity + style(RESET) + style(BOLD) + text + "\n" + style(RESET));
        int width = 0;
        boolean ascii = true;
        var marks = new StringBuilder();
        int at = start - column + 1;
        for (; at < source.length && !SourceBuffer.isLineBreak(source.bytes[at]); at++) {
            char c = (char) (source.bytes[at] & 0xFF);
            ascii &= c < 128;
            for (int cells = c == '\t' ? TAB - width % TAB : 1; cells > 0; cells--, width++) {
                pending.append(c == '\t' ? ' ' : c);
                if (at <= start || at < end) {
                    marks.append(at == start ? '^' : at > start ? '~' : ' ');
                }
            }
        }
        write("\n");
        // Where bytes are not columns, a caret would point at the wrong thing.
        if (ascii) {
            write(style(GREEN) + marks + (at == start ? "^\n" : "\n") + style(RESET));
        }
    }
}
