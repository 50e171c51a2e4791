package dev.runline.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The shortcut must read a command line exactly as picocli does, or leave it alone. */
class QuickArgumentsTest {
    private static final List<String> WORDS = List.of(
            "-v",
            "-a",
            "-s",
            "-q",
            "-sv",
            "--no-progress-bar",
            "-j",
            "-j2",
            "-j=2",
            "3",
            "-D",
            "-Da=b",
            "-o",
            "-ofile",
            "--out",
            "--out=dir",
            "--filter",
            "--filter=x",
            "--filter-out=y",
            "--timeout",
            "--timeout=1.5",
            "path",
            "a b",
            "--",
            "-",
            "--plain");

    @Test
    void agreesWithPicocli() {
        var random = new Random(7);
        int compared = 0;
        for (int round = 0; round < 250; round++) {
            List<String> words = random.ints(random.nextInt(5), 0, WORDS.size())
                    .mapToObj(WORDS::get)
                    .toList();
            Optional<CheckCommand> quick = QuickArguments.parse(words);
            if (quick.isPresent()) {
                var full = new CheckCommand();
                new CommandLine(full).setOverwrittenOptionsAllowed(true).parseArgs(words.toArray(String[]::new));
                assertThat(quick.get())
                        .as("%s", words)
                        .usingRecursiveComparison()
                        .isEqualTo(full);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(80);
    }
}
