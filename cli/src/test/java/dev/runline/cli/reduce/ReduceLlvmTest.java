package dev.runline.cli.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.compiler.ir.Pass;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults in the embedded LLVM, planted by a Java pass or by a script around a tool. */
class ReduceLlvmTest extends ReduceFixture {
    private static final String PROGRAM = """
            #include <stdio.h>
            int table[40];
            __attribute__((noinline)) void fill(int seed) {
              for (int i = 0; i < 40; i++) table[i] = (seed = seed * 75 % 65537) - 30000;
            }
            __attribute__((noinline)) long mean(int *values, int count, int weight) {
              long sum = 0;
              for (int i = 0; i < count; i++) {
                if (values[i] % 3 == 0) continue;
                sum += values[i] / (weight + i);
              }
              return sum;
            }
            int main(int argc, char **argv) {
              fill(argc + 6);
              for (int weight = 1; weight < 4; weight++) printf("%ld\\n", mean(table, 40, weight));
            }
            """;
    private static final String UNSIGNED =
            "division.replaceWith(Builder.before(division).binary(Opcode.UDIV, division.left(), division.right()));";

    @BeforeEach
    void writeProgram() throws IOException {
        files.write("programs/mean.c", PROGRAM);
        files.write("programs/runline.toml", "name = 'p'\nembedded = true\n");
    }

    /** Puts a pass amid the programs' pipeline, which does that with each signed division. */
    private void plant(String statement) throws Exception {
        Path source = files.write("plug-in/Spoil.java", """
                import dev.runline.compiler.ir.*;
                public class Spoil implements FunctionPass {
                    public String name() { return "spoil"; }
                    public void runOnFunction(Function function) {
                        for (Instruction each : function.instructions()) {
                            if (each instanceof BinaryOperator division && division.opcode() == Opcode.SDIV) { %s }
                        }
                    }
                }
                """.formatted(statement));
        files.write("plug-in/META-INF/services/" + Pass.class.getName(), "Spoil\n");
        String api = Path.of(Pass.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", api, source.toString()))
                .isZero();
        files.write("programs/runline.toml", """
                name = 'p'
                embedded = true
                [methods.llc]
                opt_flags = ['-load-pass-plugin=%s', '-passes=default<O1>,spoil,function(instsimplify)']
                """.formatted(folder.resolve("plug-in")));
    }

    /** The tool reads its module with each signed division made unsigned. */
    private void spoil(String tool) throws IOException {
        files.write("bad/" + tool, """
                #!/bin/bash
                bin='%s'
                words=()
                for word; do
                  if [[ $word == *.bc || $word == *.ll ]] && [[ -f $word ]]; then
                    if [[ $(head -c2 "$word") == BC ]]; then "$bin/llvm-dis" "$word" -o -; else cat "$word"; fi |
                      sed 's/ = sdiv / = udiv /' >"$word.spoilt"
                    word=$word.spoilt
                  fi
                  words+=("$word")
                done
                exec "$bin/%s" "${words[@]}"
                """.formatted(new BundledCompiler().bin(), tool));
    }

    @Test
    void aCrashInAPassComesDownToItsInstruction() throws Exception {
        plant("throw new IllegalStateException(\"a division\");");
        assertThat(reduced("programs/mean.c", "test/crash.ll"))
                .containsAllEntriesOf(Map.of("stage", "optimizer", "passes", "spoil", "function", "mean"));
        assertThat(instructions("test/crash.ll")).isLessThanOrEqualTo(6);
        assertThat(read("programs/mean.c")).isEqualTo(PROGRAM);
        assertVerdict("FAIL", "test/crash.ll", "good");
        plant("");
        assertVerdict("PASS", "test/crash.ll", "good");
    }

    @Test
    void wrongCodeFromAPassComesDownToADefinedFunctionAndItsDriver() throws Exception {
        plant(UNSIGNED);
        assertThat(reduced("programs/mean.c", "test/wrong.ll"))
                .containsAllEntriesOf(Map.of("stage", "optimizer", "passes", "spoil", "function", "mean"));
        assertThat(instructions("test/wrong.ll")).isLessThanOrEqualTo(8);
        assertThat(read("test/wrong.ll")).contains("sdiv", "; CHECK: ").doesNotContain("undef", "poison");
        assertVerdict("FAIL", "test/wrong.ll", "good");
        // A test that runs its own IR is reduced as a program is.
        files.write("test/wrong.ll", read("test/wrong.ll").replace("-passes=spoil", "-passes=\"sroa,spoil\""));
        assertThat(reduced("t :: wrong.ll", "test/again.ll"))
                .containsEntry("passes", "spoil")
                .containsEntry("function", "mean");
        plant("");
        assertVerdict("PASS", "test/wrong.ll", "good");
        assertVerdict("PASS", "test/again.ll", "good");
    }

    @ParameterizedTest
    @CsvSource({"llc, code generator", "lli, JIT"})
    void whereLlcAndTheJitDisagreeTheGuiltyOneAndItsFunctionAreNamed(String tool, String stage) throws Exception {
        spoil(tool);
        assertThat(reduced("programs/mean.c", "test/wrong.ll"))
                .containsEntry("stage", stage)
                .containsEntry("function", "mean");
        assertThat(instructions("test/wrong.ll")).isLessThanOrEqualTo(8);
        assertTellsTheToolsApart("test/wrong.ll");
    }

    @Test
    void aCrashOfLlcKeepsTheOptionsThatAMendedOneNeeds() throws Exception {
        files.write(
                "bad/llc",
                "#!/bin/sh\nfor word; do grep -qs 'call.*aesimc' -- \"$word\" && kill -SEGV $$; done; exit 0\n");
        files.write("test/big.ll", """
                ; RUN: llc -O1 -mtriple=x86_64 -mattr=+aes %s -o - | FileCheck %s
                ; CHECK: aesimc
                define <2 x i64> @f(<2 x i64> %x) {
                  %y = call <2 x i64> @llvm.x86.aesni.aesimc(<2 x i64> %x)
                  ret <2 x i64> %y
                }
                """);
        assertThat(reduced("test/big.ll", "test/small.ll")).containsEntry("stage", "code generator");
        assertThat(read("test/small.ll")).contains("-mattr=+aes").doesNotContain("-O1", "not llc");
        assertTellsTheToolsApart("test/small.ll");
    }

    @Test
    void aTestWhoseOwnCodeCrashesIsNoFaultOfTheJit() throws Exception {
        files.write(
                "test/big.ll",
                "; RUN: lli %s\ndefine i32 @main() {\n  store volatile i32 1, ptr null\n  ret i32 0\n}\n");
        assertThat(reduce("test/big.ll", "test/small.ll").err()).contains("lli crashed with signal 11", "--good");
    }

    @Test
    void whatTheLanguageLeavesOpenIsNoFaultOfTheFrontEnd() throws Exception {
        files.write("programs/mean.c", """
                int printf(const char *, ...), count;
                int next(void) { return ++count; }
                int main(void) { printf("%d %d\\n", next(), next()); }
                """);
        assertThat(reduce("programs/mean.c", "test/small.c", "--cc=clang").err())
                .contains("what the language leaves open");
    }

    @Test
    void aProgramWithUndefinedBehaviourIsNoCompilersFault() throws Exception {
        files.write("programs/mean.c", """
                #include <stdio.h>
                __attribute__((noinline)) int grows(int n) { return n + 1 > n; }
                int main(int argc, char **argv) { printf("%d\\n", grows(2147483646 + argc)); }
                """);
        files.write("programs/mean.reference_output", "0\nexit 0\n");
        var ran = reduce("programs/mean.c", "test/wrong.ll");
        assertThat(ran.err()).as(ran.all()).contains("behaviour is undefined: main depends on a value that is poison");
        assertThat(ran.status()).isEqualTo(2);
        assertThat(folder.resolve("test/wrong.ll")).doesNotExist();
    }
}
