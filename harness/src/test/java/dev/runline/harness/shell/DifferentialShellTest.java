package dev.runline.harness.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated scripts give the same verdict and files in the fast ways, with --plain, and in bash itself. */
class DifferentialShellTest {
    private static final int SCRIPTS = Integer.getInteger("differential.scripts", 60);
    private static final String[] SOURCES = {
        "echo a b",
        "echo -n 'a  b'",
        "echo -e 'a\\101\\x41'",
        "echo --help",
        "echo *",
        "echo [ab] ?",
        "printf '%%q\\n' 'a b'",
        "pwd",
        "printenv A",
        "printenv PWD",
        "cat a",
        "cat a b",
        "cat missing",
        "cat",
        "grep a a",
        "grep -c b b",
        "grep -v '^a' a",
        "seq 3",
        "tool 0",
        "tool 3",
        "true",
        "false",
        "test -f a",
        "[ -d sub ]",
        "cmp a b",
        "diff a a",
        "diff -u b b",
        "env A=2 printenv A",
        "env -u A printenv A",
        "not false",
        "not tool 3",
        "not cat a",
        "count 0",
        "env PATH=own count 0",
        "env PATH=own echo a",
        "missing"
    };
    private static final String[] FILTERS = {
        "cat", "grep a", "grep -v a", "grep -c .", "grep -F '.'", "sort", "wc -l", "not grep z", "tool 0"
    };
    private static final String[] CHANGES = {
        "cd sub",
        "cd link",
        "cd ..",
        "cd missing/..",
        "export A=1",
        "export A='a b' B=2",
        "mkdir -p sub/deep",
        "mkdir -p a/x",
        "rm -f a",
        "rm -f sub",
        "rm -rf b",
        "cat a >> a",
        "grep a a >> a",
        "ln -sfn . link"
    };
    private static final String[] REDIRECTS = {
        "", "", " > a", " >> b", " >> \"$LOG\"", " >> \"$LOG\"", " >> \"$LOG\"", " < a", " > missing/x", " 2>/dev/null"
    };
    private static final String START =
            "mkdir -p %t/up/up/up/up/w/sub %t/up/up/up/up/w/own && cd %t/up/up/up/up/w && ln -s sub link && echo a > a && echo b > b"
                    + " && cp /bin/false own/count && cp /bin/false own/echo";

    @TempDir
    Path root;

    private final Random random = new Random(Long.getLong("differential.seed", 11));

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String pipeline() {
        if (random.nextInt(4) == 0) {
            return pick(CHANGES);
        }
        // A filter whose redirection fails would leave its writer to race with SIGPIPE.
        return pick(SOURCES) + (random.nextBoolean() ? pick(REDIRECTS) : " | " + pick(FILTERS) + " >> \"$LOG\"");
    }

    private String line() {
        String list = random.nextInt(3) == 0 ? pipeline() + pick(" && ", " || ") + pipeline() : pipeline();
        return (list + (random.nextInt(5) == 0 ? "" : " || echo failed >> \"$LOG\"")).replace("\"$LOG\"", "%t/log");
    }

    @Test
    void allWaysAgree() throws IOException {
        Suites suite = Suites.toml(root, "path = ['bin']\n")
                .file("tool.c", """
            #include <stdio.h>
            #include <stdlib.h>
            #include <unistd.h>
            int main(int argc, char **argv) {
              for (int c; (c = getchar()) != EOF;) putchar(c);
              printf("%s %s %s\\n", getcwd(0, 0), getenv("PWD"), getenv("A") ? getenv("A") : "");
              return atoi(argv[1]);
            }
            """)
                .file("bin/not", "#!/bin/sh\n! \"$@\"\n")
                .file("bin/count", "#!/bin/sh\ntest $(wc -l) = $1\n")
                .file("bin/test", "#!/bin/sh\nexit 9\n");
        Suites.peer(suite.source(), "gcc", "tool.c", "-o", "bin/llvm-tool");
        var scripts = new TreeMap<String, List<String>>();
        for (int i = 0; i < SCRIPTS; i++) {
            List<String> lines = Stream.concat(
                            Stream.of(START), Stream.generate(this::line).limit(4))
                    .map(line -> line.replace("tool ", "llvm-tool "))
                    .toList();
            scripts.put(i + ".t", lines);
            suite.file(
                    i + ".t", lines.stream().map(line -> "RUN: " + line + "\n").collect(Collectors.joining()));
        }
        Map<String, String> fast = outcomes(suite.verdicts());
        Map<String, String> plain = outcomes(suite.with(Overrides.Switch.PLAIN).verdicts());
        for (String name : scripts.keySet()) {
            Files.writeString(suite.source().resolve(name), "RUN: (true)\n", StandardOpenOption.APPEND);
        }
        Map<String, String> underBash = outcomes(suite.with().verdicts());
        for (var script : scripts.entrySet()) {
            String name = script.getKey();
            FileTrees.delete(temporary(name));
            String text = script.getValue().stream()
                    .map(line -> "{ "
                            + line.replace("%t", temporary(name).toString()).replace("%%", "%") + "; } || exit 1\n")
                    .collect(Collectors.joining());
            boolean passed = Suites.peer(
                            root, "bash", "-o", "pipefail", "-c", "PATH=" + suite.source() + "/bin:$PATH\n" + text)
                    .exit()
                    .succeeded();
            assertThat(List.of(fast.get(name), plain.get(name), underBash.get(name)))
                    .as(text)
                    .containsOnly(outcome(name, passed ? Verdict.PASS : Verdict.FAIL));
        }
        assertThat(fast.values())
                .anyMatch(outcome -> outcome.startsWith("PASS"))
                .anyMatch(outcome -> outcome.startsWith("FAIL"));
    }

    private Path temporary(String name) {
        return root.resolve("out/work/s/Output/testscript." + name + ".tmp");
    }

    private Map<String, String> outcomes(Map<String, Verdict> verdicts) throws IOException {
        var outcomes = new TreeMap<String, String>();
        for (var verdict : verdicts.entrySet()) {
            outcomes.put(verdict.getKey(), outcome(verdict.getKey(), verdict.getValue()));
        }
        return outcomes;
    }

    private String outcome(String name, Verdict verdict) throws IOException {
        var text = new StringBuilder(verdict + "\n");
        try (Stream<Path> files = Files.walk(temporary(name))) {
            for (Path file : files.sorted().toList()) {
                text.append(file)
                        .append(
                                Files.isRegularFile(file) && !file.getParent().endsWith("own")
                                        ? ": " + Files.readString(file)
                                        : "")
                        .append('\n');
            }
        }
        return text.toString();
    }
}
