package dev.runline.cli.programs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import org.junit.jupiter.api.Test;

class KaleidoscopeIT extends ProgramsFixture {
    @Test
    void theStartOfKalsJvmCountsAsCodeGeneration() throws Exception {
        runline.write("p/one.kal", "extern printd(x); printd(1);");
        runline.write("p/one.reference_output", "1.000000\nexit 0\n");

        Runline.Ran ran = programs("p", "--methods", "jit");

        assertThat(result("one").metrics().samples()).as(ran.all()).containsKeys("jit.codegen_time", "jit.exec_time");
    }
}
