package dev.runline.harness.suite.runtest;

import dev.runline.harness.process.Capture;
import dev.runline.harness.support.result.ResultLines;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;

/** What a worker added to its {@code .sum} and its {@code .log} in some stretch. The log stays on disk. {@code added} are runline's own lines, which end {@code sum} and which the log lacks. */
record Excerpt(String sum, Path log, long from, long to, String added) {
    private static final int SHOWN_BYTES = 256 << 10;

    Excerpt(String sum, Path log, long from, long to) {
        this(sum, log, from, to, "");
    }

    Excerpt plus(String line) {
        return new Excerpt(
                sum + (sum.isEmpty() || sum.endsWith("\n") ? "" : "\n") + line + "\n",
                log,
                from,
                to,
                added + "\n" + line + "\n");
    }

    /** With the stretch that follows it. */
    Excerpt plus(Excerpt next) {
        return new Excerpt(sum + next.sum, log, from, next.to);
    }

    boolean hasFindings() {
        return !ResultLines.findings(sum).isEmpty();
    }

    void copyLog(OutputStream out) throws IOException {
        if (to > from) {
            try (FileChannel file = FileChannel.open(log)) {
                WritableByteChannel target = Channels.newChannel(out);
                for (long at = from; at < Math.min(to, file.size()); ) {
                    at += file.transferTo(at, to - at, target);
                }
            }
        }
    }

    /** The start and the end of the log. */
    String transcript() throws IOException {
        var text = new Capture(SHOWN_BYTES);
        copyLog(text);
        return text.text().replace("\r\n", "\n") + added;
    }
}
