package dev.runline.harness.process;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** A channel of plain Java streams, for where there are no native parts. */
public final class StreamChannel implements Channel {
    private final @Nullable InputStream in;
    private final @Nullable OutputStream out;

    public StreamChannel(@Nullable InputStream in, @Nullable OutputStream out) {
        this.in = in;
        this.out = out;
    }

    @Override
    public InputStream input() {
        return in == null ? InputStream.nullInputStream() : in;
    }

    @Override
    public OutputStream output() {
        return out == null ? OutputStream.nullOutputStream() : out;
    }

    @Override
    public void close() throws IOException {
        if (in != null) {
            in.close();
        }
        if (out != null) {
            out.close();
        }
    }
}
