package dev.runline.harness.fragment.bless;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.filecheck.DirectiveScanner;
import dev.runline.harness.filecheck.FileCheck;
import dev.runline.harness.fragment.script.Directive;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextChecksTest {
    private static final List<String> PIECES = List.of(
            "{",
            "}",
            "{{",
            "}}",
            "[",
            "]",
            "[[",
            "]]",
            "[[X:a]]",
            "\\",
            "*/",
            "??/",
            "$",
            "^",
            ".*",
            " ",
            "\t",
            "a",
            "b",
            "é",
            "\uD83D\uDE00",
            "\uDCFF",
            "\0",
            "\033",
            "\rx",
            "RUN:",
            "XFAIL: *",
            "END.",
            "CHECK:",
            "CHECK-NOT:",
            "OTHER:",
            "OTHER-COUNT-x",
            "COM:",
            "/src/x");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", "--strict-whitespace", "--match-full-lines", "--match-full-lines --strict-whitespace"})
    void anyOutputPassesItsOwnChecksAndNoChangedOneDoes(String flags) throws IOException {
        boolean full = flags.contains("full");
        boolean exact = full && flags.contains("strict");
        var style = new CheckStyle(
                PatternBuilder.Escapes.of(List.of("CHECK", "OTHER"), List.of(Path.of("/src")), false),
                !full || exact,
                full,
                exact);
        var random = new Random(7);
        for (int round = 0; round < 300; round++) {
            List<String> lines = Stream.generate(() -> line(random))
                    .limit(1 + random.nextInt(4))
                    .toList();
            String checks = TextChecks.of(lines, line -> false, style).stream()
                    .map(check -> check.text("//", "CHECK", exact) + "\n")
                    .collect(Collectors.joining());
            Files.writeString(folder.resolve("checks"), checks);

            assertThat(status(lines, flags)).as(checks).isZero();
            assertThat(Directive.scan(checks + "RUN: last"))
                    .as(checks)
                    .map(Directive::value)
                    .containsExactly(" last");
            assertThat(new DirectiveScanner(checks, List.of("OTHER"), List.of()).next())
                    .as(checks)
                    .isNull();
            assertThat(checks).doesNotContain("/src", "*/", "\\\n", "\r", "\0");

            int at = random.nextInt(lines.size());
            var longer = new ArrayList<>(lines);
            longer.set(at, lines.get(at) + "z");
            assertThat(status(longer, flags)).as(checks).isEqualTo(1);
            var more = new ArrayList<>(lines);
            more.add(random.nextInt(lines.size() + 1), "z");
            assertThat(status(more, flags)).as(checks).isEqualTo(1);
        }
    }

    private static String line(Random random) {
        return random.ints(random.nextInt(6), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
    }

    private int status(List<String> lines, String flags) throws IOException {
        var input = new ByteArrayInputStream(Utf8.encode(String.join("\n", lines) + "\n"));
        List<String> arguments = List.of(("checks " + flags).strip().split(" ", -1));
        return new FileCheck()
                .run(new Invocation(
                        arguments,
                        folder,
                        Map.of(),
                        input,
                        OutputStream.nullOutputStream(),
                        OutputStream.nullOutputStream()));
    }
}
