package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.console.Terminal;
import dev.runline.harness.files.FileTrees;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Optional;
import java.util.stream.Stream;

/** The sources under test. Only a checkout that a nightly made, as its lock file shows, is ever deleted. */
final class Tree implements Closeable {
    private static final String FOLDER = "runline-checkout";
    private static final String MARK = "made-by-runline.lock";

    private final Path root;
    private final Optional<NightlyLock> lock;
    private final boolean needsClone;
    private final boolean keep;

    private Tree(Path root, Optional<NightlyLock> lock, boolean needsClone, boolean keep) {
        this.root = root;
        this.lock = lock;
        this.needsClone = needsClone;
        this.keep = keep;
    }

    static Tree choose(TreeOptions options, NightlySettings settings, Path out) throws IOException {
        Optional<Path> named = options.buildFolder(settings).map(Path::toAbsolutePath);
        Path folder = named.orElse(out).resolve(FOLDER);
        Path checkout = folder.resolve("tree");
        boolean isOurs = Files.exists(folder.resolve(MARK)) && !Files.isSymbolicLink(folder);
        if (options.repository != null && !options.noCheckout) {
            if (!isOurs
                    && Files.exists(folder, LinkOption.NOFOLLOW_LINKS)
                    && (Files.isSymbolicLink(folder) || !FileTrees.names(folder).isEmpty())) {
                throw BadInputException.in(
                        folder,
                        "runline did not make this, and will not replace it; move it, or use another --build-dir");
            }
            Files.createDirectories(folder);
            // Nightlies with different histories may share a build folder.
            var tree = new Tree(checkout, Optional.of(NightlyLock.take(folder.resolve(MARK))), true, options.keep);
            FileTrees.delete(checkout);
            return tree;
        } else if (options.noCheckout && isOurs && Files.isDirectory(checkout)) {
            return new Tree(checkout, Optional.of(NightlyLock.take(folder.resolve(MARK))), false, true);
        }
        var candidates = new ArrayList<Path>();
        if (options.noCheckout) {
            named.ifPresent(candidates::add);
            Optional.ofNullable(options.repository).map(Path::of).ifPresent(candidates::add);
        }
        Optional<Path> found = candidates.stream().filter(Tree::holdsSources).findFirst();
        if (found.isEmpty() && options.repository != null) {
            throw BadInputException.in(folder, "there is no tree to use without a checkout; run once with --keep");
        }
        return new Tree(found.orElse(Path.of("")).toAbsolutePath(), Optional.empty(), false, true);
    }

    private static boolean holdsSources(Path folder) {
        return Stream.of(SettingsFile.NAME, "test", "test-suite", ".git")
                .anyMatch(name -> Files.exists(folder.resolve(name)));
    }

    Path root() {
        return root;
    }

    boolean needsClone() {
        return needsClone;
    }

    @Override
    public void close() throws IOException {
        try {
            if (!keep) {
                // The mark goes last, so that a removal cut short is finished the next night.
                FileTrees.delete(root);
                Files.delete(root.resolveSibling(MARK));
                Path folder = requireNonNull(root.getParent());
                if (FileTrees.names(folder).isEmpty()) {
                    Files.delete(folder);
                }
            } else if (needsClone && Files.exists(root)) {
                Terminal.standard().println("Checkout: " + Places.show(root));
            }
        } finally {
            if (lock.isPresent()) {
                lock.get().close();
            }
        }
    }
}
