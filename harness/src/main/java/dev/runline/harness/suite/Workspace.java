package dev.runline.harness.suite;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.shell.toolbox.EmbeddedCompiler;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.LockFile;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one run gives to every suite. */
public final class Workspace {
    private static final String LOCK = ".lock";
    private static final long POLL_MILLIS = 50;

    private final RunlineInvocation invocation;
    private final Path out;
    private final Overrides overrides;
    private final List<Path> extraPath;
    private final Supplier<Optional<EmbeddedCompiler>> embedded;
    private final Diagnostics diagnostics;
    private final Map<String, Path> claimed = new HashMap<>();
    private final List<Scratch> scratches = new ArrayList<>();
    private Consumer<Toolbox> embeddedListener = toolbox -> {};
    private int shard;
    private volatile @Nullable Path temporary;

    /** {@code extraPath} goes before every suite's PATH. */
    public Workspace(
            RunlineInvocation invocation,
            Path out,
            Overrides overrides,
            List<Path> extraPath,
            Supplier<Optional<EmbeddedCompiler>> embedded,
            Diagnostics diagnostics) {
        this.invocation = invocation;
        this.out = invocation.resolve(out);
        this.overrides = overrides;
        this.extraPath = extraPath;
        this.embedded = embedded;
        this.diagnostics = diagnostics;
    }

    /** Keeps this run's scratch files apart from those of the other shards, which may share its output folder. */
    public Workspace forShard(int number) {
        shard = number;
        return this;
    }

    public RunlineInvocation invocation() {
        return invocation;
    }

    public Path out() {
        return out;
    }

    public Overrides overrides() {
        return overrides;
    }

    public List<Path> extraPath() {
        return extraPath;
    }

    public Optional<EmbeddedCompiler> embedded() {
        return embedded.get();
    }

    /** The listener hears of a suite that tests the embedded compiler as soon as its settings are read. */
    public void onEmbeddedSuite(Consumer<Toolbox> listener) {
        embeddedListener = listener;
    }

    public void foundEmbeddedSuite(Toolbox toolbox) {
        embeddedListener.accept(toolbox);
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    /** The folder that tests get as TMPDIR, if there is one that starts empty and has another name in each run. */
    public Optional<Path> temporary() {
        return Optional.ofNullable(temporary);
    }

    public void temporary(Path folder) {
        temporary = folder;
    }

    /** A folder under {@link #out} that no other suite of this run has, whatever the suite is called. */
    public synchronized Path outputRoot(String suiteName, Path root) {
        var safe = new StringBuilder();
        for (char c : suiteName.substring(0, Math.min(suiteName.length(), 60)).toCharArray()) {
            safe.append(Character.isLetterOrDigit(c) || c == '-' || (c == '.' && safe.length() > 0) ? c : '_');
        }
        String name = safe.toString();
        for (int number = 2; !root.equals(claimed.getOrDefault(name, root)); number++) {
            name = safe + "-" + number;
        }
        claimed.put(name, root);
        return work().resolve(name);
    }

    private Path work() {
        return out.resolve(shard == 0 ? "work" : "work-" + shard);
    }

    /** Whether the suite's output root is runline's own, and not a folder of the user's such as a build tree. */
    public boolean owns(Suite suite) {
        return work().equals(suite.outputRoot().getParent())
                && claimed.containsKey(String.valueOf(suite.outputRoot().getFileName()));
    }

    /** {@code prefix} starts the name of each scratch file. */
    public synchronized Scratch scratch(SuiteFolder place, String prefix) {
        var scratch = new Scratch(place.output(), prefix, !owns(place.suite()));
        scratches.add(scratch);
        return scratch;
    }

    /** Makes {@link #out}, and marks it as no place to look for tests. */
    public void create() throws IOException {
        OutputFolders.create(out);
        OutputFolders.create(work());
    }

    /** Waits until no other run is using the suites' output roots, and empties those that are runline's own. */
    public Closeable occupy(List<Suite> suites) throws IOException {
        // In one order, so that two runs never wait for each other.
        var roots = new TreeMap<Path, Boolean>();
        for (Suite suite : suites) {
            if (owns(suite)) {
                create();
                claim(suite);
            }
            roots.put(Files.createDirectories(suite.outputRoot()).toRealPath(), owns(suite));
        }
        var locks = new ArrayList<LockFile>();
        try {
            for (var root : roots.entrySet()) {
                Path scratch = root.getKey().resolve(Scratch.NAME);
                locks.add(awaitLock(scratch));
                if (root.getValue()) {
                    empty(
                            root.getKey(),
                            Set.of(
                                    Scratch.NAME,
                                    OutputFolders.TIMES,
                                    OutputFolders.INPUTS,
                                    OutputFolders.STEPS,
                                    OutputFolders.MARK));
                    empty(scratch, Set.of(LOCK));
                }
            }
        } catch (IOException e) {
            release(locks);
            throw e;
        }
        return () -> release(locks);
    }

    /** An {@code --out} of the user's may have a folder {@code work} of its own, which must never be emptied. */
    private void claim(Suite suite) throws IOException {
        Path root = suite.outputRoot();
        boolean holdsTests = suite.sourceRoot().startsWith(root);
        if (holdsTests || !(OutputFolders.isOutput(out) || OutputFolders.isOutput(work()))) {
            OutputFolders.create(root);
            // The first release marked nothing, but left the times.
            if (holdsTests || !(OutputFolders.isOutput(root) || Files.exists(root.resolve(OutputFolders.TIMES)))) {
                throw BadInputException.in(
                        root, "the run would empty this folder, which runline did not make; give another --out");
            }
        }
    }

    /** Shards with different numbers run different tests, and so do not wait for each other. */
    private LockFile awaitLock(Path scratch) throws IOException {
        Optional<LockFile> lock = LockFile.tryTake(scratch.resolve(LOCK), shard);
        if (lock.isEmpty()) {
            diagnostics.warning("waiting for another run that is using " + Places.show(scratch));
        }
        while (lock.isEmpty()) {
            LockSupport.parkNanos(POLL_MILLIS * 1_000_000);
            if (invocation.cancellation().isCancelled()
                    || Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted while waiting");
            }
            lock = LockFile.tryTake(scratch.resolve(LOCK), shard);
        }
        return lock.get();
    }

    private static void empty(Path folder, Set<String> kept) throws IOException {
        // As paths, which keep the bytes of a name that is not text.
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                if (!kept.contains(String.valueOf(entry.getFileName()))) {
                    FileTrees.delete(entry);
                }
            }
        }
    }

    private synchronized void release(List<LockFile> locks) throws IOException {
        try {
            for (Scratch scratch : scratches) {
                scratch.release();
            }
        } finally {
            for (LockFile lock : locks) {
                lock.close();
            }
        }
    }
}
