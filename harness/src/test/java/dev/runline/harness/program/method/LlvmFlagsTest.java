package dev.runline.harness.program.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LlvmFlagsTest {
    private static LlvmFlags of(String flags) {
        return new LlvmFlags(List.of(List.of(flags.split(" "))), false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-fsanitize=address",
                "-fsanitize=undefined,thread",
                "-fprofile-generate",
                "-fprofile-instr-use=a",
                "--coverage",
                "-flto=thin",
                "-fpass-plugin=a.so"
            })
    void whatOnlyClangCarriesOutIsNamed(String flag) {
        assertThat(LlvmFlags.lost(List.of("-O2", flag, "-g"))).contains(flag);
    }

    @Test
    void whatTheFrontEndCarriesOutIsNot() {
        assertThat(LlvmFlags.lost(
                        List.of("-fsanitize=undefined,array-bounds", "-ffast-math", "-fno-lto", "-march=haswell")))
                .isEmpty();
    }

    @Test
    void flagsReachTheToolThatActsOnThem() {
        LlvmFlags flags = of(
                "-Os -fno-vectorize -fno-slp-vectorize -fslp-vectorize -ffunction-sections -mllvm -stats -ftime-report");
        assertThat(flags.forOpt(List.of())).containsExactly("-Os", "-vectorize-loops=false", "-stats", "-time-passes");
        assertThat(flags.forLlc(List.of())).contains("-function-sections", "-stats", "-time-passes", "-O2");
        assertThat(flags.forCodeGenerator(List.of())).containsExactly("-O2", "-vectorize-loops=false");
    }
}
