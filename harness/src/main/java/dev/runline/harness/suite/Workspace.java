package dev.runline.harness.suite;

import dev.runline.harness.toolbox.EmbeddedCompiler;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What one run gives to every suite. */
public final class Workspace {
    private final Path out;
    private final Overrides overrides;
    private final List<Path> extraPath;
    private final Supplier<Optional<EmbeddedCompiler>> embedded;
    private final Diagnostics diagnostics;
    private final Map<String, Path> claimed = new HashMap<>();
    private String work = "work";

    /** {@code extraPath} goes before every suite's PATH. */
    public Workspace(
            Path out,
            Overrides overrides,
            List<Path> extraPath,
            Supplier<Optional<EmbeddedCompiler>> embedded,
            Diagnostics diagnostics) {
        this.out = out.toAbsolutePath().normalize();
        this.overrides = overrides;
        this.extraPath = extraPath;
        this.embedded = embedded;
        this.diagnostics = diagnostics;
    }

    /** Keeps this run's scratch files apart from those of the other shards, which may share its output folder. */
    public Workspace forShard(int number) {
        work = "work-" + number;
        return this;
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

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    /** A folder under {@link #out} that no other suite of this run has, whatever the suite is called. */
    public synchronized Path outputRoot(String suiteName, Path sourceRoot) {
        var safe = new StringBuilder();
        for (char c : suiteName.substring(0, Math.min(suiteName.length(), 60)).toCharArray()) {
            safe.append(Character.isLetterOrDigit(c) || c == '-' || (c == '.' && safe.length() > 0) ? c : '_');
        }
        String name = safe.toString();
        for (int number = 2; !sourceRoot.equals(claimed.getOrDefault(name, sourceRoot)); number++) {
            name = safe + "-" + number;
        }
        claimed.put(name, sourceRoot);
        return out.resolve(work).resolve(name);
    }
}
