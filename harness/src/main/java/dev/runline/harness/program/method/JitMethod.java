package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The optimized bitcode in lli, which compiles all of it with ORC and then runs it. */
public record JitMethod(List<String> flags) implements Method {
    @Override
    public String name() {
        return JIT;
    }

    @Override
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {
        Program program = compilation.program();

        Path optimized = compilation.optimized().file();
        Path joined = compilation.file(JIT, "joined.bc");
        Path module = compilation.file(JIT, "program.bc");
        compilation.transform(
                BuildStep.words("llvm-link", "-internalize", optimized, JitStart.compile(compilation)), joined);
        // lli runs destructors only when main returns to it. As atexit handlers they also run on exit().
        compilation.transform(BuildStep.words("opt", "-passes=lower-global-dtors", joined), module);
        List<String> words = BuildStep.words(
                "lli",
                compilation.llvmFlags().forCodeGenerator(flags),
                "-entry-function=" + JitStart.ENTRY,
                JitLibraries.flags(compilation),
                module,
                program.input().arguments());
        return new BuiltProgram(words, BuiltProgram.Start.JIT, optimized, compilation.bitcodeMetrics(0));
    }

    @Override
    public Optional<String> refusal(Toolset tools) {
        return LlvmFlags.refusalInLli(tools);
    }
}
