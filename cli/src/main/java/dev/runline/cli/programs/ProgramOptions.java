package dev.runline.cli.programs;

import dev.runline.cli.options.Variables;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.cmake.CMakeCache;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.program.settings.ProgramChoices;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how programs are built and run. */
public final class ProgramOptions {
    @Option(
            names = "--methods",
            paramLabel = "A,B",
            split = ",",
            description =
                    "Among native, llc, jit, cbe, interpreter, llc-beta and the suite's own (default: the first three and the suite's).")
    public @Nullable List<String> methods;

    @Option(names = "--add-methods", paramLabel = "A,B", split = ",", description = "Run these methods too.")
    public List<String> added = new ArrayList<>();

    @Option(names = "--skip-methods", paramLabel = "A,B", split = ",", description = "Leave these methods out.")
    public List<String> skipped = new ArrayList<>();

    @Option(
            names = "--size",
            paramLabel = "SIZE",
            description = "The problem size: small, normal (the default) or large.")
    public String size = Size.NORMAL.word();

    @Option(
            names = "--samples",
            paramLabel = "N",
            description = "Time N runs of each method, in turns, while nothing else is built or run.")
    public @Nullable Integer samples;

    @Option(names = "--bless", description = "Write each program's reference output from its native run.")
    boolean bless;

    @Option(
            names = "--external",
            paramLabel = "NAME=DIR",
            description = "Where the sources of an external program are.")
    public List<String> externals = new ArrayList<>();

    @Option(names = "--no-externals", description = "Skip the external programs.")
    public boolean noExternals;

    @Option(
            names = "--cflags",
            paramLabel = "FLAGS",
            parameterConsumer = FlagsValue.class,
            description = "More flags for every C and C++ compiler, and for the link.")
    public List<String> flags = new ArrayList<>();

    @Mixin
    public CompilerOptions compiler = new CompilerOptions();

    @Option(
            names = "--llc-beta-flags",
            parameterConsumer = FlagsValue.class,
            paramLabel = "FLAGS",
            description = "Also run llc-beta, with these trial flags for llc.")
    public List<String> llcBetaFlags = new ArrayList<>();

    @Option(names = "--f2c", paramLabel = "PATH", description = "The f2c executable or its prefix (default: on PATH).")
    @Nullable
    Path f2c;

    /** {@code runsNothing} is for a report that needs only bitcode. */
    public ProgramChoices choices(boolean runsNothing, RunlineInvocation invocation) {
        if (methods != null && methods.stream().allMatch(String::isBlank)) {
            throw new BadInputException("--methods needs at least one method, such as llc");
        }
        Optional<List<String>> chosen = Optional.ofNullable(methods)
                .map(names -> names.stream().map(String::strip).toList())
                .or(() -> bless
                        ? Optional.of(List.of(Method.NATIVE))
                        : runsNothing ? Optional.of(List.of()) : Optional.empty());
        CMakeCache cache = compiler.cache(invocation);
        BuildOptions options = compiler.options(words("--cflags", flags), cache, invocation);
        if (bless && options.compileOnly()) {
            throw new BadInputException("--bless needs the programs to run, and --compile-only runs none");
        } else if (bless && options.namesCompiler()) {
            throw new BadInputException(
                    "--bless writes what native prints, and not --cc's output; to use that compiler, make it 'cc' of [methods.native]");
        }
        Size named = choice("--size", size, Size.values());
        Size cached = cache.size().orElse(named);
        if (named != Size.NORMAL && named != cached) {
            throw new BadInputException(
                    "--size " + size + " contradicts " + cached.macro().orElseThrow());
        }
        var tools = new ProgramChoices.Tools(
                options,
                llcBetaFlags.isEmpty() ? Optional.empty() : Optional.of(words("--llc-beta-flags", llcBetaFlags)),
                Optional.ofNullable(f2c).map(invocation::resolve));
        return new ProgramChoices(
                chosen,
                added.stream().map(String::strip).toList(),
                skipped.stream().map(String::strip).toList(),
                cached,
                samples == null ? OptionalInt.empty() : OptionalInt.of(Variables.positive("--samples", samples)),
                bless,
                noExternals ? Optional.empty() : Optional.of(externalFolders(invocation)),
                tools);
    }

    static <E extends Enum<E>> E choice(String flag, String word, E[] values) {
        List<String> words = Stream.of(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        if (!words.contains(word)) {
            throw new BadInputException(flag + ": unknown value '" + word + "'" + Spelling.suggest(word, words));
        }
        return values[words.indexOf(word)];
    }

    private Map<String, Path> externalFolders(RunlineInvocation invocation) {
        var folders = new HashMap<String, Path>();
        for (String external : externals) {
            String[] parts = external.split("=", 2);
            if (parts.length < 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
                throw new BadInputException("--external needs NAME=DIR, not '" + external + "'");
            }
            folders.put(parts[0], invocation.resolve(Path.of(parts[1])));
        }
        return folders;
    }

    static List<String> words(String flag, List<String> texts) {
        return texts.stream()
                .flatMap(
                        text -> ShellParser.words(text)
                                .orElseThrow(() -> new BadInputException(flag + " has an open quote: " + text))
                                .stream())
                .toList();
    }
}
