package dev.runline.harness.program.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompilerFiguresTest {
    private static final String RULE = "===" + "-".repeat(73) + "===\n";

    private final CompilerFigures figures = new CompilerFigures();

    @Test
    void llvmsTimersGiveProcessorTimeAndAddUp() {
        String report = RULE + "      Pass execution timing report\n" + RULE + """
                  Total Execution Time: 0.7500 seconds (2.0000 wall clock)

                   ---User Time---   --System Time--   --User+System--   ---Wall Time---  --- Name ---
                   0.2500 ( 50.0%)   0.2500 (100.0%)   0.5000 ( 66.7%)   1.5000 ( 75.0%)  X86 DAG->DAG Instruction Selection
                   0.2500 ( 50.0%)        -----        0.2500 ( 33.3%)   0.5000 ( 25.0%)  Machine Sink #2
                   0.5000 (100.0%)   0.2500 (100.0%)   0.7500 (100.0%)   2.0000 (100.0%)  Total
                """;
        figures.addPrinted(report);
        figures.addPrinted(report);
        assertThat(figures.take())
                .containsOnly(
                        entry("time_report.X86_DAG-_DAG_Instruction_Selection", 1.0),
                        entry("time_report.Machine_Sink", 0.5),
                        entry("time_report.Pass_execution_timing_report", 1.5));
        assertThat(figures.take()).isEmpty();
    }

    @Test
    void countersAreReadOnlyFromTheirTable() {
        figures.addPrinted("  7 errors - and a warning\n" + RULE + "   ... Statistics Collected ...\n" + RULE
                + "\n 12 instcombine - Number of insts combined\n  3 gvn         - Number of loads deleted\n");
        assertThat(figures.take())
                .containsOnly(
                        entry("stats.instcombine.Number_of_insts_combined", 12.0),
                        entry("stats.gvn.Number_of_loads_deleted", 3.0));
    }

    @Test
    void gccsTimersAreUserAndSystemTime() {
        figures.addPrinted("""
                Time variable                                   usr           sys          wall           GGC
                 phase parsing                      :   0.25 ( 50%)   0.50 ( 67%)   4.00 ( 57%)   616k ( 28%)
                 TOTAL                              :   0.50          0.75          7.00         2171k
                """);
        assertThat(figures.take()).containsOnly(entry("time_report.phase_parsing", 0.75));
    }

    @Test
    void savedCountersAddUpOverFiles(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("a.stats"), "{\"licm.NumHoisted\": 2, \"time.pass.wall\": 0.5}");
        Files.writeString(Files.createDirectory(folder.resolve("bin")).resolve("b.stats"), "{\"licm.NumHoisted\": 3}");
        Files.writeString(folder.resolve("c.stats"), "a file of the user's own method");
        Files.writeString(
                folder.resolve("d.o.statistics"),
                "39 ccp \"Statements deleted\" 2\n44 fre \"RPO num lattice == 9\" 1\n");
        figures.addSaved(folder);
        assertThat(figures.take())
                .containsOnly(entry("stats.licm.NumHoisted", 5.0), entry("stats.ccp.Statements_deleted", 2.0));
    }
}
