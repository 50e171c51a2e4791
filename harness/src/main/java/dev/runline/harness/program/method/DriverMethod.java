package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.CompilerFigures;
import dev.runline.harness.program.build.CompilerQueries;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.BuildOptions;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Target;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A compiler's own driver, which compiles each source and links them, as in CMake's build. {@code native} is one.
 *
 * @param cc a command; empty if the method has none for that language, and likewise {@code cxx}
 * @param flags given after the program's own, and to the link
 * @param lenient whether it goes without the user's flags that it does not know, since they are meant for another compiler
 */
public record DriverMethod(
        String name,
        List<String> cc,
        List<String> cxx,
        List<String> flags,
        List<String> under,
        BuildOptions.Mode mode,
        boolean lenient)
        implements Method {
    private static final String MAIN = "int main(void) { return 0; }\n";

    /** The command for a language, with the flags that every program gets. */
    public List<String> command(boolean isCxx, Toolset tools) {
        return BuildStep.words(
                isCxx && !cxx.isEmpty() ? cxx : any(),
                sifted(tools.options().flags().of(isCxx).around(List.of()), tools),
                flags);
    }

    @Override
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {
        Program.Build build = compilation.translated();
        for (Program.Source source : build.sources()) {
            boolean isCxx = source.is(Language.CXX);
            if ((isCxx ? cxx : cc).isEmpty()) {
                throw new MethodFailure(
                        Verdict.UNSUPPORTED,
                        isCxx
                                ? "it has no C++ compiler; name one with --cxx, or 'cxx' in its table"
                                : "it has no C compiler; name one with --cc, or 'cc' in its table");
            }
        }
        Path executable = compilation.executable(name);
        List<String> profile = List.of();
        if (mode.pgo()) {
            var training = new ProfileTraining(compilation, name, any(), isClang(compilation.tools()));
            make(compilation, training.instrumenting(), executable);
            profile = training.train(BuiltProgram.executable(executable, under, compilation.program(), Map.of()));
            compilation.builder().figures().take();
        }
        return BuiltProgram.executable(
                executable, under, compilation.program(), make(compilation, profile, executable));
    }

    @Override
    public Optional<String> refusal(Toolset tools) {
        return mode.lto() == BuildOptions.Lto.THIN && !isClang(tools) ? Optional.of("--thin-lto") : Optional.empty();
    }

    private Map<String, Double> make(Compilation compilation, List<String> profile, Path executable)
            throws IOException, MethodFailure {
        Toolset tools = compilation.tools();
        Program.Build build = compilation.translated();
        List<String> own = BuildStep.words(
                switch (mode.lto()) {
                    case OFF -> List.of();
                    case FULL -> "-flto";
                    case THIN -> "-flto=thin";
                },
                profile,
                flags);
        List<BuildStep> steps = compilation
                .compileEach(
                        name,
                        ".o",
                        source -> BuildStep.words(
                                source.is(Language.CXX) ? cxx : cc, "-O2", sifted(source.flags(), tools), own))
                .stream()
                .map(step ->
                        new BuildStep(BuildStep.words(step.words(), counting(step.output(), tools)), step.output()))
                .toList();
        // The instrumented build must not stand in for one that writes nothing.
        Files.deleteIfExists(executable);
        for (BuildStep step : steps) {
            Files.deleteIfExists(step.output());
        }
        double compiling = compilation.builder().make(steps);
        List<String> linkFlags = BuildStep.words(
                // With LTO the link generates the code, at the level that it is given.
                mode.lto() == BuildOptions.Lto.OFF ? List.of() : List.of("-O2"),
                sifted(build.driverFlags(), tools),
                own,
                sifted(build.linkFlags(), tools));
        double linking = compilation.transform(
                BuildStep.words(
                        build.has(Language.CXX) ? cxx : cc,
                        steps.stream().map(BuildStep::output).toList(),
                        linkFlags,
                        "-lm",
                        forLto(linkFlags, tools)),
                executable);
        return name.equals(NATIVE)
                ? Map.of(BuiltProgram.COMPILE_TIME, compiling + linking)
                : Map.of(BuiltProgram.COMPILE_TIME, compiling + linking, "link_time", linking);
    }

    /** The flags that make the compiler write its counters beside the object. */
    private List<String> counting(Path object, Toolset tools) {
        if (!mode.stats()) {
            return List.of();
        }
        return isClang(tools)
                ? List.of("-Xclang", "-stats-file=" + object + CompilerFigures.LLVM_SUFFIX)
                : target(tools).compiler().isEmpty()
                        ? List.of()
                        : List.of("-fdump-statistics-stats=" + object + CompilerFigures.GCC_SUFFIX);
    }

    /** The system's linker reads clang's bitcode only through a plug-in, which not every clang comes with. */
    private List<String> forLto(List<String> link, Toolset tools) {
        if (CompilerFlags.first(link, "-flto(=.*)?").isEmpty() || !isClang(tools)) {
            return List.of();
        }
        boolean settled = CompilerFlags.first(link, "-fuse-ld=.*|--ld-path=.*").isPresent()
                || tools.queries()
                        .builds(CompilerQueries.portable(command(false, tools)), MAIN, cc.isEmpty(), List.of("-flto"));
        return BuildStep.words(settled ? List.of() : "-fuse-ld=lld", mode.stats() ? "-save-stats=obj" : List.of());
    }

    private List<String> sifted(List<String> given, Toolset tools) {
        if (!name.equals(NATIVE)) {
            return given;
        }
        BuildOptions.Flags users = tools.options().flags();
        List<List<String>> unknown =
                lenient ? tools.queries().rejected(cc, BuildStep.words(users.compile(), users.link())) : List.of();
        return CompilerFlags.without(CompilerFlags.without(given, unknown::contains), "-mllvm");
    }

    private boolean isClang(Toolset tools) {
        return target(tools).isClang();
    }

    private Target target(Toolset tools) {
        return tools.queries().target(any());
    }

    private List<String> any() {
        return cc.isEmpty() ? cxx : cc;
    }
}
