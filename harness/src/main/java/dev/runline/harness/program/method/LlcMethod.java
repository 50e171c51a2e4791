package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.Step;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.run.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The optimized bitcode through llc and the system's linker. */
public record LlcMethod(String name, List<String> flags, List<String> under) implements Method {
    @Override
    public Product build(Compilation compilation) throws IOException, MethodFailure {
        if (compilation.program().build().has(Language.KALEIDOSCOPE) && name.equals(LLC)) {
            return Kaleidoscope.compile(compilation, name, under);
        } else if (compilation.program().build().has(Language.KALEIDOSCOPE)) {
            throw new MethodFailure(Verdict.UNSUPPORTED, "kal takes no flags for llc");
        }
        Path object = compilation.file(name, "program.o");
        double generating = compilation.transform(
                Step.words(
                        "llc",
                        "-filetype=obj",
                        "-relocation-model=pic",
                        compilation.llvmFlags().forCodeGenerator(flags),
                        compilation.optimized().file()),
                object);
        Path executable = compilation.executable(name);
        double linking = compilation.link(List.of(object), List.of(), executable);
        Map<String, Double> metrics = compilation.bitcodeMetrics(generating + linking);
        metrics.put(Product.CODEGEN_TIME, generating);
        return Product.executable(executable, under, compilation.program(), metrics);
    }
}
