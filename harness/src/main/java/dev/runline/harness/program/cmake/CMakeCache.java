package dev.runline.harness.program.cmake;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CMakeVariables;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the user's CMake variables mean to CMake itself and to llvm-test-suite's top file, which runline does not evaluate. */
public final class CMakeCache {
    private static final Pattern DEFINITION = Pattern.compile("(?s)([^=:\\s]+)(?::[A-Z]+)?=(.*)");

    private static final Map<String, String> BUILD_TYPES = Map.of(
            "RELEASE",
            "-O3 -DNDEBUG",
            "DEBUG",
            "-g",
            "RELWITHDEBINFO",
            "-O2 -g -DNDEBUG",
            "MINSIZEREL",
            "-Os -DNDEBUG");

    /** With these, programs would pass without having been tested in the way that was asked for. */
    private static final Map<String, String> REFUSED = new TreeMap<>(Map.of(
            "TEST_SUITE_PROFILE_GENERATE", "--pgo trains and builds again in one run",
            "TEST_SUITE_PROFILE_USE", "--pgo trains and builds again in one run",
            "TEST_SUITE_SAMPLE_PROFILE_USE", "give -fprofile-sample-use=FILE in --cflags",
            "TEST_SUITE_REMOTE_HOST", "programs run on this machine, or through --run-under"));

    private final CMakeVariables variables;

    /**
     * @param definitions each as {@code NAME=VALUE} or {@code NAME:TYPE=VALUE}
     * @param scripts as for {@code cmake -C}
     */
    public CMakeCache(List<String> definitions, List<Path> scripts, RunlineInvocation invocation) {
        var given = new HashMap<String, String>();
        for (String definition : definitions) {
            Matcher parts = DEFINITION.matcher(definition);
            if (!parts.matches()) {
                throw new BadInputException("-D needs a CMake variable as NAME=VALUE, not '" + definition
                        + "'; for a macro, use --cflags=-D" + definition);
            }
            given.put(parts.group(1), parts.group(2));
        }
        variables = new CMakeVariables(given);
        scripts.forEach(script -> load(script, invocation.environment()));
        ifTrue("CMAKE_TOOLCHAIN_FILE")
                .ifPresent(file -> load(invocation.resolve(Path.of(file)), invocation.environment()));
        REFUSED.forEach((name, cure) -> ifTrue(name).ifPresent(unused -> {
            throw new BadInputException("runline cannot honour " + name + "; " + cure);
        }));
        requireKnownBuildType();
    }

    /** A misspelt type has no flags, so that programs would be timed without optimization. */
    private void requireKnownBuildType() {
        String type = buildType();
        if (!BUILD_TYPES.containsKey(type)
                && !type.equals("NONE")
                && variables.all().keySet().stream().noneMatch(name -> name.endsWith("_FLAGS_" + type))) {
            throw new BadInputException(
                    "CMAKE_BUILD_TYPE: '" + ifTrue("CMAKE_BUILD_TYPE").orElseThrow()
                            + "' has no flags; use Release, Debug, RelWithDebInfo, MinSizeRel or None, or set CMAKE_C_FLAGS_"
                            + type);
        }
    }

    private void load(Path script, Environment environment) {
        var scope = new Scope(environment, variables);
        // There is no binary folder yet, and no file lies below the script itself.
        var directory = new Directory(script.resolveSibling(""), script);
        try {
            new Evaluator(directory.path, new NoCompiler(environment, Target.HOST)).include(script, scope, directory);
        } catch (NotUnderstoodException e) {
            directory.distrust(e.reason());
        }
        if (directory.problem().isPresent()) {
            throw new BadInputException(directory.problem().get());
        } else if (!directory.flags.isEmpty() || !directory.linkFlags.isEmpty()) {
            throw BadInputException.in(
                    script, "runline takes only variables from this file; put flags in CMAKE_C_FLAGS and the like");
        }
        variables.putAll(scope.all(), script);
    }

    /** These files are read before there is a compiler. */
    private record NoCompiler(Environment environment, Target target) implements Probe {
        @Override
        public boolean builds(String source, Language language, List<String> flags) {
            throw new NotUnderstoodException("a cache file cannot try the compiler");
        }

        @Override
        public Optional<Path> find(String tool) {
            return environment.which(tool, Path.of("/"));
        }
    }

    public CMakeVariables variables() {
        return variables;
    }

    /** The command of the compiler for {@code C} or {@code CXX}; empty if none is named. */
    public List<String> compiler(String language) {
        return Scope.split(variables.get("CMAKE_" + language + "_COMPILER").orElse(""));
    }

    /** The flags for {@code C} or {@code CXX}, in CMake's order. */
    public List<String> flags(String language) {
        String name = "CMAKE_" + language + "_FLAGS";
        String typed = name + "_" + buildType();
        // A build type has its own level, even if that is none, in place of the methods' -O2.
        boolean hasType =
                ifTrue("CMAKE_BUILD_TYPE").isPresent() || variables.get(typed).isPresent();
        List<String> flags = BuildStep.words(
                ifTrue("CMAKE_" + language + "_COMPILER_TARGET").stream()
                        .map(triple -> "--target=" + triple)
                        .toList(),
                ifTrue("CMAKE_SYSROOT").stream()
                        .map(folder -> "--sysroot=" + folder)
                        .toList(),
                words(variables.get(name).isPresent() ? name : name + "_INIT", ""),
                words("TEST_SUITE_ARCH_FLAGS", ""),
                words("TEST_SUITE_DIAGNOSE_FLAGS", ""),
                words("TEST_SUITE_EXTRA_" + language + "_FLAGS", ""),
                hasType ? words(typed, BUILD_TYPES.getOrDefault(buildType(), "")) : List.of());
        return hasType && CompilerFlags.first(flags, "-O.*").isEmpty() ? BuildStep.words("-O0", flags) : flags;
    }

    public List<String> linkFlags() {
        String name = "CMAKE_EXE_LINKER_FLAGS";
        return BuildStep.words(
                words(variables.get(name).isPresent() ? name : name + "_INIT", ""),
                words("TEST_SUITE_DIAGNOSE_LINKER_FLAGS", ""),
                ifTrue("TESTSUITE_USE_LINKER").stream()
                        .map(linker -> "-fuse-ld=" + linker)
                        .toList(),
                words("TEST_SUITE_EXTRA_EXE_LINKER_FLAGS", ""),
                words(name + "_" + buildType(), ""));
    }

    public List<String> under() {
        return words("TEST_SUITE_RUN_UNDER", "");
    }

    public BuildOptions.Lto lto() {
        return ifTrue("CMAKE_INTERPROCEDURAL_OPTIMIZATION").isEmpty()
                ? BuildOptions.Lto.OFF
                : ifTrue("TEST_SUITE_THIN_LTO").isPresent() ? BuildOptions.Lto.THIN : BuildOptions.Lto.FULL;
    }

    public boolean collectsStats() {
        return ifTrue("TEST_SUITE_COLLECT_STATS").isPresent();
    }

    public boolean runsNothing() {
        return variables.get("TEST_SUITE_RUN_BENCHMARKS").filter(Scope::isFalse).isPresent();
    }

    public Optional<Size> size() {
        return Stream.of(Size.values())
                .filter(size -> size.macro().flatMap(this::ifTrue).isPresent())
                .findFirst();
    }

    private String buildType() {
        return ifTrue("CMAKE_BUILD_TYPE").orElse("Release").toUpperCase(Locale.ROOT);
    }

    private Optional<String> ifTrue(String name) {
        return variables.get(name).filter(value -> !Scope.isFalse(value));
    }

    private List<String> words(String name, String usual) {
        String text = variables.get(name).orElse(usual);
        return ShellParser.words(text).orElseThrow(() -> new BadInputException(name + " has an open quote: " + text));
    }
}
