package dev.runline.harness.support.text;

import java.io.IOException;
import java.io.OutputStream;

/** Where text for people goes. */
public record Terminal(OutputStream out, boolean interactive, boolean colours) {
    public Terminal(OutputStream out) {
        this(out, false, false);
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
}
