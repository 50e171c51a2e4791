package dev.runline.harness.program.discovery;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.ProgramChoices;
import dev.runline.harness.program.settings.ProgramSettings;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.program.trial.ProgramRunContext;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Spelling;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns paths into tests. A folder's programs come from its runline.toml, its CMakeLists.txt, its Makefile or convention. */
public final class ProgramDiscovery {
    private final Workspace workspace;
    private final ProgramRunContext context;
    private final ProgramChoices choices;
    private final MethodChoice methodChoice;
    private final Map<Path, ProgramFolder> roots = new HashMap<>();
    private final Map<Suite, Map<TestName, TestCase>> found = new LinkedHashMap<>();
    private final Set<String> methodNames = new LinkedHashSet<>(Method.BUILT_IN);
    private final Set<String> externalNames = new TreeSet<>();
    private int matches;

    public ProgramDiscovery(Workspace workspace, ProgramRunContext context) {
        this.workspace = workspace;
        this.context = context;
        this.choices = context.choices();
        this.methodChoice = new MethodChoice(workspace, choices);
    }

    public List<FoundSuite> find(List<Path> paths) {
        if (paths.stream().anyMatch(path -> PrintedNames.isOne(path, workspace.invocation()))) {
            return PrintedNames.find(paths, "programs", "test-suite", workspace.invocation(), this::find);
        }
        for (Path path : paths) {
            int before = matches;
            try {
                search(workspace.invocation().directory().resolve(path).toRealPath());
            } catch (IOException e) {
                throw BadInputException.in(
                        e instanceof FileSystemException at && at.getFile() != null ? Path.of(at.getFile()) : path,
                        "read",
                        e);
            }
            if (matches == before) {
                throw BadInputException.in(
                        path,
                        "no programs found; a program is a .c, .cpp, .ll, .f, .kal or .tkal file, or a folder of them; for another language, give a method 'suffixes'");
            }
        }
        requireKnown("--methods", choices.methods().orElse(List.of()));
        requireKnown("--add-methods", choices.added());
        requireKnown("--skip-methods", choices.skipped());
        for (String name : choices.externals().orElse(Map.of()).keySet()) {
            if (!externalNames.contains(name)) {
                workspace
                        .diagnostics()
                        .warning("--external: no program uses '" + name + "'"
                                + (externalNames.isEmpty() ? "" : Spelling.suggest(name, externalNames)));
            }
        }
        for (String name : choices.tools().options().variables().unread()) {
            workspace
                    .diagnostics()
                    .warning(name + " has no effect: neither runline nor the CMake files of these programs read it");
        }
        return found.entrySet().stream()
                .map(suite -> new FoundSuite(
                        suite.getKey(), List.copyOf(suite.getValue().values())))
                .toList();
    }

    /** The folders from an absolute path up to the root of its suite. */
    public static List<Path> foldersUpToRoot(Path path) {

        Path folder = Files.isDirectory(path) ? path : requireNonNull(path.getParent());
        Path root = SuiteRoots.of(folder, BuildFiles.top(folder));
        return Stream.iterate(folder, above -> above != null && above.startsWith(root), Path::getParent)
                .toList();
    }

    private void search(Path target) throws IOException {
        Path folder = Files.isDirectory(target) ? target : requireNonNull(target.getParent());
        Path root = SuiteRoots.of(folder, BuildFiles.top(folder));
        walk(
                roots.computeIfAbsent(
                                root,
                                path -> ProgramFolder.root(
                                        path,
                                        workspace,
                                        choices.tools().options().settings()))
                        .down(folder),
                target);
    }

    /** {@code target} is the folder, or a file in it whose program is wanted. */
    private void walk(ProgramFolder folder, Path target) throws IOException {
        Optional<TomlTable> table =
                folder.table().filter(own -> own.has("sources") || own.has("name") || own.has("external"));
        if (table.isPresent()) {
            declared(folder, table.get());
        } else {
            Optional<List<Program>> described = BuildFiles.read(folder, choices, methodChoice);
            List<Program> programs = described.isPresent()
                    ? described.get()
                    : convention(folder.path(), folder).programs(!target.equals(folder.path()));
            checkNames(folder, programs);
            programs.stream()
                    .filter(program -> target.equals(folder.path()) || isNamedBy(program, target))
                    .forEach(program -> addUnlessExcluded(folder, program));
            if (described.isPresent()) {
                return;
            } else if (programs.stream().noneMatch(Program::whole)) {
                descend(folder, target, below -> true);
                return;
            }
        }
        descend(
                folder,
                target,
                below -> Files.exists(below.resolve(SettingsFile.NAME)) || Convention.standsAlone(below));
    }

    private void descend(ProgramFolder folder, Path target, Predicate<Path> wanted) throws IOException {
        for (Path below : target.equals(folder.path())
                ? Convention.folders(folder.path(), entry -> includes(folder, entry))
                : List.<Path>of()) {
            if (SettingsFile.in(below).flatMap(SettingsFile::suiteName).isPresent()) {
                search(below);
            } else if (wanted.test(below)) {
                walk(folder.down(below), below);
            }
        }
    }

    private boolean includes(ProgramFolder folder, Path entry) {
        return folder.includes(entry)
                && !entry.equals(workspace.out())
                && !OutputFolders.isOutput(entry)
                && !choices.externals().orElse(Map.of()).containsValue(entry);
    }

    private static boolean isNamedBy(Program program, Path file) {
        return program.build().sources().stream()
                        .anyMatch(source -> source.file().equals(file))
                || (program.build().sources().isEmpty() && program.folder().equals(file.getParent()));
    }

    /** A folder whose settings say that it is one program. */
    private void declared(ProgramFolder folder, TomlTable table) throws IOException {
        String name = table.string("name").orElse(String.valueOf(folder.path().getFileName()));
        if (name.isBlank() || name.matches("(?s)\\..*|.*[/\n\0].*")) {
            throw table.error("name", "'name' must be fit for a file's name");
        }
        Optional<String> external = table.string("external");
        external.ifPresent(externalNames::add);
        Optional<Path> home = external.flatMap(key -> choices.externals().map(folders -> folders.get(key)));
        Path sourceFolder = home.orElse(folder.path());
        Optional<List<String>> patterns = table.stringOrStrings("sources");
        boolean absent = external.isPresent() && (home.isEmpty() || !Files.isDirectory(home.get()));
        List<Path> sources = absent
                ? List.of()
                : patterns.isPresent()
                        ? ProgramSettings.files(table, "sources", patterns.get(), sourceFolder)
                        : convention(sourceFolder, folder).allSources();
        Program program = Program.plain(
                name,
                folder.path(),
                true,
                sources,
                BuildStep.words(choices.size().flags(), "-I" + sourceFolder));
        if (absent) {
            String cause = choices.externals().isEmpty()
                    ? "external programs are left out by --no-externals"
                    : home.isPresent()
                            ? "the folder " + home.get() + " of its sources does not exist"
                            : "its sources are not shipped; name their folder with --external " + external.orElseThrow()
                                    + "=DIR";
            program = program.unsupported(Places.show(table.file()) + ": " + cause);
        } else if (sources.isEmpty()) {
            throw table.error(
                    "sources", "the program '" + name + "' has no source files in " + Places.show(sourceFolder));
        }
        checkNames(folder, List.of(program));
        add(folder, program, home.filter(unused -> !absent));
    }

    private static void checkNames(ProgramFolder folder, List<Program> programs) {
        List<String> names = programs.stream()
                .filter(program -> program.folder().equals(folder.path()))
                .map(Program::name)
                .toList();
        folder.table()
                .map(table -> table.table("for"))
                .ifPresent(table -> table.keys().forEach(name -> {
                    if (!names.contains(name)) {
                        throw table.error(
                                name,
                                "this folder has no program '" + name + "'"
                                        + (names.isEmpty() ? "" : Spelling.suggest(name, names)));
                    }
                }));
    }

    private void addUnlessExcluded(ProgramFolder start, Program program) {
        boolean below = program.folder().startsWith(start.path());
        ProgramFolder above =
                below ? start : requireNonNull(roots.get(start.suite().sourceRoot()));
        if (!program.folder().startsWith(above.path())) {
            throw BadInputException.in(
                    program.folder(), "this program is outside the suite at " + Places.show(above.path()));
        }
        ProgramFolder folder = above;
        for (Path part : above.path().relativize(program.folder())) {
            Path next = folder.path().resolve(part);
            if (!next.equals(folder.path()) && !folder.includes(next)) {
                return;
            }
            folder = folder.down(next);
        }
        if (program.whole() || folder.includes(program.place())) {
            add(folder, program, Optional.empty());
        }
    }

    private void requireKnown(String flag, List<String> methods) {
        for (String method : methods) {
            if (!methodNames.contains(method)) {
                throw new BadInputException(
                        flag + ": unknown method '" + method + "'" + Spelling.suggest(method, methodNames));
            }
        }
    }

    private void add(ProgramFolder folder, Program program, Optional<Path> home) {
        var known = methodChoice.known(folder);
        var settings = new ProgramSettings(folder.settings(), program, choices);
        methodNames.addAll(known.names());
        List<String> wanted = settings.methods(known);
        List<Method> methods = methodChoice.methods(wanted, known);
        Program refined = settings.applyTo(program, home);
        Method tested = MethodChoice.tested(methods, known);
        if (!tested.under().isEmpty() || tested.name().equals(Method.CC)) {
            refined = refined.with(
                    refined.build(), refined.input(), refined.expectation().on(known.target(tested)));
        }
        if (methods.isEmpty() && (!wanted.isEmpty() || context.analysis().isEmpty())) {
            refined = refined.unsupported(Places.show(program.place()) + ": its folder has none of the chosen methods");
        }
        TestName name = folder.nameOf(program);
        var setting = new ProgramCase.Setting(
                folder.settings(),
                known,
                settings.policy(workspace.overrides().timeout(), known, refined.expectation()));
        Path scratch = folder.suite().outputRoot().resolve(name.path() + ".dir");
        TestCase twin = found.computeIfAbsent(folder.suite(), unused -> new LinkedHashMap<>())
                .putIfAbsent(
                        name,
                        new ProgramCase(
                                name, home.map(refined::movedTo).orElse(refined), setting, methods, scratch, context));
        if (twin != null && home.isEmpty() && !twin.file().equals(program.place())) {
            throw BadInputException.in(
                    program.place(), "this program has the same name as " + Places.show(twin.file()) + "; rename one");
        }
        matches++;
    }

    private Convention convention(Path sources, ProgramFolder folder) {
        return new Convention(
                sources, entry -> includes(folder, entry), methodChoice.known(folder)::isSource, choices.size());
    }
}
