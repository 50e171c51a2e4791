package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.Step;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.run.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Programs for {@code kal}, which is its own front end, JIT and compiler driver. */
final class Kaleidoscope {
    private Kaleidoscope() {}

    static Product compile(Compilation compilation, String method, List<String> under)
            throws IOException, MethodFailure {
        Path executable = compilation.executable(method);
        double seconds = compilation.transform(Step.words("kal", "-O2", source(compilation)), executable);
        return Product.executable(executable, under, compilation.program(), Map.of(Product.COMPILE_TIME, seconds));
    }

    static Product jit(Compilation compilation) throws MethodFailure {
        Path source = source(compilation);
        return new Product(Step.words("kal", source), Product.Start.HOSTED, source, Map.of());
    }

    static double emitBitcode(Compilation compilation, Path module) throws IOException, MethodFailure {
        Path text = module.resolveSibling("linked.ll");
        return compilation.transform(Step.words("kal", "-S", source(compilation)), text)
                + compilation.transform(Step.words("llvm-as", text), module);
    }

    private static Path source(Compilation compilation) throws MethodFailure {
        List<Program.Source> sources = compilation.program().build().sources();
        if (sources.size() != 1) {
            throw new MethodFailure(Verdict.UNSUPPORTED, "a Kaleidoscope program is one source file");
        }
        return sources.get(0).file();
    }
}
