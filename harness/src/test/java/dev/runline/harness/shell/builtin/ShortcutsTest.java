package dev.runline.harness.shell.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the stand-ins to the real programs. */
class ShortcutsTest {
    private static final String[] PATTERN_PARTS = {
        "a", "b", "1", " ", ".", "*", "^", "$", "[ab]", "[^a]", "[0-9]", "(", ")", "+", "?", "{", "}", "|", "]", "%"
    };
    private static final String[] TEXT_PARTS = {
        "a", "a", "b", "1", " ", "\n", "\n", "\r", ".", "*", "^", "$", "(", "+", "|", "[ab]"
    };

    @TempDir
    Path folder;

    @Test
    void grepAnswersAsTheRealOneDoes() throws IOException {
        var random = new Random(2);
        var script = new StringBuilder();
        var ours = new ByteArrayOutputStream();
        int compared = 0;
        for (int i = 0; i < 1500; i++) {
            String flag = List.of("", "", "-v", "-c", "-F").get(random.nextInt(5));
            List<String> arguments = Stream.of(flag, join(random, PATTERN_PARTS, 1, 4), "in" + i)
                    .filter(word -> !word.isEmpty())
                    .toList();
            Files.writeString(folder.resolve("in" + i), join(random, TEXT_PARTS, 0, 14));
            Optional<Tool> grep = Builtins.shortcut("grep", arguments, folder);
            if (grep.isPresent()) {
                compared++;
                int status = grep.get()
                        .run(new Invocation(arguments, folder, Map.of(), InputStream.nullInputStream(), ours, ours));
                ours.writeBytes((status + " from " + String.join(" ", arguments) + "\n").getBytes(UTF_8));
                script.append("grep " + ShellQuoting.join(arguments) + "; echo $? from " + ShellQuoting.join(arguments)
                        + "\n");
            }
        }
        Files.writeString(folder.resolve("script"), script);
        assertThat(compared).isGreaterThan(1000);
        assertThat(ours.toString(UTF_8))
                .isEqualTo(Suites.peer(folder, "bash", "script").output());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "grep -i a",
                "grep a\\|b",
                "grep [a-z]",
                "grep a missing",
                "echo -e a",
                "echo -n -e a",
                "cat -n",
                "cat missing",
                "diff one two",
                "cmp -s one one",
                "mkdir new",
                "mkdir -p one/below",
                "rm one",
                "rm -rf .",
                "true --help"
            })
    void anythingUnusualIsLeftToTheRealProgram(String command) throws IOException {
        Files.writeString(folder.resolve("one"), "1");
        Files.writeString(folder.resolve("two"), "2");
        List<String> words = List.of(command.split(" "));
        assertThat(Builtins.shortcut(words.get(0), words.subList(1, words.size()), folder))
                .isEmpty();
        assertThat(folder.resolve("one")).exists();
    }

    private static String join(Random random, String[] parts, int fewest, int most) {
        return random.ints(random.nextInt(fewest, most + 1), 0, parts.length)
                .mapToObj(i -> parts[i])
                .collect(Collectors.joining());
    }
}
