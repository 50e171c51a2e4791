package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.fragment.DirectiveReader;
import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.XfailTarget;
import dev.runline.harness.process.Host;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.shell.toolbox.EmbeddedCompiler;
import dev.runline.harness.shell.toolbox.ForkPolicy;
import dev.runline.harness.shell.toolbox.ToolSettings;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A folder of a DejaGNU tree. It has tests only if it has a {@code dg.exp} of its own. */
final class DejaGnuFolder implements Folder {
    private record Tree(
            Workspace workspace,
            Toolbox toolbox,
            List<Substitution> substitutions,
            XfailTarget target,
            Targets targets,
            Map<String, String> site,
            TclDirectives.Library library) {}

    private final Tree tree;
    private final SuiteFolder place;

    private DejaGnuFolder(Tree tree, SuiteFolder place) {
        this.tree = tree;
        this.place = place;
    }

    String triple() {
        return tree.target().triple();
    }

    static boolean hasTests(Path folder) {
        return folder.resolve(DgFile.NAME).toFile().isFile();
    }

    /** {@code site} has the variables of its {@code site.exp}. */
    static DejaGnuFolder root(Workspace workspace, Path root, Map<String, String> site) {
        Path siteFile = root.resolve(SiteFile.NAME);
        var path = new ArrayList<>(workspace.extraPath());
        if (!site.getOrDefault("llvmtoolsdir", "").isEmpty()) {
            Path tools = root.resolve(site.get("llvmtoolsdir")).normalize();
            if (!Files.isDirectory(tools)) {
                throw BadInputException.in(
                        siteFile, "llvmtoolsdir " + tools + " does not exist; build the tools first, or correct it");
            }
            path.add(tools);
        }
        Optional<EmbeddedCompiler> embedded = path.isEmpty() ? workspace.embedded() : Optional.empty();
        Path source = sourceRoot(root, site);
        if (!path.isEmpty() && Files.isDirectory(source.resolve("Scripts"))) {
            path.add(source.resolve("Scripts"));
        }
        var tools =
                new ToolSettings(workspace.invocation().environment(), path, Map.of(), embedded, ForkPolicy.DEFAULT);
        Toolbox toolbox = Toolbox.of(tools, workspace.overrides().has(Overrides.Switch.PLAIN))
                .warning(workspace.diagnostics()::warning);
        var target = new XfailTarget(
                site.getOrDefault(
                        "target_triplet", embedded.map(EmbeddedCompiler::triple).orElse(Host.triple())),
                site.getOrDefault(
                        "llvmgcc_version",
                        site.containsKey("llvmgcc")
                                ? ""
                                : embedded.map(EmbeddedCompiler::version).orElse("")));
        Optional<List<String>> declared = Optional.ofNullable(site.get("TARGETS_TO_BUILD"))
                .map(list -> List.of(list.strip().split("\\s+")))
                .or(() -> embedded.map(compiler -> List.copyOf(compiler.targets())));
        var tree = new Tree(
                workspace,
                toolbox,
                Substitution.frontEnds(frontEnd(site, "llvmgcc", "clang"), frontEnd(site, "llvmgxx", "clang++")),
                target,
                new Targets(declared, toolbox, root),
                site,
                TclDirectives.Library.of(source.resolve("lib/llvm.exp")));
        String name =
                source.getFileName() == null ? "dejagnu" : source.getFileName().toString();
        return new DejaGnuFolder(tree, new SuiteFolder(new Suite(name, source, workspace.outputRoot(name, root)), ""));
    }

    /** A command with its flags, or a path that may hold spaces. */
    private static String frontEnd(Map<String, String> site, String variable, String otherwise) {
        String command = site.getOrDefault(variable, "").strip();
        return command.isEmpty() ? otherwise : new File(command).isFile() ? ShellQuoting.protect(command) : command;
    }

    /** A build tree's site.exp points at the sources. One that stands among tests of its own is believed over that. */
    private static Path sourceRoot(Path root, Map<String, String> site) {
        Path named = root.resolve(site.getOrDefault("srcdir", "")).normalize();
        if (named.equals(root) || !Files.isDirectory(named)) {
            return root;
        }
        try (Stream<Path> own = Files.find(root, 8, (file, attributes) -> file.endsWith(DgFile.NAME))) {
            return own.findAny().isPresent() ? root : named;
        } catch (IOException | UncheckedIOException e) {
            return named;
        }
    }

    @Override
    public SuiteFolder place() {
        return place;
    }

    @Override
    public Folder child(String name) {
        return new DejaGnuFolder(tree, place.child(name));
    }

    @Override
    public boolean excludes(String name) {
        return name.equals("CVS");
    }

    @Override
    public List<TestCase> tests(List<String> files) {
        if (!hasTests(place.source())) {
            return List.of();
        }
        List<DgFile.Selection> selections;
        try {
            selections = DgFile.read(place.source().resolve(DgFile.NAME));
        } catch (BadInputException e) {
            tree.workspace().diagnostics().error(String.valueOf(e.getMessage()));
            return List.of();
        }
        Scratch scratch = tree.workspace().scratch(place, "testscript.");
        var site = new HashMap<>(tree.site());
        site.put("subdir", place.suite().sourceRoot().relativize(place.source()).toString());
        site.put("srcdir", place.suite().sourceRoot().toString());
        var tests = new ArrayList<TestCase>();
        for (String file : files) {
            selections.stream()
                    .filter(selection -> selection.selects(file))
                    .min(Comparator.comparing(this::unsupported))
                    .ifPresent(selection -> tests.add(test(file, selection, scratch, site)));
        }
        return tests;
    }

    private TestCase test(String file, DgFile.Selection selection, Scratch scratch, Map<String, String> site) {
        var setup = new FolderSetup(
                place.output(),
                scratch,
                tree.toolbox(),
                selection.inTcl() ? ShellRules.ofTcl(tree.library().stderrFails()) : ShellRules.DEJAGNU,
                Duration.ZERO,
                tree.workspace().overrides());
        DirectiveReader directives = selection.inTcl()
                ? new TclDirectives(tree.library(), site, tree.substitutions(), tree.target(), unsupported(selection))
                : new DejaGnuDirectives(tree.substitutions(), tree.target(), unsupported(selection));
        return place.runLineTest(file, setup, directives, Optional.empty());
    }

    private String unsupported(DgFile.Selection selection) {
        List<String> languages =
                List.of(tree.site().getOrDefault("llvmgcc_langs", "c,c++").split("[, ]+", -1));
        return selection.guards().stream()
                .filter(guard ->
                        !(guard.isTarget() ? tree.targets().supports(guard.name()) : languages.contains(guard.name())))
                .map(guard -> "Test requires the " + (guard.isTarget() ? "target " : "language ") + guard.name()
                        + ", which the compiler lacks")
                .findFirst()
                .orElse("");
    }
}
