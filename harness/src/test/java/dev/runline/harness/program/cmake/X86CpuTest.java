package dev.runline.harness.program.cmake;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class X86CpuTest {
    @ParameterizedTest
    @CsvSource({
        "GenuineIntel, 6, 85, avx2 avx512f avx512dq avx512bw avx512vl, skylake-avx512",
        "GenuineIntel, 6, 87, avx2 avx512f, knl",
        "GenuineIntel, 6, 85, avx2, unknown",
        "GenuineIntel, 6, 85, avx2 avx512f, unknown",
        "GenuineIntel, 6, 87, avx2, unknown",
        "GenuineIntel, 6, 106, avx2 avx512f avx512dq avx512bw avx512vl, unknown",
        "GenuineIntel, 19, 85, avx2 avx512f avx512dq avx512bw avx512vl, unknown",
        "AuthenticAMD, 26, 2, avx2 avx512f avx512dq avx512bw avx512vl, unknown"
    })
    void aNameStandsForOneModel(String vendor, int family, int model, String flags, String name) {
        String cpuinfo = "processor\t: 0\nvendor_id\t: " + vendor + "\ncpu family\t: " + family
                + "\nmodel name\t: Some CPU\nmodel\t\t: " + model + "\nflags\t\t: " + flags + "\n\n";
        assertThat(X86Cpu.of(cpuinfo)).isEqualTo(name);
    }

    @Test
    void anotherArchitectureIsUnknown() {
        assertThat(X86Cpu.of("processor\t: 0\nFeatures\t: fp asimd\n")).isEqualTo("unknown");
    }
}
