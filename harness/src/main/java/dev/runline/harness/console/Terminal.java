package dev.runline.harness.console;

import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.Utf8;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where text for people goes. */
public record Terminal(OutputStream out, boolean interactive, boolean colours) {
    enum Colour {
        RED(31),
        GREEN(32),
        YELLOW(33);

        private final int code;

        Colour(int code) {
            this.code = code;
        }
    }

    /** The process's stdout. */
    public static Terminal standard() {
        boolean interactive = isTerminal() && !"dumb".equals(System.getenv("TERM"));
        String noColour = System.getenv("NO_COLOR");
        return new Terminal(
                new FileOutputStream(FileDescriptor.out),
                interactive,
                interactive && (noColour == null || noColour.isEmpty()));
    }

    // System.console() also wants stdin to be a terminal, and from Java 22 on does not tell.
    private static boolean isTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            return false;
        }
    }

    /** A reader that has gone, as with {@code | head}, does not stop the run or lose its result files. */
    public void print(String text) {
        try {
            out.write(Utf8.encode(text));
            out.flush();
        } catch (IOException gone) {
            // There is nobody left to tell.
        }
    }

    public void println(String line) {
        print(line + "\n");
    }

    String paint(String text, Colour colour) {
        return colours ? "\033[1;" + colour.code + "m" + text + "\033[0m" : text;
    }

    String paint(Verdict verdict, String text) {
        return paint(text, verdict.isFailure() ? Colour.RED : verdict == Verdict.PASS ? Colour.GREEN : Colour.YELLOW);
    }
}
