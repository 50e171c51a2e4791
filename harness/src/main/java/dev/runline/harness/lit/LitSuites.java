package dev.runline.harness.lit;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.files.FileTrees;
import dev.runline.harness.process.Environment;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Place;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lit suites of one run, and what they share: the Python process and a temporary folder. */
public final class LitSuites implements AutoCloseable {
    private final Workspace workspace;
    private final LitOptions options;
    private final Set<Path> seenExecutables = new HashSet<>();
    private @Nullable Bridge bridge;
    private @Nullable Path temporary;
    private int errors;

    public LitSuites(Workspace workspace, LitOptions options) {
        this.workspace = workspace;
        this.options = options;
    }

    /** {@code prefix} starts the names of configuration files, and is "lit" unless the user says otherwise. */
    public static boolean isRoot(Path folder, String prefix) {
        return isConfig(folder + "/" + prefix + ".site.cfg") || isConfig(folder + "/" + prefix + ".cfg");
    }

    public boolean isRoot(Path folder) {
        return isRoot(folder, options.configPrefix());
    }

    boolean hasConfig(Path folder, String kind) {
        return isConfig(folder + "/" + options.configPrefix() + kind);
    }

    private static boolean isConfig(String file) {
        return new File(file + ".py").isFile() || new File(file).isFile();
    }

    /** Evaluates the configuration in {@code folder}. */
    public Folder root(Path folder) {
        Answer suite = bridge(folder).ask("suite", Map.of("folder", folder));
        int id = suite.number("id").orElseThrow();
        Answer config = ask("folder", id, "", List.of());
        String name = suite.text("name");
        Path source = Path.of(suite.text("source"));
        Path exec = Path.of(suite.text("exec"));
        Path output = exec;
        if (isReadOnly(exec)) {
            output = workspace.outputRoot(name, exec);
            workspace
                    .diagnostics()
                    .warning(Places.show(exec) + " is read-only, so %t is in " + Places.show(output)
                            + " and not in the working folder's Output");
        }
        var place = new Place(new Suite(name, Suite.Kind.LIT, source, output), "");
        return new LitFolder(this, id, place, exec, new LitConfig(config, this));
    }

    /** Also for root, who could write there but is not meant to. */
    private static boolean isReadOnly(Path folder) {
        try {
            return Files.isDirectory(folder)
                    && !(Files.isWritable(folder) && ((int) Files.getAttribute(folder, "unix:mode") & 0222) != 0);
        } catch (IOException e) {
            throw BadInputException.in(folder, "read", e);
        }
    }

    /** The version and the place of the lit package that would be used from the working folder. */
    public String describe() {
        return bridge(Path.of("").toAbsolutePath()).ask("describe", Map.of()).text("text");
    }

    private Bridge bridge(Path suite) {
        if (bridge == null) {
            bridge = new Bridge(options, workspace, suite);
        }
        return bridge;
    }

    Answer ask(String question, int suite, String path, List<String> tests) {
        List<String> parts = path.isEmpty() ? List.of() : List.of(path.split("/"));
        Answer answer = requireNonNull(bridge).ask(question, Map.of("id", suite, "path", parts, "tests", tests));
        if (answer.number("errors").orElse(0) > errors) {
            errors = answer.number("errors").orElseThrow();
            workspace.diagnostics().error("the lit configuration reported errors, which are shown above");
        }
        return answer;
    }

    Workspace workspace() {
        return workspace;
    }

    /** Whether this is the first time that a GoogleTest program is met. Several folders may name the same one. */
    boolean isNew(Path executable) {
        return seenExecutables.add(executable);
    }

    /** As lit does, gives tests a temporary folder that ends with the run. */
    Map<String, String> temporaryVariables() {
        Environment own = Environment.inherited();
        if (own.get("LIT_PRESERVES_TMP").isPresent()) {
            return Map.of();
        }
        if (temporary == null) {
            // Files.createTempDirectory spends tens of milliseconds seeding its random numbers.
            Path parent = Path.of(own.get("TMPDIR")
                    .filter(folder -> new File(folder).isDirectory())
                    .orElse("/tmp"));
            try {
                temporary = Files.createDirectory(
                        parent.toAbsolutePath().resolve("lit-tmp-" + Long.toString(new Random().nextLong() >>> 24, 36)),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            } catch (IOException e) {
                throw BadInputException.in(parent, "make a temporary folder", e);
            }
        }
        String folder = temporary.toString();
        return Map.of("TMPDIR", folder, "TMP", folder, "TEMP", folder, "TEMPDIR", folder);
    }

    @Override
    public void close() {
        if (temporary != null) {
            try {
                FileTrees.delete(temporary);
            } catch (IOException e) {
                workspace.diagnostics().warning("cannot remove the temporary folder: " + Places.describe(e));
            }
        }
        if (bridge != null) {
            bridge.close();
        }
    }
}
