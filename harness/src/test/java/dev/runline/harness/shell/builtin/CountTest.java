package dev.runline.harness.shell.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.filecheck.ToolRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CountTest {
    @TempDir
    Path directory;

    private ToolRun count(String input, String... arguments) throws IOException {
        return ToolRun.of(new Count(), directory, input, Map.of(), List.of(arguments));
    }

    @Test
    void countsNewlines() throws IOException {
        assertThat(count("a\nb\nc", "2")).isEqualTo(new ToolRun(0, ""));
        assertThat(count("a\nb\nc", "3")).isEqualTo(new ToolRun(1, "Expected 3 lines, got 2.\n"));
        assertThat(count("")).isEqualTo(new ToolRun(2, "usage: count <expected line count>\n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2",
                "0",
                "",
                "x",
                "-1",
                " 2",
                "+2",
                "2x",
                "2 ",
                "02",
                "-",
                "4294967298",
                "99999999999999999999",
                "-99999999999999999999"
            })
    void agreesWithLlvm(String argument) throws Exception {
        assertThat(count("a\nb\n", argument))
                .isEqualTo(ToolRun.ofPeer("count", directory, "a\nb\n", Map.of(), List.of(argument)));
    }
}
