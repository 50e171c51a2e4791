package dev.runline.compiler.ir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Toolchain;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The parts of the API that a front end with a collector needs. */
class FrontEndApiTest {
    private final Module module = Module.parse("""
            declare i32 @printf(ptr, ...)
            define i64 @f(ptr %p, { i64, ptr } %pair) {
              %n = load i64, ptr %p
              %m = call i64 %p(i64 %n, ptr %p)
              call i32 (ptr, ...) @printf(ptr %p)
              ret i64 %m
            }""");
    private final Function function = module.function("f").orElseThrow();
    private final Value pointer = function.arguments().get(0);
    private final Value pair = function.arguments().get(1);
    private final List<Instruction> body = function.blocks().get(0).instructions();
    private final LoadInst load = (LoadInst) body.get(0);
    private final CallSite call = (CallSite) body.get(1);
    private final Builder builder = Builder.before(body.get(3));

    @BeforeAll
    static void findLlvm() {
        System.setProperty(Toolchain.CACHE_PROPERTY, Processes.CACHE.toString());
    }

    @AfterEach
    void close() {
        module.close();
    }

    @Test
    void buildsWhatItIsAsked() {
        function.setGc("statepoint-example");
        function.addKeyword("nounwind");
        function.addResultKeyword("zeroext");
        function.addParameterKeyword(0, "nocapture");
        AccessHints.setAliasClass(load, "length");
        AccessHints.setRange(load, 0, 10);
        Value second = builder.extract(pair, 1);
        second.setName("second");
        builder.copy(load, List.of(builder.elementInBounds(load.type(), second, load)));
        AccessHints.setNotCaptured(builder.call(call.functionType(), second, List.of(load, pointer)), 1);
        Value result = Statepoint.replace(call, List.of(pointer));

        CallSite statepoint = (CallSite) ((CallSite) result).operand(0);
        assertThat(Statepoint.recorded(statepoint)).containsExactly(pointer);
        assertThat(Statepoint.target(statepoint)).isEqualTo(pointer);
        assertThat(function.gc()).isEqualTo("statepoint-example");
        assertThat(module.problems()).isEmpty();
        assertThat(module.toString())
                .containsSubsequence(
                        "nounwind",
                        "define zeroext i64 @f(ptr nocapture %p",
                        "%m = call i64 @llvm.experimental.gc.result",
                        "%second = extractvalue { i64, ptr } %pair, 1",
                        "getelementptr inbounds i64, ptr %second, i64 %n",
                        "= load i64, ptr %",
                        "call i64 %second(i64 %n, ptr nocapture %p)",
                        "!\"length\"",
                        "!{i64 0, i64 10}");
    }

    @Test
    void misuseLeavesTheModuleAsItWas() {
        String before = module.toString();
        List<ThrowingCallable> misuses = List.of(
                () -> function.addKeyword("no-such"),
                () -> function.addParameterKeyword(0, "byval"),
                () -> function.addResultKeyword("range"),
                () -> builder.extract(pair, 2),
                () -> builder.extract(pointer, 0),
                () -> builder.copy(load, List.of()),
                () -> builder.copy(load, List.of(pair)),
                () -> builder.call(call.functionType(), function, List.of(load, pointer)),
                () -> builder.call(call.functionType(), load, List.of(load, pointer)),
                () -> AccessHints.setRange(load, 1, 1),
                () -> AccessHints.setNotCaptured(call, 0),
                () -> Statepoint.replace((CallSite) body.get(2), List.of()));
        misuses.forEach(misuse -> assertThatIllegalArgumentException().isThrownBy(misuse));
        assertThat(module).hasToString(before);
    }
}
