package dev.runline.harness.suite.toml;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.script.XfailTarget;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Host;
import dev.runline.harness.shell.toolbox.EmbeddedCompiler;
import dev.runline.harness.shell.toolbox.ForkPolicy;
import dev.runline.harness.shell.toolbox.ToolSettings;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.settings.TomlTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The settings in force in one folder: the root's file, refined by each file on the way down. */
public final class SuiteSettings {
    private final Workspace workspace;
    private final @Nullable SuiteSettings parent;
    private final TomlTable file;
    private final Optional<EmbeddedCompiler> embedded;
    private final Toolbox toolbox;
    private @Nullable Toolbox embeddedTools;

    public SuiteSettings(Workspace workspace, TomlTable root) {
        this(workspace, null, root);
        if (embedded.isPresent()) {
            workspace.foundEmbeddedSuite(toolbox);
        }
    }

    private SuiteSettings(Workspace workspace, @Nullable SuiteSettings parent, TomlTable file) {
        this.workspace = workspace;
        this.parent = parent;
        this.file = file;
        this.embedded = findEmbedded();
        var tools = new ToolSettings(
                environment(),
                path(),
                HostedSettings.read(files(), workspace.invocation().environment()),
                embedded,
                forks());
        this.toolbox = Toolbox.of(tools, workspace.overrides().has(Overrides.Switch.PLAIN))
                .warning(workspace.diagnostics()::warning);
    }

    public SuiteSettings refinedBy(TomlTable nested) {
        return new SuiteSettings(workspace, this, nested);
    }

    /** From the root's down. */
    public List<TomlTable> files() {
        List<TomlTable> files = parent == null ? new ArrayList<>() : parent.files();
        files.add(file);
        return files;
    }

    /** The nearest file that has the key, or else this folder's own. */
    public TomlTable nearest(String key) {
        return file.has(key) || parent == null ? file : parent.nearest(key);
    }

    public Toolbox toolbox() {
        return toolbox;
    }

    /** The embedded compiler's tools, whichever the suite tests. Empty if runline was started without it. */
    public synchronized Optional<Toolbox> embeddedTools() {
        if (embeddedTools == null && workspace.embedded().isPresent()) {
            embeddedTools = Toolbox.of(
                    new ToolSettings(environment(), List.of(), Map.of(), workspace.embedded(), forks()),
                    toolbox.isPlain());
        }
        return Optional.ofNullable(embeddedTools);
    }

    public Optional<EmbeddedCompiler> embedded() {
        return embedded;
    }

    public Optional<Duration> timeout() {
        return nearest("timeout").seconds("timeout");
    }

    public boolean isSupported() {
        return !nearest("unsupported").bool("unsupported").orElse(false);
    }

    public Set<String> excludes() {
        return union("excludes");
    }

    public XfailTarget target() {
        String triple = embedded.isPresent() ? embedded.get().triple() : Host.triple();
        String version = embedded.isPresent() ? embedded.get().version() : "";
        return new XfailTarget(
                nearest("target_triplet").string("target_triplet").orElse(triple),
                nearest("llvmgcc_version").string("llvmgcc_version").orElse(version));
    }

    public Set<String> features() {
        Set<String> features = union("features");
        features.add("target=" + target().triple());
        features.add("system-" + Host.system());
        for (String target : embedded.isPresent() ? embedded.get().targets() : Set.<String>of()) {
            features.add(target.toLowerCase(Locale.ROOT) + "-registered-target");
        }
        return features;
    }

    private Set<String> union(String key) {
        var all = new HashSet<String>();
        for (TomlTable each : files()) {
            all.addAll(each.strings(key).orElse(List.of()));
        }
        return all;
    }

    /** Only for a suite that names no tools of its own, or asks: nobody must test the wrong compiler unawares. */
    private Optional<EmbeddedCompiler> findEmbedded() {
        Optional<Boolean> asked = nearest("embedded").bool("embedded");
        boolean ownTools = nearest("path").has("path")
                || nearest("hosted").has("hosted")
                || !workspace.extraPath().isEmpty();
        for (TomlTable each : files()) {
            ownTools |= each.table("environment").has("PATH");
        }
        Optional<EmbeddedCompiler> found = asked.orElse(!ownTools) ? workspace.embedded() : Optional.empty();
        if (asked.orElse(false) && found.isEmpty()) {
            throw nearest("embedded")
                    .error(
                            "embedded",
                            "the embedded compiler is not on the class path; add runline-cli, or set 'path'");
        }
        return found;
    }

    private List<Path> path() {
        var path = new ArrayList<Path>();
        for (TomlTable each : files()) {
            List<Path> folders = each.paths("path");
            for (Path folder : folders) {
                // The search would go on to the system's tools of the same names.
                if (!Files.isDirectory(folder)) {
                    throw each.error(
                            "path",
                            "the folder " + folder + " in 'path' does not exist; build the tools first, or correct it");
                } else if (folder.toString().contains(":")) {
                    throw each.error("path", "the folder " + folder + " cannot be on PATH, since it has a colon");
                }
            }
            path.addAll(0, folders);
        }
        path.addAll(0, workspace.extraPath());
        return path;
    }

    private Environment environment() {
        var variables = new HashMap<String, String>();
        for (TomlTable each : files()) {
            for (var variable : each.stringTable("environment").entrySet()) {
                String name = variable.getKey();
                if (name.isEmpty() || name.contains("=") || (name + variable.getValue()).contains("\0")) {
                    throw each.table("environment").error(name, "'" + name + "' cannot be an environment variable");
                }
                variables.put(name, variable.getValue());
            }
        }
        Environment inherited = workspace.invocation().environment();
        return variables.isEmpty() ? inherited : inherited.with(variables);
    }

    private ForkPolicy forks() {
        TomlTable nearest = nearest("fork");
        if (nearest.isBoolean("fork")) {
            return new ForkPolicy(nearest.bool("fork").orElseThrow(), Set.of());
        }
        Optional<List<String>> named = nearest.strings("fork");
        return named.isEmpty()
                ? ForkPolicy.DEFAULT
                : new ForkPolicy(!named.get().isEmpty(), new HashSet<>(named.get()));
    }
}
