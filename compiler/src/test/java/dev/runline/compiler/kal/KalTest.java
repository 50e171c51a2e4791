package dev.runline.compiler.kal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import dev.runline.compiler.tools.ToolMain;
import dev.runline.compiler.tools.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the RUN-line tests of kal cannot count on: a debugger, a terminal, and one worker for many commands. */
class KalTest {
    @TempDir
    Path folder;

    @Test
    void gdbStopsAndStepsByLine() throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/gdb")), "needs gdb");
        Files.writeString(folder.resolve("a.kal"), """
                def sign(x)
                  if x < 0 then
                    0 - x
                  else
                    x * 2;

                sign(3);
                """);
        assertThat(Processes.run(folder, "", Processes.java(ToolMain.class.getName(), "kal", "-g", "a.kal", "-o", "a")))
                .isEqualTo(new Outcome(0, "", ""));
        Outcome gdb = Processes.run(
                folder, "", List.of("/usr/bin/gdb -nx -batch -ex break\tsign -ex run -ex bt -ex next ./a".split(" ")));
        assumeTrue(!gdb.err().contains("ptrace"), "this machine lets gdb trace no process");
        assertThat(gdb.out()).containsSubsequence("sign () at a.kal:2", "main () at a.kal:7", "5\t    x * 2;");
    }

    @Test
    void aTerminalGetsPromptsAndErrorsDoNotFailTheSession() {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/script")), "no script(1) to make a terminal");
        String kal = Processes.java(ToolMain.class.getName(), "kal").stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
        Outcome session =
                Processes.run(folder, "1 + ) 5\n2 *\n21;\n\004", List.of("/usr/bin/script", "-qec", kal, "/dev/null"));
        // The terminal echoes the input, before or after the first prompt.
        assertThat(session.out())
                .containsSubsequence(
                        "ready> ", "<stdin>:1:5: expected an expression", "ready>   ...> Evaluated to 42.0", "ready> ")
                .doesNotContain("to 5.0");
        assertThat(session.status()).isZero();
    }

    @Test
    void aWorkerKeepsNothingOfAProgram() throws IOException {
        try (Worker worker = new Worker(folder)) {
            long warm = 0;
            for (int round = 0; round < 200; round++) {
                assertThat(worker.run("extern putchard(c); def f() putchard(65); f()", "kal -"))
                        .isEqualTo(new Outcome(0, "A", ""));
                assertThat(worker.run("f()", "kal").err()).contains("unknown function 'f'");
                warm = round == 50 ? worker.dataPages() : warm;
            }
            assertThat(worker.reusable()).isTrue();
            assertThat(worker.dataPages() - warm).isLessThan(2500);
        }
    }
}
