package dev.runline.harness.process;

import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one test does with files, in order. The observer logs its processes. Whatever the runner reads or looks for on
 * the test's behalf must be noted here too, before it does so. For any thread.
 */
public final class AccessLog implements Closeable {
    /** For a test that is not observed. */
    public static final AccessLog NONE = new AccessLog(new Descriptor(-1, false));

    private final Descriptor file;
    private volatile @Nullable String gap;

    private AccessLog(Descriptor file) {
        this.file = file;
    }

    public static AccessLog open() throws IOException {
        return new AccessLog(new Descriptor(Posix.check(Posix.openLog()), false));
    }

    /** For the observer to write to. */
    public Descriptor file() {
        return file;
    }

    public boolean isKept() {
        return file.number() >= 0;
    }

    public void note(Access.Kind kind, Path path) {
        note(kind, Path.of("/"), path.toString());
    }

    /** {@code name} is a word of the test's, and so need not be a valid path. */
    public void note(Access.Kind kind, Path directory, String name) {
        if (isKept()) {
            String path = name.startsWith("/") ? name : directory + "/" + name;
            boolean followsLink = kind != Access.Kind.CREATE && kind != Access.Kind.REMOVE;
            if (!Posix.logPath(file.number(), kind.code, Utf8.encode(path), followsLink)) {
                outside("it uses more files than can be logged");
            }
        }
    }

    /** The places that {@link Environment#which} tries. */
    public void noteSearch(String name, Environment environment, Path directory) {
        if (isKept() && name.indexOf('/') >= 0) {
            note(Access.Kind.LOOK, directory, name);
        } else if (isKept()) {
            environment.which(name, directory, tried -> note(Access.Kind.LOOK, directory, tried.getPath()));
        }
    }

    /** The test does something that cannot be logged. */
    public void outside(String reason) {
        if (isKept() && gap == null) {
            gap = reason;
        }
    }

    public boolean hasGap() {
        return gap != null;
    }

    /** Empties it for the next test. */
    public List<Access> take() {
        byte[] bytes = Posix.takeLog(file.number());
        String reason = gap;
        gap = null;
        var accesses = new ArrayList<Access>(reason == null ? List.of() : List.of(Access.outside(reason)));
        try {
            accesses.addAll(Access.parse(bytes));
        } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException cutShort) {
            accesses.add(Access.outside("its log is cut short"));
        }
        return accesses;
    }

    @Override
    public void close() {
        file.close();
    }
}
