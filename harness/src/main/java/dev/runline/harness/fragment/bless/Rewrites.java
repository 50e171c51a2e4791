package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The files that a blessing has changed so far, so that all of them can be put back. */
final class Rewrites {
    /** Empty for a file that did not exist. */
    private final Map<Path, Optional<byte[]>> originals = new LinkedHashMap<>();

    static Optional<byte[]> read(Path file) {
        return Files.exists(file) ? Optional.of(TextFile.bytes(file)) : Optional.empty();
    }

    /** To be called before something else writes the file. */
    void remember(Path file) {
        originals.computeIfAbsent(file, Rewrites::read);
    }

    void write(Path file, byte[] content) {
        remember(file);
        put(file, Optional.of(content));
    }

    /** Leaves a file as it now is, whatever follows. */
    void forget(Path file) {
        originals.remove(file);
    }

    List<Path> changed() {
        return originals.entrySet().stream()
                .filter(entry -> !Arrays.equals(
                        entry.getValue().orElse(null), read(entry.getKey()).orElse(null)))
                .map(Map.Entry::getKey)
                .toList();
    }

    void undo() {
        // A cancelled test's thread may be interrupted, which must not keep the originals from being put back.
        boolean interrupted = Thread.interrupted();
        try {
            changed().forEach(file -> put(file, requireNonNull(originals.get(file))));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static void put(Path file, Optional<byte[]> content) {
        try {
            if (content.isPresent()) {
                AtomicFile.write(file, content.get());
            } else {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw BadInputException.in(file, "write what is expected", e);
        }
    }
}
