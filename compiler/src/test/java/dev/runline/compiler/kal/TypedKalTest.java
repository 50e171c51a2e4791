package dev.runline.compiler.kal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import dev.runline.compiler.tools.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the RUN-line tests of typed programs cannot do: programs that no one wrote, and one worker for many. */
class TypedKalTest {
    /** Each takes about a second. Raise it with -Dtkal.programs=N after a change to the layout or the pass. */
    private static final int PROGRAMS = Integer.getInteger("tkal.programs", 4);

    @TempDir
    Path folder;

    @Test
    void randomProgramsKeepTheirValuesUnderStress() throws IOException {
        try (Worker worker = new Worker(folder)) {
            for (int seed = 0; seed < PROGRAMS; seed++) {
                RandomProgram program = new RandomProgram(seed);
                Files.writeString(folder.resolve("random.tkal"), program.source());
                String command = "kal -O" + seed % 4 + " -clobber-non-live random.tkal -o random";
                assertThat(worker.run("", command)).as(program.source()).isEqualTo(new Outcome(0, "", ""));
                assertThat(Processes.run(folder, "", List.of("/usr/bin/env", "KAL_GC=stress", "./random")))
                        .as("%s of%n%s", command, program.source())
                        .isEqualTo(new Outcome(0, program.output(), ""));
            }
        }
    }

    @Test
    void aProgramThatStopsLeavesItsWorkerAndGivesBackItsHeap() throws IOException {
        Files.writeString(folder.resolve("a.tkal"), "def main() { print(1); array[int](3)[3] = 1; }");
        Outcome stopped = new Outcome(1, "1\n", "a.tkal:1:24: index 3 is out of range for a length of 3\n");
        try (Worker worker = new Worker(folder)) {
            assertThat(worker.run("", "kal a.tkal")).isEqualTo(stopped);
            long before = worker.dataPages();
            assertThat(worker.run("", "kal a.tkal")).isEqualTo(stopped);
            assertThat(worker.reusable()).isTrue();
            // A heap is as large as the machine's memory.
            assertThat(worker.dataPages() - before).isLessThan(50_000);
        }
    }
}
