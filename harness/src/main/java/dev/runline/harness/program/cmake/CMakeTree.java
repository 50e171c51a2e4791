package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Platform;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Folders joined by {@code add_subdirectory}, evaluated from the top because flags are inherited. llvm-test-suite's own
 * top file configures compilers and lit, so it is not evaluated: what it gives to the programs is stated here.
 */
public record CMakeTree(Path top) {
    static final String LISTS = "CMakeLists.txt";
    private static final Pattern DECLARES =
            Pattern.compile("(?im)^\\s*llvm_(singlesource|multisource|test_executable)");
    private static final Set<String> NO_PROGRAMS = Set.of("tools", "litsupport", "CTMark", "Fortran");

    /** The tree whose files lead to the folder, if they declare programs in llvm-test-suite's way. */
    public static Optional<CMakeTree> around(Path folder) {
        for (Path above = folder; above != null; above = above.getParent()) {
            if (isSuiteRoot(above)) {
                return Optional.of(new CMakeTree(above));
            }
        }
        Path top = folder;
        while (top.getParent() != null && hasLists(top) && !text(top).contains("project(") && adds(top.getParent())) {
            top = top.getParent();
        }
        return declares(top) ? Optional.of(new CMakeTree(top)) : Optional.empty();
    }

    public static boolean hasLists(Path folder) {
        return Files.isRegularFile(folder.resolve(LISTS));
    }

    /** The programs in and below a folder. Files that they generate go below {@code generated}. */
    public List<Program> programs(Path folder, Size size, Path generated, Probe probe, BuildOptions options)
            throws IOException {
        var evaluator = new Evaluator(folder, probe);
        var root = new Directory(top, generated);
        root.flags.addAll(List.of("-DNDEBUG", "-w"));
        Scope scope = variables(size, generated, probe, options);
        if (scope.get("ARCH").equals(Optional.of("PowerPC"))) {
            root.flags.add("-ffp-contract=off");
        }
        if (!isSuiteRoot(top)) {
            evaluator.enter(root, scope);
        }
        for (Path below : isSuiteRoot(top) ? subfolders(folder, scope) : List.<Path>of()) {
            evaluator.enter(root.child(below), scope);
        }
        if (evaluator.programs().isEmpty() && !folder.equals(top)) {
            String cause = evaluator.hasEntered(folder)
                    ? "declares no program on this platform"
                    : "no folder above adds it on this platform";
            return List.of(Program.unsupported(folder, Places.show(folder.resolve(LISTS)) + ": " + cause));
        }
        return evaluator.programs();
    }

    private List<Path> subfolders(Path wanted, Scope scope) throws IOException {
        List<Path> listed = scope.list("TEST_SUITE_SUBDIRS").stream()
                .map(name -> top.resolve(name).normalize())
                .distinct()
                .toList();
        for (Path below : listed) {
            if (!hasLists(below) || !below.startsWith(top) || below.equals(top)) {
                throw BadInputException.in(
                        below, "TEST_SUITE_SUBDIRS needs folders inside the tree that have a " + LISTS);
            } else if (listed.stream().anyMatch(other -> !other.equals(below) && below.startsWith(other))) {
                throw BadInputException.in(below, "TEST_SUITE_SUBDIRS has this folder and one above it");
            }
        }
        return !listed.isEmpty()
                ? listed
                : FileTrees.names(top).stream()
                        .filter(name -> !NO_PROGRAMS.contains(name) || wanted.startsWith(top.resolve(name)))
                        .map(top::resolve)
                        .filter(CMakeTree::hasLists)
                        .toList();
    }

    private Scope variables(Size size, Path generated, Probe probe, BuildOptions options) throws IOException {
        var scope = new Scope(probe.environment(), options.variables());
        Path root = top.endsWith("SingleSource") || top.endsWith("MultiSource") ? top.resolveSibling("") : top;
        List.of("CMAKE_SOURCE_DIR", "PROJECT_SOURCE_DIR").forEach(name -> scope.set(name, root.toString()));
        List.of("CMAKE_BINARY_DIR", "PROJECT_BINARY_DIR").forEach(name -> scope.set(name, generated.toString()));
        List.of("UNIX", Platform.system().equals("Darwin") ? "APPLE" : "LINUX").forEach(name -> scope.set(name, "1"));
        scope.setDefault("CMAKE_MODULE_PATH", root.resolve("cmake/modules").toString());
        scope.setDefault("CMAKE_BUILD_TYPE", "Release");
        scope.setDefault("FPCMP", "fpcmp");
        scope.setDefault("TEST_SUITE_RUN_TYPE", size == Size.SMALL ? "test" : size == Size.LARGE ? "ref" : "train");
        size.macro().ifPresent(name -> scope.set(name, "ON"));
        scope.setInherited("CMAKE_C_FLAGS", options.flags().c().around(List.of()));
        scope.setInherited("CMAKE_CXX_FLAGS", options.flags().cxx().around(List.of()));
        scope.setInherited("CMAKE_EXE_LINKER_FLAGS", options.flags().link());
        describe(probe.target(), scope);
        return scope;
    }

    private static void describe(Target target, Scope scope) throws IOException {
        List.of("CMAKE_C_COMPILER_ID", "CMAKE_CXX_COMPILER_ID")
                .forEach(name -> scope.setDefault(name, target.compiler()));
        scope.setDefault("CMAKE_SYSTEM_NAME", Platform.system());
        scope.setDefault("TARGET_OS", scope.get("CMAKE_SYSTEM_NAME").orElseThrow());
        scope.setDefault("CMAKE_SYSTEM_PROCESSOR", target.processor());
        scope.setDefault("CMAKE_CROSSCOMPILING", target.isForeign() ? "TRUE" : "FALSE");
        scope.setDefault("CMAKE_SIZEOF_VOID_P", Integer.toString(target.pointerBytes()));
        scope.setDefault("ARCH", target.arch());
        scope.setDefault("ENDIAN", target.endian());
        if (target.arch().equals("x86")) {
            scope.setDefault("X86CPU_ARCH", X86Cpu.ofHost());
        }
        Map.of(
                        "__mips16",
                        "MIPS_IS_MIPS16_ENABLED",
                        "__mips64",
                        "MIPS_IS_MIPS64_ENABLED",
                        "__powerpc64__",
                        "PPC_IS_PPC64_ENABLED")
                .forEach((macro, name) -> {
                    if (target.macros().contains(macro)) {
                        scope.setDefault(name, "1");
                    }
                });
    }

    private static boolean isSuiteRoot(Path folder) {
        return hasLists(folder)
                && (Files.exists(folder.resolve("cmake/modules/SingleMultiSource.cmake"))
                        || text(folder).contains("TEST_SUITE_SUBDIRS"));
    }

    private static boolean adds(Path folder) {
        return hasLists(folder) && text(folder).toLowerCase(Locale.ROOT).contains("add_subdirectory");
    }

    private static boolean declares(Path folder) {
        if (!hasLists(folder)) {
            return false;
        }
        return DECLARES.matcher(text(folder)).find()
                || (adds(folder)
                        && Glob.expand("*/" + LISTS, folder).stream()
                                .map(file -> folder.resolve(file).resolveSibling(""))
                                .anyMatch(below -> !Files.isSymbolicLink(below) && declares(below)));
    }

    private static String text(Path folder) {
        return TextFile.read(folder.resolve(LISTS));
    }
}
