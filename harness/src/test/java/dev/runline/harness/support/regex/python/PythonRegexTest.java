package dev.runline.harness.support.regex.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.Suites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PythonRegexTest {
    private static final String[] PATTERN_PARTS = {
        "a",
        "b",
        "1",
        " ",
        "%",
        "{",
        "}",
        "{a}",
        "{1}",
        "{,2}",
        "{1,}",
        "*",
        "+",
        "?",
        "*?",
        ".",
        "^",
        "$",
        "|",
        "(a)",
        "(b|1)",
        "(?:ab)",
        "(?P<n>a*)",
        "(?P=n)",
        "\\1",
        "[ab]",
        "[^a]",
        "[]a]",
        "[a-]",
        "[a&&b]",
        "[[a]",
        "[\\d%]",
        "[1-a-b]",
        "\\b",
        "\\w",
        "\\s",
        "\\Z",
        "\\.",
        "\\-",
        "\\x61",
        "\\141",
        "(?=a)",
        "(?<!a)",
        "(?#c)",
        "(?i:A)",
        "é",
        "\\W"
    };
    private static final String[] TEXT_PARTS = {
        "a", "a", "b", "1", " ", "%", "{", "}", "{a}", ".", "-", "]", "&", "[", "é"
    };
    private static final String[] TEMPLATES = {"X", "", "<\\g<0>>", "\\1", "\\g<n>", "$1\\\\", "\\t\\.", "\\101"};
    private static final String ORACLE = """
            import re, sys, warnings
            warnings.simplefilter("ignore")
            with open(sys.argv[2], "w", encoding="utf-8") as out:
                for line in open(sys.argv[1], encoding="utf-8"):
                    pattern, template, text = line[:-1].split("\\t")
                    try:
                        print("=" + re.sub(pattern, template, text), file=out)
                    except (re.error, IndexError):
                        print("refused", file=out)
            """;

    @Test
    void replacesAsPythonDoes(@TempDir Path folder) throws IOException {
        var random = new Random(1);
        var cases = new ArrayList<List<String>>();
        while (cases.size() < 20_000) {
            String pattern = join(random, PATTERN_PARTS, 4);
            // After an empty match Python tries again at the same place, which only a lazy or empty choice can show.
            if (!pattern.contains("*?")
                    && !pattern.contains("??")
                    && !pattern.contains("}?")
                    && !pattern.contains("|")) {
                cases.add(List.of(pattern, TEMPLATES[random.nextInt(TEMPLATES.length)], join(random, TEXT_PARTS, 8)));
            } else {
                cases.add(List.of("a(?:" + pattern + ")", "X", join(random, TEXT_PARTS, 8)));
            }
        }
        Files.write(
                folder.resolve("cases"),
                cases.stream().map(each -> String.join("\t", each)).toList());
        assertThat(Suites.peer(folder, "python3", "-c", ORACLE, "cases", "answers")
                        .errors())
                .isEmpty();
        List<String> answers = Files.readAllLines(folder.resolve("answers"));
        int compared = 0;
        for (int i = 0; i < cases.size(); i++) {
            List<String> each = cases.get(i);
            if (answers.get(i).startsWith("=")) {
                compared++;
                assertThat("=" + PythonRegex.lazily(each.get(0)).replaceAll(each.get(2), each.get(1)))
                        .as("%s", each)
                        .isEqualTo(answers.get(i));
            }
        }
        assertThat(compared).isGreaterThan(10_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"(", "[a", "*a", "\\q", "\\2", "(?P=x)", "(?z)", "\\x6"})
    void refusesWhatPythonRefuses(String pattern) {
        assertThatThrownBy(() -> PythonRegex.compile(pattern)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void flagsAtTheStartApply() {
        assertThat(PythonRegex.compile("(?ix) a \\  b # comment").matches("A B"))
                .isTrue();
    }

    private static String join(Random random, String[] parts, int most) {
        return random.ints(1 + random.nextInt(most), 0, parts.length)
                .mapToObj(i -> parts[i])
                .collect(Collectors.joining());
    }
}
