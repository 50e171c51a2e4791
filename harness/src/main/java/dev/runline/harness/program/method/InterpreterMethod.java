package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The front end's bitcode in LLVM's interpreter, which has no code for much of what the optimizer makes. */
public record InterpreterMethod(List<String> flags) implements Method {
    @Override
    public String name() {
        return INTERPRETER;
    }

    @Override
    public BuiltProgram build(Compilation compilation) throws IOException, MethodFailure {
        Program program = compilation.program();
        if (compilation.language().startsInLibrary(compilation)) {
            throw new MethodFailure(
                    Verdict.UNSUPPORTED, "the interpreter cannot be started by this language's run-time library");
        }
        Compilation.Stage linked = compilation.linked();
        Path text = compilation.file(INTERPRETER, "linked.ll");
        compilation.transform(BuildStep.words("llvm-dis", linked.file()), text);
        var calls = new ExternalCalls(TextFile.lines(TextFile.read(text)));
        Path module = Files.write(compilation.file(INTERPRETER, "program.ll"), Utf8.encode(calls.program()));
        Path bridges = Files.write(compilation.file(INTERPRETER, "bridges.ll"), Utf8.encode(calls.bridges()));
        Path object = compilation.file(INTERPRETER, "bridges.o");
        compilation.transform(BuildStep.words("llc", "-filetype=obj", "-relocation-model=pic", bridges), object);
        Path library = compilation.file(INTERPRETER, "bridges.so");
        compilation.link(List.of(object), List.of("-shared", "-Wl,--no-as-needed", "-Wl,--no-undefined"), library);
        List<String> words = BuildStep.words(
                "lli",
                "-jit-kind=mcjit",
                "-force-interpreter",
                "-load=" + library,
                "-fake-argv0=./" + program.name(),
                flags,
                module,
                program.input().arguments());
        return new BuiltProgram(
                words, BuiltProgram.Start.HOSTED, linked.file(), Map.of(BuiltProgram.COMPILE_TIME, linked.seconds()));
    }

    @Override
    public Optional<String> refusal(Toolset tools) {
        return LlvmFlags.refusalInLli(tools);
    }
}
