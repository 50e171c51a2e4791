package dev.runline.cli.programs;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.cmake.CMakeCache;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.support.text.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the compiler and say how it builds. Each has its CMake variable too, over which it wins. */
public final class CompilerOptions {
    @Option(
            names = "--cc",
            paramLabel = "COMPILER",
            description = "Test this C compiler, as the method cc, in place of the usual methods.")
    public @Nullable String cc;

    @Option(
            names = "--cxx",
            paramLabel = "COMPILER",
            description = "Its C++ compiler (default: g++ for gcc, clang++ for clang).")
    public @Nullable String cxx;

    @Option(
            names = "--cxxflags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "More flags for C++ alone.")
    public List<String> cxxFlags = new ArrayList<>();

    @Option(
            names = "--ldflags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "More flags for the link.")
    public List<String> linkFlags = new ArrayList<>();

    @Option(
            names = "--run-under",
            paramLabel = "COMMAND",
            description = "Start each program through this command, such as qemu-aarch64.")
    public @Nullable String under;

    @Option(names = "--lto", description = "Build with link-time optimization.")
    public boolean lto;

    @Option(names = "--thin-lto", description = "Build with clang's ThinLTO.")
    public boolean thinLto;

    @Option(names = "--pgo", description = "Build, train on the program's own input, and build again with the profile.")
    public boolean pgo;

    @Option(names = "--stats", description = "Record the compiler's counters as metrics.")
    public boolean stats;

    @Option(names = "--compile-only", description = "Build and run nothing; --samples then repeats the builds.")
    public boolean compileOnly;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings in the form of runline.toml, or a CMake cache file (*.cmake).")
    public List<Path> configs = new ArrayList<>();

    @Option(names = "-D", paramLabel = "NAME=VALUE", description = "Set a variable of llvm-test-suite's CMake files.")
    public List<String> definitions = new ArrayList<>();

    CMakeCache cache(RunlineInvocation invocation) {
        return new CMakeCache(definitions, configs(true, invocation), invocation);
    }

    /** {@code flags} are for both languages. */
    BuildOptions options(List<String> flags, CMakeCache cache, RunlineInvocation invocation) {
        List<String> cxxAfter =
                BuildStep.words(CompilerFlags.forLanguage(flags, true), ProgramOptions.words("--cxxflags", cxxFlags));
        var all = new BuildOptions.Flags(
                around(cache.flags("C"), CompilerFlags.forLanguage(flags, false)),
                around(cache.flags("CXX"), cxxAfter),
                BuildStep.words(cache.linkFlags(), ProgramOptions.words("--ldflags", linkFlags)));
        BuildOptions.Lto cached = cache.lto();
        var mode = new BuildOptions.Mode(
                thinLto ? BuildOptions.Lto.THIN : lto ? BuildOptions.Lto.FULL : cached,
                pgo,
                cache.collectsStats() || stats);
        return new BuildOptions(
                command("--cc", cc, cache.compiler("C"), invocation),
                command("--cxx", cxx, cache.compiler("CXX"), invocation),
                all,
                mode,
                command("--run-under", under, cache.under(), invocation),
                cache.runsNothing() || compileOnly,
                cache.variables(),
                configs(false, invocation));
    }

    private static BuildOptions.Around around(List<String> before, List<String> after) {
        return new BuildOptions.Around(
                CompilerFlags.savingBesideObjects(before), CompilerFlags.savingBesideObjects(after));
    }

    private List<Path> configs(boolean cmake, RunlineInvocation invocation) {
        return configs.stream()
                .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".cmake") == cmake)
                .map(invocation::resolve)
                .toList();
    }

    /** A file's name, even with spaces in it, or else the words of a command. */
    private static List<String> command(
            String flag, @Nullable String text, List<String> cached, RunlineInvocation invocation) {
        if (text != null && text.isBlank()) {
            throw new BadInputException(flag + " needs a command");
        }
        var words = new ArrayList<>(
                text == null
                        ? cached
                        : text.contains("/")
                                        && Files.isRegularFile(
                                                invocation.directory().resolve(text))
                                ? List.of(text)
                                : ProgramOptions.words(flag, List.of(text)));
        if (!words.isEmpty() && words.get(0).contains("/")) {
            words.set(0, invocation.resolve(Path.of(words.get(0))).toString());
        }
        return words;
    }
}
