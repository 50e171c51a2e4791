package dev.runline.harness.triage.checkout;

import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.LockFile;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The sources under test. Only a checkout that runline made, as its lock file shows, is ever deleted. */
public final class Checkout implements Closeable {
    private static final String FOLDER = "runline-checkout";
    private static final String MARK = "made-by-runline.lock";

    private final Path root;
    private final Closeable lock;
    private final boolean needsClone;
    private final boolean keep;

    private Checkout(Path root, Closeable lock, boolean needsClone, boolean keep) {
        this.root = root;
        this.lock = lock;
        this.needsClone = needsClone;
        this.keep = keep;
    }

    /** An empty place for a clone in the build folder. */
    public static Checkout fresh(Path buildFolder, boolean keep) throws IOException {
        Path folder = buildFolder.resolve(FOLDER);
        if (!isOurs(folder)
                && Files.exists(folder, LinkOption.NOFOLLOW_LINKS)
                && (Files.isSymbolicLink(folder) || !FileTrees.names(folder).isEmpty())) {
            throw BadInputException.in(
                    folder, "runline did not make this, and will not replace it; move it, or use another --build-dir");
        }
        var checkout = new Checkout(folder.resolve("tree"), lock(folder), true, keep);
        FileTrees.delete(checkout.root);
        return checkout;
    }

    /** The one that was kept in the build folder, or else the first of the others that holds sources. */
    public static Optional<Checkout> existing(Path buildFolder, List<Path> others) {
        Path folder = buildFolder.resolve(FOLDER);
        if (isOurs(folder) && Files.isDirectory(folder.resolve("tree"))) {
            return Optional.of(new Checkout(folder.resolve("tree"), lock(folder), false, true));
        }
        return others.stream()
                .filter(other -> Stream.of(SettingsFile.NAME, "test", "test-suite", ".git")
                        .anyMatch(name -> Files.exists(other.resolve(name))))
                .findFirst()
                .map(Checkout::inPlace);
    }

    /** A tree of the user's, as it is. */
    public static Checkout inPlace(Path root) {
        return new Checkout(root, () -> {}, false, true);
    }

    private static boolean isOurs(Path folder) {
        return Files.exists(folder.resolve(MARK)) && !Files.isSymbolicLink(folder);
    }

    /** Nightlies with different histories may share a build folder. */
    private static LockFile lock(Path folder) {
        return LockFile.take(folder.resolve(MARK), "another nightly");
    }

    public Path root() {
        return root;
    }

    public boolean needsClone() {
        return needsClone;
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            if (!keep) {
                // The mark goes last, so that a removal cut short is finished the next night.
                FileTrees.delete(root);
                Files.delete(root.resolveSibling(MARK));
                if (FileTrees.names(root.resolveSibling("")).isEmpty()) {
                    Files.delete(root.resolveSibling(""));
                }
            }
        }
    }
}
