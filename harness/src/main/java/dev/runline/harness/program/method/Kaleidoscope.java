package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Programs for {@code kal}, which is its own front end, JIT and compiler driver. */
record Kaleidoscope() implements SourceLanguage {
    @Override
    public BuiltProgram build(Method method, Compilation compilation) throws IOException, MethodFailure {
        if (method instanceof DriverMethod driver) {
            throw SourceLanguage.notCompiledBy(driver);
        } else if (method instanceof CbeMethod) {
            throw new MethodFailure(Verdict.UNSUPPORTED, "only kal links a Kaleidoscope program with its library");
        } else if (method instanceof JitMethod) {
            return new BuiltProgram(
                    BuildStep.words("kal", source(compilation)),
                    BuiltProgram.Start.HOSTED,
                    source(compilation),
                    Map.of());
        } else if (!(method instanceof LlcMethod llc)) {
            return method.build(compilation);
        } else if (!llc.name().equals(Method.LLC)) {
            throw new MethodFailure(Verdict.UNSUPPORTED, "kal takes no flags for llc");
        } else {
            Path executable = compilation.executable(llc.name());
            double seconds = compilation.transform(BuildStep.words("kal", "-O2", source(compilation)), executable);
            return BuiltProgram.executable(
                    executable, llc.under(), compilation.program(), Map.of(BuiltProgram.COMPILE_TIME, seconds));
        }
    }

    @Override
    public Compilation.Stage bitcode(Compilation compilation) throws IOException, MethodFailure {
        Path text = compilation.file("bitcode", "linked.ll");
        Path module = text.resolveSibling("linked.bc");
        return new Compilation.Stage(
                module,
                compilation.transform(BuildStep.words("kal", "-S", source(compilation)), text)
                        + compilation.transform(BuildStep.words("llvm-as", text), module));
    }

    @Override
    public boolean startsInLibrary(Compilation compilation) {
        return true;
    }

    private static Path source(Compilation compilation) throws MethodFailure {
        List<Program.Source> sources = compilation.program().build().sources();
        if (sources.size() != 1) {
            throw new MethodFailure(Verdict.UNSUPPORTED, "a Kaleidoscope program is one source file");
        }
        return sources.get(0).file();
    }
}
