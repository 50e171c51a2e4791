package dev.runline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.Jit;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.PassRunner;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.TargetMachine;
import dev.runline.compiler.toolchain.Toolchain;
import dev.runline.harness.support.files.Cache;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The embedded compiler on a module of twenty small loops. Each benchmark includes the parsing. */
public class CompilerBenchmark extends Defaults {
    private static final String FUNCTION = """
            define i32 @sum#(i32 %n) {
            entry:
              br label %loop
            loop:
              %i = phi i32 [ 0, %entry ], [ %next, %loop ]
              %total = phi i32 [ #, %entry ], [ %more, %loop ]
              %square = mul i32 %i, %i
              %more = add i32 %total, %square
              %next = add i32 %i, 1
              %again = icmp slt i32 %next, %n
              br i1 %again, label %loop, label %done
            done:
              ret i32 %more
            }
            """;
    private static final String MAIN = "define i32 @main() {\n  %sum = call i32 @sum0(i32 4)\n  ret i32 %sum\n}\n";
    private static final int SUM_OF_SQUARES = 14;

    private final Source source = new Source(
            "loops.ll",
            IntStream.range(0, 20)
                    .mapToObj(number -> FUNCTION.replace("#", Integer.toString(number)))
                    .collect(Collectors.joining("", "", MAIN))
                    .getBytes(UTF_8));
    private @Nullable TargetMachine machine;

    @Setup
    public void load() {
        System.setProperty(Toolchain.CACHE_PROPERTY, Cache.root().toString());
        Llvm.load();
        var settings = new TargetMachine.Settings("", "", "", 2, TargetMachine.RELOCATION_MODELS.indexOf("pic"), 0);
        machine = TargetMachine.create(TargetMachine.defaultTriple(), settings).orElseThrow();
    }

    @TearDown
    public void close() {
        requireNonNull(machine).close();
    }

    @Benchmark
    public void parse() throws LlvmException {
        try (var context = new IrContext()) {
            context.parse(source);
        }
    }

    @Benchmark
    public void optimize() throws LlvmException {
        try (var context = new IrContext()) {
            new PassRunner(machine, PassRunner.PLAIN).run(context.parse(source), "default<O2>");
        }
    }

    /** Code generation, linking by ORC and the call. */
    @Benchmark
    public void jit() throws LlvmException {
        try (var context = new IrContext()) {
            if (Jit.runMain(requireNonNull(machine).emitObject(context.parse(source))) != SUM_OF_SQUARES) {
                throw new IllegalStateException("the compiled code is wrong");
            }
        }
    }
}
