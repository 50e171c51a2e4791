package dev.runline.harness.process;

import java.io.Closeable;
import java.io.InputStream;
import java.io.OutputStream;

/** What a command's stdin, stdout or stderr is connected to. Closing it again does nothing. */
public interface Channel extends Closeable {
    /** Reads nothing and takes anything, as /dev/null does. */
    Channel NULL = new StreamChannel(null, null);

    enum Mode {
        READ(0),
        WRITE(1),
        APPEND(2);

        /** Its place in the table of posix.c. */
        final int code;

        Mode(int code) {
            this.code = code;
        }
    }

    /** For a command that runs in this JVM. */
    InputStream input();

    /** For a command that runs in this JVM. Not buffered. */
    OutputStream output();
}
