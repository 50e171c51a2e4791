package dev.runline.harness.run.affected;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.process.FileStatus;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Waits for a change to the tests, to their settings, or to any file that a test has used. Needs the native parts. */
public final class ChangeWatcher implements Closeable {
    /** How long nothing more must happen after a change to a test, to anything else, and after a file has gone. */
    private static final long QUIET_TEST_NANOS = 8_000_000;

    private static final long QUIET_TOOL_NANOS = 200_000_000;
    private static final long QUIET_GONE_NANOS = 2_000_000_000;

    private static final Pattern SETTINGS = Pattern.compile(".*\\.(toml|cfg|py|exp)");
    private static final Pattern NEVER = Pattern.compile("/(proc|sys|dev)(/.*)?|.*/" + Scratch.NAME + "(/.*)?");

    /**
     * What has happened since the last run.
     *
     * @param files all that have changed
     * @param tests those of them that are tests and are still there, by the paths that the tests have
     */
    public record Change(Set<Path> files, Set<Path> tests) {
        public boolean isOnlyOfTests() {
            return files.size() == tests.size();
        }
    }

    private final FolderEvents events;
    private final Set<String> used = ConcurrentHashMap.newKeySet();
    private final Set<String> listed = ConcurrentHashMap.newKeySet();

    /** Those of the used files that were there, until a change to them is noted. */
    private final Set<String> present = ConcurrentHashMap.newKeySet();

    /** What tests write must not start the next run. */
    private final Set<String> written = ConcurrentHashMap.newKeySet();

    private final Queue<String> unwatched = new ConcurrentLinkedQueue<>();
    private final Map<Path, Path> tests = new HashMap<>();
    private final Set<String> suffixes = new HashSet<>();
    private final Set<Path> suiteFolders = new HashSet<>();

    /** When one of these is renamed or replaced, no event comes for the files in it. */
    private final Set<Path> foldersAboveUsed = new HashSet<>();

    private final Set<Path> classFolders = ConcurrentHashMap.newKeySet();
    private final Set<Path> changed = new TreeSet<>();
    private Path out = Path.of("");
    private long lastChangeNanos = System.nanoTime();

    public ChangeWatcher(Consumer<String> warnings) throws IOException {
        events = new FolderEvents(warnings);
    }

    long lastChangeNanos() {
        return lastChangeNanos;
    }

    void add(InputRecord record) {
        for (InputRecord.Slot slot : record.slots()) {
            add(slot.input.kind(), slot.input.path(), slot.input.value() != 0);
        }
    }

    void add(Footprint footprint) {
        written.addAll(footprint.written.keySet());
        footprint.uses.forEach(use -> add(use.kind(), use.path(), use.status().exists()));
        footprint.loaded.keySet().forEach(use -> add(use.kind(), use.path(), true));
        footprint.classFolders.forEach(folder -> {
            if (classFolders.add(Path.of(folder))) {
                unwatched.add(folder);
            }
        });
    }

    private void add(Input.Kind kind, String path, boolean exists) {
        if (kind == Input.Kind.OUTPUT) {
            written.add(path);
        } else if (!written.contains(path)) {
            boolean isNewlyListed = kind == Input.Kind.NAMES && listed.add(path);
            if (used.add(path) || isNewlyListed) {
                unwatched.add(path);
                if (exists) {
                    present.add(path);
                }
            }
        }
    }

    /** To be called after each discovery, with the absolute paths that it searched. */
    public void follow(List<Path> searched, List<FoundSuite> suites, Workspace workspace) throws IOException {
        out = real(workspace.out());
        tests.clear();
        suiteFolders.clear();
        var folders = new HashMap<Path, Path>();
        for (FoundSuite found : suites) {
            suiteFolders.add(real(found.suite().outputRoot()));
            for (TestCase test : found.tests()) {
                Path folder = requireNonNull(test.file().getParent());
                for (Path above = folder;
                        above != null
                                && !folders.containsKey(above)
                                && (above.equals(folder)
                                        || above.startsWith(found.suite().sourceRoot()));
                        above = above.getParent()) {
                    folders.put(above, real(above));
                }
                tests.put(
                        requireNonNull(folders.get(folder)).resolve(test.file().getFileName()), test.file());
                suffixes.add(suffix(test.file()));
            }
        }
        suiteFolders.addAll(folders.values());
        for (Path path : searched) {
            addTree(real(path), suiteFolders);
        }
        suiteFolders.removeIf(this::isIgnored);
        suiteFolders.forEach(events::watch);
        // A folder that was removed and made again has lost its watch.
        unwatched.addAll(used);
    }

    private void addTree(Path folder, Set<Path> into) {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                && !isIgnored(folder)
                && !OutputFolders.isOutput(folder)) {
            into.add(folder);
            for (File entry : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
                if (!entry.isHidden() && entry.isDirectory()) {
                    addTree(entry.toPath(), into);
                }
            }
        }
    }

    /** To be called after each run, with the time of its start. */
    public void ran(long startMillis) throws IOException {
        var folders = new HashSet<Path>();
        var files = new ArrayList<Path>();
        for (String name = unwatched.poll(); name != null; name = unwatched.poll()) {
            if (Utf8.isValid(name) && !isIgnored(Path.of(name))) {
                Path file = Path.of(name);
                files.add(file);
                for (Path above = file.getParent(); above != null; above = above.getParent()) {
                    folders.add(above);
                    foldersAboveUsed.add(above);
                }
                if (listed.contains(name)) {
                    folders.add(file);
                }
                if (classFolders.contains(file)) {
                    addTree(file, folders);
                }
            }
        }
        folders.stream().filter(Path::isAbsolute).forEach(events::watch);
        // These were not watched yet while the tests ran.
        for (Path file : files) {
            FileStatus status = FileStatus.of(file.toString());
            boolean counts = status.exists() ? status.isFile() || status.isLink() : present.contains(file.toString());
            // A removal sets the time of the folder.
            for (Path above = file.getParent();
                    counts && !status.exists() && above != null;
                    above = above.getParent()) {
                status = FileStatus.of(above.toString());
            }
            if (counts
                    && status.changedNanos() / 1_000_000 > startMillis
                    && status.changedNanos() / 1_000_000 <= System.currentTimeMillis()) {
                note(file, false);
            }
        }
        events.take(0).forEach(file -> note(file, false));
    }

    /** Empty if no change is complete after about that time; a later call goes on from there. */
    public Optional<Change> await(Duration patience) throws IOException {
        long end = System.nanoTime() + patience.toNanos();
        while (true) {
            changed.removeIf(file -> !isKnown(file) && !Files.exists(file, LinkOption.NOFOLLOW_LINKS));
            Change change = change();
            long settled = lastChangeNanos + quietNanos(change);
            long now = System.nanoTime();
            if (!changed.isEmpty() && now >= settled && !isBeingWritten()) {
                changed.clear();
                return Optional.of(change);
            } else if (now >= end) {
                return Optional.empty();
            }
            events.take((changed.isEmpty() || now >= settled ? end : Math.min(end, settled)) - now)
                    .forEach(file -> note(file, true));
        }
    }

    private Change change() {
        var saved = new HashSet<Path>();
        for (Path file : changed) {
            if (tests.containsKey(file) && Files.isRegularFile(file)) {
                saved.add(tests.get(file));
            }
        }
        return new Change(new TreeSet<>(changed), saved);
    }

    /** A linker may remove the old file long before it writes the new one. */
    private long quietNanos(Change change) {
        if (change.isOnlyOfTests()) {
            return QUIET_TEST_NANOS;
        }
        return changed.stream().allMatch(Files::exists) ? QUIET_TOOL_NANOS : QUIET_GONE_NANOS;
    }

    private boolean isBeingWritten() {
        return changed.stream()
                .anyMatch(file -> Files.isRegularFile(file) && FileStatus.isBeingWritten(file.toString()));
    }

    /** While tests run, a new entry in a folder may well be the work of one that is not observed. */
    private void note(Path file, boolean idle) {
        Path folder = file.resolveSibling("");
        String name = String.valueOf(file.getFileName());
        boolean mayBeNewTest =
                suiteFolders.contains(folder) && (suffixes.contains(suffix(file)) || (idle && Files.isDirectory(file)));
        boolean isNew = !name.startsWith(".") && (mayBeNewTest || (idle && listed.contains(folder.toString())));
        // A test that runs "mkdir -p" counts as a writer of the folder, but only while it runs.
        if ((tests.containsKey(file) || foldersAboveUsed.contains(file))
                ? idle || !written.contains(file.toString())
                : (isKnown(file) || isNew) && !isIgnored(file)) {
            changed.add(file);
            present.remove(file.toString());
            lastChangeNanos = System.nanoTime();
        }
    }

    private boolean isKnown(Path file) {
        String name = String.valueOf(file.getFileName());
        return tests.containsKey(file)
                || used.contains(file.toString())
                || foldersAboveUsed.contains(file)
                || suiteFolders.contains(file)
                || (suiteFolders.contains(file.getParent())
                        && !name.startsWith(".")
                        && SETTINGS.matcher(name).matches())
                || (name.endsWith(".class") && classFolders.stream().anyMatch(file::startsWith));
    }

    private boolean isIgnored(Path file) {
        return file.startsWith(out)
                || written.contains(file.toString())
                || NEVER.matcher(file.toString()).matches();
    }

    private static String suffix(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.substring(Math.max(0, name.lastIndexOf('.')));
    }

    private static Path real(Path path) throws IOException {
        return path.toFile().getCanonicalFile().toPath();
    }

    @Override
    public void close() throws IOException {
        events.close();
    }
}
