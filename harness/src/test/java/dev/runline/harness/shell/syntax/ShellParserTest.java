package dev.runline.harness.shell.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellParserTest {
    private static final String[] PARTS = {
        "a", "b", "1", " ", " ", "'", "\"", "\\", "$", "*", "?", "[", "]", "[a-b]", "!", "^", "#", "~", "{", "}", ",",
        "..", "=", "/", ".", "`", "%", ":", "-"
    };

    @Test
    void wordsThatWeReadAreTheWordsThatBashReads(@TempDir Path folder) throws IOException {
        Path files = Files.createDirectories(folder.resolve("files/b")).getParent();
        for (String name : List.of("a", "ab", "a b", ".a", "b/a", "*", "1")) {
            Files.createFile(files.resolve(name));
        }
        var random = new Random(3);
        var script = new StringBuilder("export LC_ALL=C; cd files\n");
        var ours = new StringBuilder();
        for (int i = 0; i < 30_000; i++) {
            String line = "printf '<%s>' x"
                    + random.ints(1 + random.nextInt(7), 0, PARTS.length)
                            .mapToObj(at -> PARTS[at])
                            .collect(Collectors.joining("", " ", ""));
            // Patterns that leave the folder would list files that change under the test.
            boolean leaves = line.contains("..") || line.contains("//") || line.matches(".* ['\"\\\\]*/.*");
            if (!leaves && ShellParser.parse(line, Dialect.BASH) instanceof ParsedLine.Pipelines parsed) {
                script.append(line)
                        .append("\necho ")
                        .append(ShellQuoting.quote(line))
                        .append('\n');
                for (Word word : parsed.pipelines().get(0).commands().get(0).words().stream()
                        .skip(2)
                        .toList()) {
                    List<String> matches = word.glob() == null ? List.of() : Glob.expand(word.glob(), files);
                    (matches.isEmpty() ? List.of(word.text()) : matches)
                            .forEach(text -> ours.append('<').append(text).append('>'));
                }
                ours.append(line).append('\n');
            }
        }
        Files.writeString(folder.resolve("script"), script);
        List<String> theirs =
                Suites.peer(folder, "bash", "script").output().lines().toList();
        List<String> lines = ours.toString().lines().toList();
        assertThat(lines).hasSizeGreaterThan(10_000).hasSameSizeAs(theirs);
        assertThat(IntStream.range(0, lines.size())
                        .filter(i -> !lines.get(i).equals(theirs.get(i)))
                        .mapToObj(i -> lines.get(i) + " but bash: " + theirs.get(i))
                        .limit(20))
                .isEmpty();
    }
}
