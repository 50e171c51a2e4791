package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.Step;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.run.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The system's compiler, whose result is taken as right. */
public record NativeMethod(List<String> under) implements Method {
    @Override
    public String name() {
        return NATIVE;
    }

    @Override
    public Product build(Compilation compilation) throws IOException, MethodFailure {
        Program program = compilation.program();
        Compilers gcc = compilation.tools().system();
        if (program.build().has(Language.LLVM) || program.build().has(Language.KALEIDOSCOPE)) {
            throw new MethodFailure(Verdict.UNSUPPORTED, gcc.cc() + " does not compile this language");
        }
        List<Step> steps = compilation.compileEach(
                NATIVE,
                ".o",
                source -> Step.words(
                        gcc.of(source.is(Language.CXX)), "-O2", LlvmFlags.without(source.flags()), gcc.flags()));
        Path executable = compilation.executable(NATIVE);
        double seconds = compilation.workshop().make(steps)
                + compilation.link(steps.stream().map(Step::output).toList(), gcc.flags(), executable);
        return Product.executable(executable, under, program, Map.of(Product.COMPILE_TIME, seconds));
    }
}
