package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The optimized bitcode through llc and the system's linker. */
public record LlcMethod(String name, List<String> flags, List<String> under) implements Method {
    @Override
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {

        Path object = compilation.file(name, "program.o");
        double generating = compilation.transform(
                BuildStep.words(
                        "llc",
                        "-filetype=obj",
                        "-relocation-model=pic",
                        compilation.llvmFlags().forLlc(flags),
                        compilation.optimized().file()),
                object);
        Path executable = compilation.executable(name);
        double linking = compilation.link(List.of(object), List.of(), executable);
        Map<String, Double> metrics = compilation.bitcodeMetrics(generating + linking);
        metrics.put(BuiltProgram.CODEGEN_TIME, generating);
        return BuiltProgram.executable(executable, under, compilation.program(), metrics);
    }

    @Override
    public Optional<String> refusal(Toolset tools) {
        return LlvmFlags.refusal(tools);
    }
}
