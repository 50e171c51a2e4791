package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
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
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {
        Program program = compilation.program();
        Compilers gcc = compilation.tools().system();

        List<BuildStep> steps = compilation.compileEach(
                NATIVE,
                ".o",
                source -> BuildStep.words(
                        gcc.of(source.is(Language.CXX)), "-O2", LlvmFlags.without(source.flags()), gcc.flags()));
        Path executable = compilation.executable(NATIVE);
        double seconds = compilation.builder().make(steps)
                + compilation.link(steps.stream().map(BuildStep::output).toList(), gcc.flags(), executable);
        return BuiltProgram.executable(executable, under, program, Map.of(BuiltProgram.COMPILE_TIME, seconds));
    }
}
