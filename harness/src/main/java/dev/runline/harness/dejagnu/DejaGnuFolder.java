package dev.runline.harness.dejagnu;

import dev.runline.harness.fragment.DejaGnuTest;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Host;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.script.Substitution;
import dev.runline.harness.script.Target;
import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Place;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.toolbox.EmbeddedCompiler;
import dev.runline.harness.toolbox.ForkPolicy;
import dev.runline.harness.toolbox.ToolSettings;
import dev.runline.harness.toolbox.Toolbox;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A folder of a DejaGNU tree. It has tests only if it has a {@code dg.exp} of its own. */
public final class DejaGnuFolder implements Folder {
    private record Tree(
            Workspace workspace, Toolbox toolbox, List<Substitution> substitutions, Target target, Targets targets) {}

    private final Tree tree;
    private final Place place;

    private DejaGnuFolder(Tree tree, Place place) {
        this.tree = tree;
        this.place = place;
    }

    public static boolean hasSiteFile(Path folder) {
        return folder.resolve(SiteFile.NAME).toFile().isFile();
    }

    public static boolean hasTests(Path folder) {
        return folder.resolve(DgFile.NAME).toFile().isFile();
    }

    /** {@code root} holds the {@code site.exp}, or is the topmost folder with a {@code dg.exp}. */
    public static Folder root(Workspace workspace, Path root) {
        Path siteFile = root.resolve(SiteFile.NAME);
        Map<String, String> site = hasSiteFile(root) ? SiteFile.read(siteFile) : Map.of();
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
        var tools = new ToolSettings(Environment.inherited(), path, Map.of(), embedded, ForkPolicy.DEFAULT);
        Toolbox toolbox = Toolbox.of(tools, workspace.overrides().has(Overrides.Switch.PLAIN))
                .warning(workspace.diagnostics()::warning);
        var target = new Target(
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
                DejaGnuTest.frontEnds(frontEnd(site, "llvmgcc", "clang"), frontEnd(site, "llvmgxx", "clang++")),
                target,
                new Targets(declared, toolbox));
        Path source = sourceRoot(root, site);
        String name =
                source.getFileName() == null ? "dejagnu" : source.getFileName().toString();
        return new DejaGnuFolder(
                tree, new Place(new Suite(name, Suite.Kind.DEJAGNU, source, workspace.outputRoot(name, root)), ""));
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
    public Place place() {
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
        var site = new Site(
                place,
                place.output(),
                tree.workspace().scratch(place, "testscript."),
                tree.toolbox(),
                ShellRules.DEJAGNU,
                Duration.ZERO,
                tree.workspace().overrides());
        var tests = new ArrayList<TestCase>();
        for (String file : files) {
            selections.stream()
                    .filter(selection -> selection.selects(file))
                    .map(this::unsupported)
                    .min(Comparator.naturalOrder())
                    .ifPresent(why -> tests.add(new DejaGnuTest(
                            site, new DejaGnuTest.Rules(tree.substitutions(), tree.target(), why), file)));
        }
        return tests;
    }

    private String unsupported(DgFile.Selection selection) {
        return selection.targets().stream()
                .filter(target -> !tree.targets().supports(target))
                .map(target -> "Test requires the target " + target + ", which the compiler lacks")
                .findFirst()
                .orElse("");
    }
}
