package dev.runline.harness.filecheck;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckDiffTest {
    @TempDir
    Path root;

    private ToolRun run(String checks, String input, String... options) throws IOException {
        Files.writeString(root.resolve("checks"), checks);
        return ToolRun.of(
                new FileCheck(),
                root,
                input,
                Map.of(),
                Stream.concat(Stream.of("checks"), Stream.of(options)).toList());
    }

    private String diff(String checks, String input) throws IOException {
        ToolRun ran = run(checks, input, "--diff");
        assertThat(ran.status()).isEqualTo(1);
        assertThat(ran.err())
                .contains("error: ", "--- checks (expected)\n+++ <stdin> (actual)\n")
                .doesNotContain("Input was");
        return ran.err().substring(ran.err().indexOf("@@ "));
    }

    @Test
    void showsEachChangeOnceAndGoesOn() throws IOException {
        assertThat(diff("""
                        CHECK-LABEL: f:
                        CHECK-NEXT: [[R:r[0-9]]] = add
                        CHECK-NEXT: use [[R]]
                        CHECK-NEXT: gone
                        CHECK-NEXT: ret
                        CHECK-LABEL: g:
                        CHECK-NEXT: ret
                        """, "f:\nr1 = sub\nuse r1\nret\ng:\nnew\nret\n")).isEqualTo("""
                @@ -1 +1 @@
                 f:
                -[[R:r[0-9]]] = add
                +r1 = sub
                 use r1
                -gone
                 ret
                 g:
                +new
                 ret
                """);
    }

    @Test
    void showsEveryKindOfDirective() throws IOException {
        assertThat(diff("CHECK: a\nCHECK-NOT: bad\nCHECK: z\n", "a\nok\nbad 1\nz\n"))
                .endsWith(" a\n-(not) bad\n+bad 1\n z\n");
        assertThat(diff("CHECK: a\nCHECK-SAME: b\n", "a c\n")).endsWith(" a c\n-b\n+ c\n");
        assertThat(diff("CHECK-DAG: b\nCHECK-DAG: c\nCHECK-DAG: a\n", "a\nb\n")).endsWith(" b\n-c\n");
        assertThat(diff("CHECK-COUNT-3: a\n", "a\na\n")).endsWith(" a\n a\n-a\n");
        assertThat(diff("CHECK: a\nCHECK-EMPTY:\nCHECK-NEXT: c\n", "a\nb\n\nc\n"))
                .endsWith(" a\n+b\n \n c\n");
        assertThat(diff("CHECK-LABEL: f:\nCHECK-NEXT: a\n", "g:\na\n")).endsWith("-f:\n+g:\n a\n");
    }

    @Test
    void changesNoVerdictAndIsNotTheDefault() throws IOException {
        assertThat(run("CHECK: a\n", "a\n", "--diff")).isEqualTo(new ToolRun(0, ""));
        assertThat(run("CHECK: a\n", "b\n").err()).contains("Input was").doesNotContain("(expected)");
        assertThat(run("CHECK-DAG: a\nCHECK-DAG: a\n", "a\n", "--diff").err()).contains("Input was");
    }
}
