package dev.runline.harness.suite.lit;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Environment;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.RunLineTest;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.SuiteKind;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lit suites of one run, and what they share: the Python process and a temporary folder. */
public final class LitKind implements SuiteKind {
    private final Workspace workspace;
    private final LitOptions options;
    private final Set<Path> seenExecutables = new HashSet<>();
    private final IdentityHashMap<Suite, Map<String, LitFolder>> folders = new IdentityHashMap<>();
    private @Nullable PythonBridge bridge;
    private @Nullable PythonWorkers workers;
    private @Nullable Path temporary;
    private int errors;

    /** What the configurations have changed in lit so far, as a list of names. */
    private List<String> patches = List.of();

    public LitKind(Workspace workspace, LitOptions options) {
        this.workspace = workspace;
        this.options = options;
    }

    @Override
    public boolean isRoot(Path folder) {
        return hasConfig(folder, ".site.cfg") || hasConfig(folder, ".cfg");
    }

    @Override
    public boolean getsEmbeddedUnasked(Path root, Path folder) {
        return false;
    }

    /** lit lets a path that holds nothing pass, and scripts written for it rely on that. */
    @Override
    public boolean forgivesMissingPaths() {
        return true;
    }

    boolean hasConfig(Path folder, String kind) {
        String file = folder + "/" + options.configPrefix() + kind;
        return new File(file + ".py").isFile() || new File(file).isFile();
    }

    @Override
    public Folder open(Path folder) {
        JsonNode answer = bridge(folder).ask("suite", Map.of("folder", folder));
        int id = answer.get("id").integer().orElseThrow();
        JsonNode config = ask("folder", id, "", List.of());
        String name = answer.get("name").text();
        Path source = Path.of(answer.get("source").text());
        Path exec = Path.of(answer.get("exec").text());
        Path output = exec;
        if (isReadOnly(exec)) {
            output = workspace.outputRoot(name, exec);
            workspace
                    .diagnostics()
                    .warning(Places.show(exec) + " is read-only, so %t is in " + Places.show(output)
                            + " and not in the working folder's Output");
        }
        var suite = new Suite(name, source, output);
        var root = new LitFolder.Root(
                this, id, (tests, vocabulary) -> ConfigFeatures.add(suite, folder, tests, vocabulary));
        return new LitFolder(root, new SuiteFolder(suite, ""), exec, new LitConfig(config, root));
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
        return bridge(workspace.invocation().directory())
                .ask("describe", Map.of())
                .get("text")
                .text();
    }

    private PythonBridge bridge(Path suite) {
        if (bridge == null) {
            bridge = new PythonBridge(options, workspace, suite);
        }
        return bridge;
    }

    JsonNode ask(String question, int suite, String path, List<String> tests) {
        List<String> parts = path.isEmpty() ? List.of() : List.of(path.split("/"));
        JsonNode answer = requireNonNull(bridge).ask(question, Map.of("id", suite, "path", parts, "tests", tests));
        patches = answer.has("patches") ? answer.get("patches").texts() : patches;
        if (answer.get("errors").integer().orElse(0) > errors) {
            errors = answer.get("errors").integer().orElseThrow();
            workspace.diagnostics().error("the lit configuration reported errors, which are shown above");
        }
        return answer;
    }

    /** Whether tests of this one of lit's formats must be run by lit's own code, which does more than ours or was changed. */
    boolean needsPython(String format) {
        for (String name : patches) {
            // These two are about scripts alone.
            if (format.equals("ShTest")
                    || !(name.startsWith("lit.TestRunner.") || name.startsWith("lit_config.shell."))) {
                return true;
            }
        }
        return false;
    }

    /** Notes a folder whose tests runline runs by its own rules. */
    void listed(LitFolder folder) {
        folders.computeIfAbsent(folder.place().suite(), suite -> new HashMap<>())
                .put(folder.place().path(), folder);
    }

    /** A configuration that patches lit does so for all tests, also for those that were found before it was read. */
    @Override
    public List<TestCase> settled(Suite suite, List<TestCase> tests) {
        if (patches.isEmpty() || !folders.containsKey(suite)) {
            return tests;
        }
        var settled = new ArrayList<TestCase>();
        for (TestCase test : tests) {
            String path = test.name().path();
            int slash = path.lastIndexOf('/');
            LitFolder folder = folders.get(suite).get(path.substring(0, Math.max(slash, 0)));
            boolean ours = test instanceof RunLineTest || test instanceof ExecutableTest;
            settled.addAll(folder != null && ours ? folder.named(path.substring(slash + 1)) : List.of(test));
        }
        return settled;
    }

    synchronized PythonWorkers workers() {
        if (workers == null) {
            workers = new PythonWorkers(requireNonNull(bridge));
        }
        return workers;
    }

    Workspace workspace() {
        return workspace;
    }

    /** The GoogleTest programs that have been listed. Several folders may name the same one. */
    Set<Path> seenExecutables() {
        return seenExecutables;
    }

    /** As lit does, gives tests a temporary folder that ends with the run. */
    Map<String, String> temporaryVariables() {
        Environment own = workspace.invocation().environment();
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
                workspace.temporary(temporary);
            } catch (IOException e) {
                throw BadInputException.in(parent, "make a temporary folder", e);
            }
        }
        String folder = temporary.toString();
        return Map.of("TMPDIR", folder, "TMP", folder, "TEMP", folder, "TEMPDIR", folder);
    }

    @Override
    public void close() {
        try {
            if (workers != null) {
                workers.close();
            }
            if (bridge != null) {
                bridge.close();
            }
            if (temporary != null) {
                FileTrees.delete(temporary);
            }
        } catch (IOException e) {
            workspace.diagnostics().warning("cannot remove the temporary folder: " + Places.describe(e));
        }
    }
}
