package dev.runline.harness.support.files;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A file that appears whole on {@link #commit}, and leaves the old one as it was otherwise. */
public final class AtomicFile implements Closeable {
    private static final AtomicInteger SERIAL = new AtomicInteger();

    private final Path target;
    private final @Nullable Path draft;
    private final OutputStream out;

    public AtomicFile(Path file) throws IOException {
        boolean exists = Files.exists(file);
        if (exists
                && (!Files.isRegularFile(file)
                        || file.toString().startsWith("/dev/std")
                        || file.startsWith("/dev/fd"))) {
            // A device or a pipe, such as /dev/stdout, must be written and not replaced.
            target = file;
            draft = null;
        } else {
            target = exists ? file.toRealPath() : file.toAbsolutePath();
            Files.createDirectories(requireNonNull(target.getParent()));
            draft = target.resolveSibling(draftName());
        }
        out = new BufferedOutputStream(
                draft == null ? Files.newOutputStream(target, StandardOpenOption.APPEND) : Files.newOutputStream(draft),
                1 << 16);
        if (exists && draft != null) {
            Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
    }

    public static void write(Path file, byte[] content) throws IOException {
        try (var atomic = new AtomicFile(file)) {
            atomic.stream().write(content);
            atomic.commit();
        }
    }

    /** A hidden name that no other thread or process is using. */
    static String draftName() {
        return ".runline-" + Long.toHexString(System.nanoTime()) + "-" + Long.toHexString(new Random().nextLong()) + "-"
                + SERIAL.incrementAndGet();
    }

    public OutputStream stream() {
        return out;
    }

    public void commit() throws IOException {
        out.close();
        if (draft != null) {
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            out.close();
        } finally {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        }
    }
}
