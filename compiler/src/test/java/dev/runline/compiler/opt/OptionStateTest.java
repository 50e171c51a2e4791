package dev.runline.compiler.opt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.compiler.llvm.GlobalOptions;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.OptionValues;
import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import dev.runline.compiler.tools.Worker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No option of one command reaches the next. */
class OptionStateTest {
    private static final String CALL = """
            define i32 @callee(i32 %x) {
              %a = mul i32 %x, %x
              %b = xor i32 %a, %x
              ret i32 %b
            }
            define i32 @caller(i32 %x) {
              %r = call i32 @callee(i32 %x)
              ret i32 %r
            }
            """;

    @TempDir
    Path folder;

    /** Prints all of LLVM's options before and after a command that sets each one that we reset. */
    static final class SetAndReset {
        public static void main(String[] arguments) {
            Llvm.load();
            Map<String, String> choices = Map.of(
                    "prefer-predicate-over-epilogue",
                    "predicate-dont-vectorize",
                    "cost-kind",
                    "latency",
                    "replexitval",
                    "never",
                    "scalable-vectorization",
                    "on",
                    "vector-library",
                    "SVML");
            for (String truth : List.of("true", "false")) {
                List<String> command = new ArrayList<>(List.of("-disable-output", "/dev/null"));
                for (String name : OptionTable.RESETTABLE_SWITCHES) {
                    assertThat(GlobalOptions.get().takesValue(name)).as(name).isFalse();
                    command.add("-" + name + "=" + truth);
                }
                for (String name : OptionTable.RESETTABLE_VALUED) {
                    assertThat(GlobalOptions.get().takesValue(name)).as(name).isTrue();
                    command.add("-" + name + "=" + choices.getOrDefault(name, "37"));
                }
                OptionValues.print();
                System.out.println("NEXT");
                assertThat(Opt.run(command)).isZero();
            }
            OptionValues.print();
        }
    }

    @Test
    void aResetRestoresEveryValue() {
        Outcome outcome = Processes.run(folder, "", Processes.java(SetAndReset.class.getName()));
        assertThat(outcome.err()).isEmpty();
        String[] listings = outcome.out().split("NEXT\n", -1);
        assertThat(listings[0]).contains("inline-threshold");
        assertThat(listings).hasSize(3).containsOnly(listings[0]);
    }

    @Test
    void aCommonOptionLastsForOneCommand() throws IOException {
        try (Worker worker = new Worker(folder)) {
            Outcome plain = worker.run(CALL, "opt -S -passes=inline");
            assertThat(plain.out()).doesNotContain("call i32");
            assertThat(worker.run(CALL, "opt -S -passes=inline -inline-threshold -1000")
                            .out())
                    .contains("call i32");
            assertThat(worker.run(CALL, "opt -inline-threshold=-1000 -unroll-count=x")
                            .status())
                    .isOne();
            assertThat(worker.run(CALL, "opt -S -passes=inline")).isEqualTo(plain);
            assertThat(worker.reusable()).isTrue();
        }
    }

    @Test
    void aKeyedOptionWorksTheSameEveryTime() throws IOException {
        try (Worker worker = new Worker(folder)) {
            String command = "opt -disable-output -passes=inline -pass-remarks inline";
            Outcome first = worker.run(CALL, command);
            assertThat(first.err()).startsWith("remark: <unknown>:0:0: 'callee' inlined into 'caller'");
            assertThat(worker.run(CALL, command)).isEqualTo(first);
            assertThat(worker.reusable()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-opt-bisect-limit=1",
                "-time-passes",
                "-print-changed",
                "-debug-counter=dce-transform=0",
                "-mattr=help",
                "-no-such-option",
                "-pass-remarks looks/like/input.ll"
            })
    void anOptionWithStateSpendsTheWorker(String option) throws IOException {
        try (Worker worker = new Worker(folder)) {
            assertThat(worker.run(CALL, "opt -disable-output -passes=dce " + option)
                            .status())
                    .isBetween(0, 1);
            assertThat(worker.reusable()).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-S -O2 a.ll -o b -mtriple x86_64 -mcpu=znver3, ''",
        "-instcombine -basicaa -gvn -inline-threshold 5 a, ''",
        "-S -memdep-block-scan-limit=5 a.ll, -memdep-block-scan-limit=5",
        "-memdep-block-scan-limit 5 -S, -memdep-block-scan-limit 5",
        "-enable-gvn-hoist /tests/a.ll -S, -enable-gvn-hoist",
        "-- -odd.ll, ''"
    })
    void theKeyHoldsOnlyOptionsThatStaySet(String command, String key) {
        assertThat(Opt.stateKey(List.of(command.split(" ")))).isEqualTo(key.replace(' ', '\0'));
    }
}
