package dev.runline.harness.program.cmake;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.model.CommandText;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.RunVariables;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.support.compare.Tolerance;
import dev.runline.harness.support.text.ShellQuoting;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** llvm-test-suite's own functions, which declare programs. */
record SuiteCommands(Scope scope, Directory directory) {
    private static final List<String> SOURCES = List.of("*.c", "*.cpp", "*.cc", "*.f", "*.for");
    /** Holds the arguments of {@code llvm_test_run} until a target takes them, in the scope that made the call. */
    private static final String PENDING_RUN = "runline pending run";

    private static final String PENDING_OUTPUT = "runline pending output";

    private static final String PENDING_CHECKS = "runline pending checks";
    private static final String PENDING_HASHES = "runline pending hashes";

    /** Returns whether the command is one of these. */
    boolean run(Arguments arguments) {
        switch (arguments.command()) {
            case "llvm_singlesource" -> singleSource(arguments);
            case "llvm_multisource" -> multiSource(arguments);
            case "llvm_test_data" -> data(directory.target(arguments.next()), arguments);
            case "llvm_test_executable_no_test" -> executable(arguments);
            case "llvm_test_executable" -> addTest(executable(arguments));
            case "llvm_add_test_for_target" -> addTest(directory.target(arguments.next()));
            case "llvm_test_run" -> pendRun(arguments);
            case "llvm_test_verify" -> pendCheck(arguments);
            case "llvm_test_verify_hash_program_output" ->
                append(PENDING_HASHES, inRunFolder(arguments.next(), arguments));
            case "llvm_test_traditional" -> scope.set(PENDING_OUTPUT, arguments.next());
            default -> {
                return false;
            }
        }
        arguments.end();
        return true;
    }

    private void singleSource(Arguments arguments) {
        String prefix = arguments.option("PREFIX").orElse("");
        // It keeps the data of variants apart in a shared folder, and here each run has its own.
        arguments.option("DEST_SUFFIX");
        for (Path source : scope.get("Source").isPresent() ? files(scope.list("Source")) : directory.glob(SOURCES)) {
            traditional(add(prefix + Language.stem(source), List.of(source), false), Language.stem(source));
        }
    }

    private void multiSource(Arguments arguments) {
        // Before it took a name and sources, it read them from the Makefiles' variables.
        String name = arguments.isEmpty() && scope.get("PROG").isPresent()
                ? scope.get("PROG").get()
                : arguments.next();
        List<String> named =
                arguments.isEmpty() && scope.get("PROG").isPresent() ? scope.list("Source") : arguments.rest();
        traditional(add(name, named.isEmpty() ? directory.glob(SOURCES) : files(named), true), name);
    }

    private CMakeTarget executable(Arguments arguments) {
        arguments.flag("NO_PGO");
        String name = arguments.next();
        List<Path> sources = files(arguments.rest());
        return add(name, sources, sources.size() > 1);
    }

    private CMakeTarget add(String name, List<Path> sources, boolean whole) {
        var target = new CMakeTarget(name, sources, whole);
        if (directory.targets.putIfAbsent(name, target) != null) {
            throw new NotUnderstoodException("there are two programs called '" + name + "'");
        }
        for (Size size : Size.values()) {
            target.flags.addAll(size.macro().flatMap(scope::ifTrue).isPresent() ? size.flags() : List.of());
        }
        Stream.of("CFLAGS", "CPPFLAGS", "CXXFLAGS").map(scope::list).forEach(target.flags::addAll);
        target.linkFlags.addAll(scope.list("LDFLAGS"));
        target.linkFlags.addAll(RunVariables.words("CMAKE_EXE_LINKER_FLAGS", scope.added("CMAKE_EXE_LINKER_FLAGS"))
                .words());
        List.of("C_FLAGS", "CXX_FLAGS").forEach(flags -> target.properties.put(flags, scope.added("CMAKE_" + flags)));
        TargetCommands.LANGUAGE_PROPERTIES.forEach(
                property -> scope.get("CMAKE_" + property).ifPresent(value -> target.properties.put(property, value)));
        return target;
    }

    private void traditional(CMakeTarget target, String name) {
        target.runBy(new CMakeTarget.Script(
                command("RUN_OPTIONS", scope.list("RUN_OPTIONS")),
                RunVariables.expectation(directory.resolve(name), scope::ifTrue)));
        if (scope.get(PENDING_RUN).isPresent()) {
            throw new NotUnderstoodException("runline runs a program once, and this one also has llvm_test_run()");
        } else if (scope.get(PENDING_CHECKS).isPresent()) {
            throw new NotUnderstoodException("runline understands llvm_test_verify() only after llvm_test_run()");
        }
    }

    private void pendRun(Arguments arguments) {
        boolean wanted = arguments
                .option("RUN_TYPE")
                .map(type -> scope.list("TEST_SUITE_RUN_TYPE").contains(type))
                .orElse(true);
        if (arguments.flag("EXECUTABLE")
                || !arguments.option("WORKDIR").orElse("%S").equals("%S")
                || (wanted && scope.get(PENDING_RUN).isPresent())) {
            throw new NotUnderstoodException("runline runs a program once, by itself and in its own folder");
        }
        List<String> words = arguments.rest();
        if (wanted) {
            scope.set(PENDING_RUN, words);
        }
    }

    private void pendCheck(Arguments arguments) {
        List<String> words = arguments.rest();
        check(words);
        append(PENDING_CHECKS, ShellQuoting.join(words));
    }

    private void append(String list, String item) {
        scope.set(list, BuildStep.words(scope.list(list), item));
    }

    /** The one check that is understood: {@code fpcmp} on two files of the run's folder. */
    private Expectation.WrittenFile check(List<String> words) {
        var arguments = new Arguments("llvm_test_verify", words);
        arguments.option("WORKDIR");
        String tool = arguments.next();
        if (!tool.matches("(.*/)?fpcmp(-target)?")) {
            throw arguments.unknown(tool);
        }
        Tolerance tolerance = RunVariables.expectation(directory.path, name -> switch (name) {
                    case "FP_TOLERANCE" -> arguments.option("-r");
                    case "FP_ABSTOLERANCE" -> arguments.option("-a");
                    default ->
                        Optional.of("-i").filter(flag -> name.equals("FP_IGNOREWHITESPACE") && arguments.flag(flag));
                })
                .tolerance();
        String first = inRunFolder(arguments.next(), arguments);
        String second = inRunFolder(arguments.next(), arguments);
        arguments.end();
        boolean referenceLast = second.contains(Expectation.REFERENCE_OUTPUT)
                || scope.list(PENDING_HASHES).contains(first);
        String written = referenceLast ? first : second;
        return new Expectation.WrittenFile(
                written,
                referenceLast ? second : first,
                scope.list(PENDING_HASHES).contains(written),
                tolerance);
    }

    private static String inRunFolder(String path, Arguments arguments) {
        if (!path.startsWith("%S/") || path.contains("..")) {
            throw arguments.unknown(path);
        }
        return path.substring("%S/".length());
    }

    private void addTest(CMakeTarget target) {
        if (scope.get(PENDING_OUTPUT).isPresent()) {
            traditional(target, target.name);
        } else if (scope.get(PENDING_RUN).isPresent()) {
            target.runBy(new CMakeTarget.Script(
                    command("llvm_test_run", scope.list(PENDING_RUN)),
                    new Expectation(directory.resolve(target.name), Expectation.Kind.STATUS, Tolerance.EXACT)
                            .withFiles(scope.list(PENDING_CHECKS).stream()
                                    .map(text -> check(RunVariables.words("llvm_test_verify", text)
                                            .words()))
                                    .toList())));
        }
        List.of(PENDING_RUN, PENDING_OUTPUT, PENDING_CHECKS, PENDING_HASHES).forEach(scope::unset);
    }

    /** The items are joined and split again, as lit's shell would. {@code %S} is the folder of the run. */
    private CommandText command(String variable, List<String> items) {
        String root = scope.get("CMAKE_SOURCE_DIR").orElseThrow();
        String text = String.join(" ", items).replace("%S", ".").replace(root, ShellQuoting.protect(root));
        return RunVariables.words(variable, ShellQuoting.resolve(text));
    }

    private void data(CMakeTarget target, Arguments arguments) {
        arguments.flag("MUST_COPY");
        Path folder = arguments.option("SOURCE_DIR").map(directory::resolve).orElse(directory.path);
        String suffix = arguments.option("DEST_SUFFIX").orElse("");
        arguments.rest().forEach(name -> target.data.add(new Program.DataFile(folder.resolve(name), name + suffix)));
    }

    private List<Path> files(List<String> names) {
        List<Path> files = names.stream().map(directory::resolve).toList();
        if (files.stream().anyMatch(file -> file.startsWith(directory.generated))) {
            throw new NotUnderstoodException("runline does not build generated sources");
        }
        return files;
    }
}
