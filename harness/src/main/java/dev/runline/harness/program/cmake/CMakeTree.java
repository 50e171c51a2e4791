package dev.runline.harness.program.cmake;

import dev.runline.harness.process.Host;
import dev.runline.harness.program.model.Platform;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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
    private static final Set<String> NO_PROGRAMS =
            Set.of("tools", "litsupport", "CTMark", "Fortran", "MicroBenchmarks");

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
    public List<Program> programs(Path folder, Size size, Path generated, Probe probe) throws IOException {
        var evaluator = new Evaluator(folder, probe);
        var root = new Directory(top, generated);
        root.flags.addAll(List.of("-DNDEBUG", "-w"));
        Scope scope = variables(size, generated, probe);
        if (!isSuiteRoot(top)) {
            evaluator.enter(root, scope);
        }
        for (String name : isSuiteRoot(top) ? FileTrees.names(top) : List.<String>of()) {
            Path below = top.resolve(name);
            if (hasLists(below) && (!NO_PROGRAMS.contains(name) || folder.startsWith(below))) {
                evaluator.enter(root.child(below), scope);
            }
        }
        if (evaluator.programs().isEmpty() && !folder.equals(top)) {
            String cause = evaluator.hasEntered(folder)
                    ? "declares no program on this platform"
                    : "no folder above adds it on this platform";
            return List.of(Program.unsupported(folder, Places.show(folder.resolve(LISTS)) + ": " + cause));
        }
        return evaluator.programs();
    }

    private Scope variables(Size size, Path generated, Probe probe) throws IOException {
        var scope = new Scope(probe.environment());
        Path root = top.endsWith("SingleSource") || top.endsWith("MultiSource") ? top.resolveSibling("") : top;
        List.of("CMAKE_SOURCE_DIR", "PROJECT_SOURCE_DIR").forEach(name -> scope.set(name, root.toString()));
        List.of("CMAKE_BINARY_DIR", "PROJECT_BINARY_DIR").forEach(name -> scope.set(name, generated.toString()));
        List.of("CMAKE_C_COMPILER_ID", "CMAKE_CXX_COMPILER_ID").forEach(name -> scope.set(name, "Clang"));
        List.of("TARGET_OS", "CMAKE_SYSTEM_NAME").forEach(name -> scope.set(name, Platform.system()));
        List.of("UNIX", Platform.system().equals("Darwin") ? "APPLE" : "LINUX").forEach(name -> scope.set(name, "1"));
        scope.set("CMAKE_MODULE_PATH", root.resolve("cmake/modules").toString());
        scope.set("CMAKE_SYSTEM_PROCESSOR", Host.triple().replaceFirst("-.*", ""));
        scope.set("CMAKE_SIZEOF_VOID_P", System.getProperty("os.arch").matches(".*64.*|s390x") ? "8" : "4");
        scope.set("ARCH", Platform.arch());
        scope.set("ENDIAN", Platform.endian());
        scope.set("X86CPU_ARCH", X86Cpu.ofHost());
        scope.set("TEST_SUITE_RUN_TYPE", size == Size.SMALL ? "test" : size == Size.LARGE ? "ref" : "train");
        size.macro().ifPresent(name -> scope.set(name, "ON"));
        return scope;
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
