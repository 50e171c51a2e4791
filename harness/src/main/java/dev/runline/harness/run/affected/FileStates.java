package dev.runline.harness.run.affected;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.FileStatus;
import dev.runline.harness.shell.toolbox.LlvmHelpers;
import dev.runline.harness.support.files.Hash64;
import dev.runline.harness.support.text.Utf8;
import java.io.File;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What files hold now. Each version of a file is read once. For any thread. */
final class FileStates {
    private record Version(Input.Kind kind, long stamp) {}

    /** A version of a tool or library, as functions and data. */
    static final class Code {
        private final String path;
        private final FileStatus status;
        private @Nullable CodeGraph graph;
        private @Nullable IOException failure;

        private Code(String path, FileStatus status) {
            this.path = path;
            this.status = status;
        }

        synchronized CodeGraph graph() throws IOException {
            if (graph == null && failure == null) {
                try {
                    var read = new CodeGraph(LinkedParts.read(file(path), status.stamp()));
                    requireUnchanged(path, status);
                    graph = read;
                } catch (IOException e) {
                    failure = e;
                }
            }
            if (graph == null) {
                throw requireNonNull(failure);
            }
            return graph;
        }

        /** The inputs of a test that executed the functions at these addresses. */
        InputRecord.Parts inputs(List<IntBuffer> functions) throws IOException {
            CodeGraph read = graph();
            return new InputRecord.Parts(path, status.stamp(), read.parts, read.partsUsedBy(functions));
        }
    }

    private final Map<Version, Long> values = new ConcurrentHashMap<>();
    private final Map<String, Code> code = new HashMap<>();

    /** Takes a record's word for a version that has been read before. */
    void learn(InputRecord.Slot slot) {
        Input.Kind kind = slot.input.kind();
        if (slot.stamp != 0 && (kind == Input.Kind.CONTENT || kind == Input.Kind.HELPER)) {
            values.put(new Version(kind, slot.stamp), slot.input.value());
        }
    }

    /** Whether the input holds for its file, which has this status. */
    boolean holds(Input input, FileStatus status) {
        try {
            return input.kind() == Input.Kind.PART
                    ? status.isFile()
                            && code(input.path(), status).graph().parts.has(input.value())
                    : value(input.kind(), input.path(), status) == input.value();
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Throws if it takes reading the file, and that has another status by then. */
    long value(Input.Kind kind, String path, FileStatus status) throws IOException {
        return switch (kind) {
            case STATUS ->
                status.isLink()
                        ? value(Input.Kind.CONTENT, path, status)
                        : status.isFile() ? Hash64.of(status.mode(), status.size()) : status.mode();
            case TYPE, PART -> status.mode();
            case OUTPUT -> !status.exists() || (status.isFile() && file(path).canWrite()) ? 0 : status.mode();
            case CONTENT, NAMES, HELPER -> remembered(kind, path, status);
        };
    }

    private long remembered(Input.Kind kind, String path, FileStatus status) throws IOException {
        var version = new Version(kind, status.stamp());
        Long known = values.get(version);
        if (known != null) {
            return known;
        }
        boolean settled = status.wasSettledAt(System.currentTimeMillis());
        long value = Hash64.of(status.mode(), read(kind, file(path), status));
        requireUnchanged(path, status);
        if (settled) {
            values.put(version, value);
        }
        return value;
    }

    private static long read(Input.Kind kind, File file, FileStatus status) throws IOException {
        if (status.isLink()) {
            return Hash64.of(Files.readSymbolicLink(file.toPath()).toString());
        } else if (kind == Input.Kind.NAMES && status.isFolder()) {
            long sum = 0;
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(file.toPath())) {
                for (Path entry : entries) {
                    // A listing gives each entry's type too. A path's own hash has the bytes of a name that is not
                    // text.
                    FileStatus type = FileStatus.of(entry.toString());
                    sum += Hash64.of(Hash64.of(Hash64.of(entry.toString()), entry.hashCode()), type.mode() >> 12);
                }
            } catch (DirectoryIteratorException e) {
                throw e.getCause();
            }
            return sum;
        } else if (!status.isFile()) {
            return 0;
        }
        return kind == Input.Kind.HELPER
                ? Hash64.of(LlvmHelpers.recognisedAs(file).toString())
                : Hash64.ofFile(file);
    }

    /** Only the latest version of each file is kept, since a compiler's takes tens of megabytes. */
    synchronized Code code(String path, FileStatus status) throws IOException {
        Code known = code.get(path);
        if (known != null && known.status.equals(status)) {
            return known;
        } else if (!status.wasSettledAt(System.currentTimeMillis())) {
            throw new FileSystemException(path, null, "is being written");
        }
        var fresh = new Code(path, status);
        code.put(path, fresh);
        return fresh;
    }

    private static File file(String path) throws IOException {
        if (!Utf8.isValid(path)) {
            throw new FileSystemException(Utf8.printable(path), null, "has a name that is not UTF-8");
        }
        return new File(path);
    }

    static void requireUnchanged(String path, FileStatus status) throws IOException {
        if (!FileStatus.of(path).equals(status)) {
            throw new FileSystemException(path, null, "changed while the test ran");
        }
    }
}
