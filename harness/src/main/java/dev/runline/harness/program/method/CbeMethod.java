package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The optimized bitcode through our C back end and a C compiler, which leaves LLVM's code generator out. */
public record CbeMethod(String cc, List<String> flags, List<String> under) implements Method {
    /** The back end's status for IR that it cannot translate. */
    private static final int REFUSED = 3;

    @Override
    public String name() {
        return CBE;
    }

    @Override
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {
        Path source = compilation.file(CBE, "program.c");
        Path object = compilation.file(CBE, "program.o");
        double generating = translate(compilation, source)
                + compilation.transform(BuildStep.words(cc, "-O2", flags, "-c", source), object);
        Path executable = compilation.executable(CBE);
        double linking = compilation.link(List.of(object), flags, executable);
        Map<String, Double> metrics = compilation.bitcodeMetrics(generating + linking);
        metrics.put(BuiltProgram.CODEGEN_TIME, generating);
        return BuiltProgram.executable(executable, under, compilation.program(), metrics);
    }

    @Override
    public Optional<String> refusal(Toolset tools) {
        return LlvmFlags.refusal(tools);
    }

    private static double translate(Compilation compilation, Path source) throws IOException, MethodFailure {
        var step = new BuildStep(BuildStep.words(CBE, compilation.optimized().file(), "-o", source), source);
        BuildRunner builder = compilation.builder().withEmbeddedTools();
        try {
            return builder.make(step);
        } catch (MethodFailure failure) {
            throw failure.hasStatus(REFUSED)
                    ? new MethodFailure(Verdict.UNSUPPORTED, failure.reason().replaceFirst(".*optimized\\.bc: ", ""))
                    : failure;
        }
    }
}
