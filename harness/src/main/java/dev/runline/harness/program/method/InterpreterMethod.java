package dev.runline.harness.program.method;

import dev.runline.harness.program.build.Failure;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import dev.runline.harness.program.build.Step;
/** The front end's bitcode in LLVM's interpreter. */
public record InterpreterMethod(List<String> flags) implements Method {
    @Override
    public String name() {
        return INTERPRETER;
    }

    @Override
    public Product build(Compilation compilation) throws IOException, Failure {
        Compilation.Stage module = compilation.linked();
        List<String> words = Step.words("lli", "-jit-kind=mcjit", "-force-interpreter", flags, module.file(),
                compilation.program().input().arguments());
        return new Product(words, Product.Start.HOSTED, module.file(), Map.of(Product.COMPILE_TIME, module.seconds()));
    }
}
