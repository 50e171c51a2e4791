package dev.runline.harness.program.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.support.compare.Tolerance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetTest {
    @ParameterizedTest
    @CsvSource({
        "__aarch64__, 8, LITTLE, AArch64 aarch64 little",
        "__riscv, 4, LITTLE, riscv32 riscv32 little",
        "__powerpc64__, 8, LITTLE, PowerPC ppc64le little",
        "__s390__, 8, BIG, SystemZ s390x big",
        "__i386__, 4, LITTLE, x86 i686 little",
        "__new__, 8, BIG, unknown unknown big"
    })
    void theMacrosNameTheTarget(String macro, int bytes, String order, String expected) {
        Target target =
                Target.of("#define %s 1\n#define __SIZEOF_POINTER__ %d\n#define __BYTE_ORDER__ __ORDER_%s_ENDIAN__\n"
                        .formatted(macro, bytes, order));
        assertThat(target.arch() + " " + target.processor() + " " + target.endian())
                .isEqualTo(expected);
        assertThat(target.pointerBytes()).isEqualTo(bytes);
    }

    @Test
    void aBigEndianTargetHasItsOwnReference(@TempDir Path folder) throws IOException {
        Files.createFile(folder.resolve("p.reference_output.little-endian"));
        Path big = Files.createFile(folder.resolve("p.reference_output.big-endian"));
        var expectation = new Expectation(folder.resolve("p"), Expectation.Kind.OUTPUT, Tolerance.EXACT);
        Target target = Target.of("#define __SIZEOF_POINTER__ 8\n#define __BYTE_ORDER__ __ORDER_BIG_ENDIAN__\n");
        assertThat(expectation.on(target).reference(Size.NORMAL)).contains(big);
    }
}
