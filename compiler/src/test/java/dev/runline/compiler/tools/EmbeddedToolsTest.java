package dev.runline.compiler.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedToolsTest {
    private static final String MODULE = """
            target triple = "x86_64-unknown-linux-gnu"
            define i32 @f(i32 %x) {
              %y = add i32 %x, 0
              ret i32 %y
            }
            """;

    @TempDir
    Path folder;

    /** Asks each tool what the runner asks. */
    static final class Runner {
        public static void main(String[] arguments) {
            for (String name : EmbeddedTools.names()) {
                EmbeddedTool tool = EmbeddedTools.named(name).orElseThrow();
                System.out.print(tool.accepts(List.of(arguments)) + tool.stateKey(List.of(arguments)) + " ");
            }
        }
    }

    @Test
    void theRunnerNeedsNeitherLlvmNorJavaCpp() {
        String classes = Path.of("target/classes").toAbsolutePath() + ":"
                + Path.of("target/test-classes").toAbsolutePath();
        assertThat(Processes.run(folder, "", Processes.java("-cp", classes, Runner.class.getName(), "-S", "a.ll")))
                .isEqualTo(new Outcome(0, "true false false true false true true ", ""));
    }

    @Test
    void aToolRunsAsAProcessAndLeavesTheHomeFolderAlone() throws IOException {
        Path home = Files.createDirectory(folder.resolve("home"));
        List<String> command = Processes.java("-Duser.home=" + home, ToolMain.class.getName(), "opt", "-O1", "-S");
        assertThat(Processes.run(folder, MODULE, command).out()).contains("ret i32 %x");
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void aMissingCacheSettingIsExplained() {
        assertThat(Processes.run(folder, "", Processes.java("-Drunline.cache=", ToolMain.class.getName(), "opt")))
                .isEqualTo(new Outcome(
                        2, "", "the embedded toolchain needs a cache folder; start Java with -Drunline.cache=DIR\n"));
    }

    @Test
    void aClosedPipeEndsTheCommandQuietly() {
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", "{ \"$@\"; echo $? >&2; } | :", "sh"));
        command.addAll(Processes.java(ToolMain.class.getName(), "opt", "-S"));
        String large = "@text = global [300000 x i8] c\"" + "x".repeat(300_000) + "\"";
        assertThat(Processes.run(folder, large, command).err()).isEqualTo("74\n");
    }

    @Test
    void bitcodeIsWithheldFromATerminal() throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/script")), "no script(1) to make a terminal");
        Files.writeString(folder.resolve("a.ll"), MODULE);
        String opt = Processes.java(ToolMain.class.getName(), "opt", "a.ll").stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
        assertThat(Processes.run(folder, "", List.of("/usr/bin/script", "-qc", opt, "/dev/null"))
                        .out())
                .startsWith("WARNING: You're attempting to print out a bitcode file.")
                .doesNotContain("BC");
        assertThat(Processes.run(folder, "", List.of("/usr/bin/script", "-qc", opt + " -f", "/dev/null"))
                        .out())
                .startsWith("BC");
    }

    @Test
    void memoryStaysLevelOverThousandsOfCommands() throws IOException {
        // The padding makes a leaked copy of the input or of a message large enough to see.
        String padding = " ; " + "x".repeat(50_000);
        try (Worker worker = new Worker(folder)) {
            String bitcode = worker.run(MODULE, "llvm-as").out();
            long warm = 0;
            for (int round = 0; round < 500; round++) {
                assertThat(worker.run(MODULE + padding, "opt -passes=instcombine -S")
                                .status())
                        .isZero();
                assertThat(worker.run(MODULE + "wrong" + padding, "opt").status())
                        .isOne();
                assertThat(worker.run(MODULE + padding, "llvm-as").status()).isZero();
                assertThat(worker.run(bitcode, "llvm-dis").status()).isZero();
                assertThat(worker.run(bitcode, "llvm-link -").status()).isZero();
                warm = round == 100 ? worker.dataPages() : warm;
            }
            assertThat(worker.dataPages() - warm).isLessThan(2500);
        }
    }
}
