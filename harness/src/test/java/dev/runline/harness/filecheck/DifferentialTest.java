package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares status and stderr with LLVM 22's FileCheck. {@code -Dfilecheck.cases=N} sets the count for each kind. */
class DifferentialTest {
    private static final int CASES = Integer.getInteger("filecheck.cases", 200);
    private static final long SEED = Long.getLong("filecheck.seed", 0);
    private static final Pattern SIMPLE_RUN =
            Pattern.compile("RUN: (opt|llc) ([^|\\\\\n'\"]*)\\| *FileCheck %s([-=\\w, ]*)\n");
    private static final int MUTANTS = 8;

    @TempDir
    Path directory;

    @Test
    void directives() throws Exception {
        compareGenerated(Examples::directives);
    }

    @Test
    void scopes() throws Exception {
        compareGenerated(Examples::scopes);
    }

    @Test
    void regexes() throws Exception {
        compareGenerated(Examples::regexes);
    }

    @Test
    void malformedRegexes() throws Exception {
        compareGenerated(Examples::malformedRegexes);
    }

    @Test
    void numbers() throws Exception {
        compareGenerated(Examples::numbers);
    }

    @Test
    void malformedCheckFiles() throws Exception {
        compareGenerated(Examples::malformed);
    }

    @Test
    void commandLines() throws Exception {
        compareGenerated(Examples::commandLines);
    }

    @Test
    void mutatedCompilerOutput() throws Exception {
        Path corpus = Path.of("../../shared/corpus").toAbsolutePath();
        assumeTrue(Files.isDirectory(corpus), "there is no corpus at " + corpus);
        List<Path> tests;
        try (Stream<Path> files = Files.walk(corpus.toRealPath())) {
            tests = new ArrayList<>(files.filter(file -> file.toString().endsWith(".ll"))
                    .sorted()
                    .toList());
        }
        Collections.shuffle(tests, new Random(SEED));
        var examples = new Examples(SEED);
        List<Example> mutants = new ArrayList<>();
        for (int i = 0; i < tests.size() && mutants.size() < CASES; i++) {
            String checks = Files.readString(tests.get(i), ISO_8859_1);
            Matcher run = SIMPLE_RUN.matcher(checks);
            if (!run.find()
                    || ToolRun.ofPeer(run.group(1), directory, checks, Map.of(), words(run.group(2)))
                                    .status()
                            != 0) {
                continue;
            }
            String output = Files.readString(directory.resolve("stdout"), ISO_8859_1);
            for (int n = 0; n < MUTANTS; n++) {
                List<String> options = words(run.group(3));
                options.addAll(n % 2 == 0 ? List.of() : examples.options());
                mutants.add(new Example(checks, n == 0 ? output : examples.mutate(output), options));
            }
        }
        compare(mutants);
    }

    /** The arguments of a command that is to read its test from stdin. */
    private static List<String> words(String text) {
        List<String> words =
                new ArrayList<>(List.of(text.replace("%s", "").replace("<", "").split(" ", -1)));
        words.removeIf(String::isEmpty);
        return words;
    }

    private void compareGenerated(Function<Examples, Example> kind) throws Exception {
        compare(IntStream.range(0, CASES)
                .mapToObj(i -> kind.apply(new Examples(SEED + i)))
                .toList());
    }

    private void compare(List<Example> examples) throws Exception {
        List<Integer> statuses = new ArrayList<>();
        for (Example example : examples) {
            ToolRun expected = example.runPeer(directory);
            ToolRun actual = example.run(directory);
            // A crash or a hang of the peer gives nothing to compare with.
            if (expected.status() <= 2) {
                assertThat(actual).as("%s", example).isEqualTo(expected);
                statuses.add(expected.status());
            }
        }
        assertThat(statuses).contains(0, 1).hasSizeGreaterThan(examples.size() * 9 / 10);
    }
}
