package dev.runline.compiler.opt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import dev.runline.compiler.tools.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptTest {
    private static final String MODULE = """
            define i64 @f(ptr %p) {
              %slot = alloca i64
              %a = load i64, ptr %p
              store i64 %a, ptr %slot
              %b = load i64, ptr %slot
              %c = add i64 %b, 0
              ret i64 %c
            }
            """;
    private static final String BROKEN = "define void @f() {\n%a = add i32 %a, 1\nret void }";
    private static final Path PEER = Path.of("/usr/lib/llvm-22/bin");

    @TempDir
    Path folder;

    private Worker worker;

    @BeforeEach
    void start() throws IOException {
        worker = new Worker(folder);
    }

    @AfterEach
    void stop() throws IOException {
        worker.close();
    }

    @Test
    void optimizesTextAndBitcode() throws IOException {
        for (String passes : List.of("-O1", "-O2", "-O3", "-Os", "-Oz", "-p instcombine", "-mem2reg -instcombine")) {
            assertThat(worker.run(MODULE, "opt -S " + passes).out()).as(passes).contains("ret i64 %a");
        }
        assertThat(worker.run(MODULE, "opt -O0 -o a.bc")).isEqualTo(new Outcome(0, "", ""));
        assertThat(worker.run("", "opt a.bc -S -mtriple=aarch64").out())
                .startsWith("; ModuleID = 'a.bc'\nsource_filename = \"<stdin>\"\ntarget datalayout = \"e-m:e-")
                .contains("alloca");
    }

    @Test
    void theLayoutIsSettledBeforeDefaultAlignments() throws IOException {
        String triple = "; comment\nsource_filename = \"a;b\" /* c */ target triple = \"x86_64-linux\"\n";
        assertThat(worker.run(MODULE, "opt -S").out()).contains("%p, align 4");
        assertThat(worker.run(triple + MODULE, "opt -S").out()).contains("%p, align 8");
        assertThat(worker.run(triple + MODULE, "opt -S -mtriple=avr").out()).contains("%p, align 1");
        assertThat(worker.run(triple + MODULE, "opt -S -data-layout=i64:16").out())
                .contains("%p, align 2");
        assertThat(worker.run("target datalayout = \"e\"\n" + MODULE, "opt -S -mtriple=x86_64")
                        .out())
                .contains("%p, align 4");
        assertThat(worker.run("wrong", "opt -mtriple=x86_64").err())
                .isEqualTo("opt: <stdin>:1:1: error: expected top-level entity\nwrong\n^\n");
    }

    @Test
    void everyOldPassNameRuns() throws IOException {
        List<String> names = new ArrayList<>(OldSpelling.UNCHANGED);
        names.addAll(OldSpelling.CHANGED.keySet());
        for (String name : names) {
            Outcome outcome = worker.run(MODULE, "opt -mtriple=x86_64 -disable-output -licm -" + name + " -globaldce");
            assertThat(outcome.status()).as(name + ": " + outcome.err()).isZero();
        }
        assertThat(worker.run(MODULE, "opt -S -strip-dead-prototypes -early-cse -lower-constant-intrinsics")
                        .out())
                .contains("ret i64 %a");
    }

    @Test
    void commandsBehaveAsWithTheRealOpt() throws IOException {
        assumeTrue(Files.isExecutable(PEER.resolve("opt")), "no opt in " + PEER);
        for (String options : List.of(
                "-S",
                "-S -passes=sroa,gvn",
                "-S -mtriple=x86_64-linux -mcpu=haswell -mattr=AVX2,-fma",
                "-S -mcpu=haswell",
                "-O1 -O2",
                "-O1 -passes=gvn",
                "a b",
                "-o",
                "-S=3",
                "-o missing/a",
                "missing.ll",
                "-disable-output -o a",
                "-passes=wrong",
                "-passes=gvn(",
                "-aa-pipeline=wrong",
                "-relocation-model=wrong",
                "-o /dev/full",
                "-debug-pass-manager -passes=no-op-module -S",
                "-debug-pass-manager=wrong",
                "-debug-pass=Arguments",
                "-S -passes=sroa -print-after-all",
                "-S -disable-verify",
                "-S -strip-debug -strip-named-metadata")) {
            for (String input : List.of(MODULE + "!named = !{}", BROKEN)) {
                List<String> command = List.of(("opt " + options).split(" "));
                assertThat(worker.run(input, command))
                        .as(options)
                        .isEqualTo(Processes.runFrom(PEER, folder, input, command));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-thinlto-bc", "-print-pipeline-passes", "-float-abi=soft", "-debug-pass-manager=verbose"})
    void whatCannotBeHonouredIsRefusedByName(String option) throws IOException {
        Outcome outcome = worker.run(MODULE, "opt -S " + option);
        assertThat(outcome.status()).isOne();
        assertThat(outcome.err()).startsWith("opt: the embedded opt does not support '" + option + "'");
    }

    @Test
    void badInputIsReportedAndLeavesNoOutput() throws IOException {
        assertThat(worker.run(BROKEN, "opt").err()).endsWith("opt: -: error: input module is broken!\n");
        assertThat(worker.run(MODULE, "opt -mtriple=wrong").err())
                .endsWith("unrecognized architecture 'wrong' provided.\n");
        assertThat(worker.run(MODULE, "opt -data-layout=z").err())
                .startsWith("opt: <unknown>:0: error: unknown specifier");
        assertThat(worker.run(MODULE, "opt -passes=wrong -o a.bc"))
                .isEqualTo(new Outcome(1, "", "opt: unknown pass name 'wrong'\n"));
        assertThat(folder.resolve("a.bc")).doesNotExist();
        assertThat(worker.run(MODULE, "opt -Ofast").err()).contains("Unknown command line argument '-Ofast'");
    }

    @Test
    void aFatalErrorThatIsNoCrashExitsWithOne() throws IOException {
        String loop = "define void @f() {\nbr label %l\nl:\nbr label %l }";
        Outcome outcome = worker.run(loop, "opt -passes=loop(licm) -o a.bc");
        assertThat(outcome).isEqualTo(new Outcome(1, "", "LLVM ERROR: LICM requires MemorySSA (loop-mssa)\n"));
        assertThat(folder.resolve("a.bc")).doesNotExist();
    }

    @Test
    void aPassThatBreaksTheModuleAborts() throws IOException {
        Outcome outcome = worker.run(MODULE, "opt -passes=trigger-verifier-error -S");
        assertThat(outcome.status()).isEqualTo(128 + 6);
        assertThat(outcome.err()).endsWith("LLVM ERROR: Broken module found, compilation aborted!\n");
    }

    @Test
    void aCrashEndsInASignal() throws IOException {
        assertThat(worker.run(MODULE, "opt -passes=trigger-crash-module -S").status())
                .isGreaterThan(128);
    }

    @Test
    void aMemoryFaultEndsInASignalAndLeavesNoReport() throws IOException {
        // This pass follows a null pointer when there is no target machine.
        assertThat(worker.run(MODULE, "opt -passes=dwarf-eh-prepare -S").status())
                .isGreaterThan(128);
        assertThat(folder).isDirectoryNotContaining("glob:**/hs_err*");
    }

    @Test
    void bitcodeKeepsTheOrderOfUses() throws IOException {
        String shuffled =
                "define i8 @f(i8 %x) {\n%a = add i8 %x, 1\n%b = add i8 %x, %a\nret i8 %b\nuselistorder i8 %x, {1, 0}}";
        String print = "opt -S -preserve-ll-uselistorder";
        assertThat(worker.run(worker.run(shuffled, "opt").out(), print).out()).contains("uselistorder");
        assertThat(worker.run(
                                worker.run(shuffled, "opt -preserve-bc-uselistorder=false")
                                        .out(),
                                print)
                        .out())
                .contains("ret i8 %b")
                .doesNotContain("uselistorder");
    }

    @Test
    void describesItself() throws IOException {
        assertThat(worker.run("", "opt --version").out()).contains("LLVM version " + Processes.TOOLCHAIN.llvmVersion());
        assertThat(worker.run("", "opt --help").out()).contains("USAGE: opt");
        assertThat(worker.run("", "opt -print-passes").out()).contains("Function passes:", "  instsimplify\n");
    }
}
