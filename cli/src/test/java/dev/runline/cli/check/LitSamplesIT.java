package dev.runline.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bytedeco.llvm.global.LLVM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The suites that lit tests itself with, under lit 22 and under runline. */
class LitSamplesIT {
    private static final String LLVM = "/usr/lib/llvm-22/bin";
    private static final Map<String, String> BASH_SYNTAX = Map.of("error-2.txt", "PASS");

    @TempDir
    static Path folder;

    @BeforeAll
    static void copySamples() throws Exception {
        Runline.required(LLVM + "/lit");
        new Runline(folder)
                .other(
                        "cp",
                        "-r",
                        Runline.required("/usr/lib/llvm-14/build/utils/lit/tests/Inputs")
                                .toString(),
                        "Inputs");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "allow-retries",
                "discovery",
                "exec-discovery",
                "exec-discovery-in-tree/obj",
                "ignore-fail",
                "lit-opts",
                "lld-features",
                "max-failures",
                "parallelism-groups",
                "progress-bar",
                "py-config-discovery",
                "reorder",
                "show-result-codes",
                "show-used-features",
                "shtest-env",
                "shtest-format",
                "shtest-format-argv0",
                "shtest-inject",
                "shtest-keyword-parse-errors",
                "shtest-not",
                "shtest-output-printing",
                "shtest-recursive-substitution/substitutes-within-limit",
                "shtest-recursive-substitution/does-not-substitute-within-limit",
                "shtest-recursive-substitution/does-not-substitute-no-limit",
                "shtest-recursive-substitution/escaping",
                "shtest-run-at-line",
                "shtest-shell",
                "standalone-tests/true.txt",
                "test_retry_attempts",
                "unittest-adaptor",
                "use-llvm-tool",
                "xfail-cl"
            })
    void theVerdictsAreLits(String sample) throws Exception {
        var runline = new Runline(folder).with("PATH", LLVM + ":" + System.getenv("PATH"));
        String path = "Inputs/" + sample;
        runline.run("check", path, "-o", "ours.json", "-Dpython=python3", "-Dcounter=" + folder.resolve("count1"));
        runline.other(
                LLVM + "/lit", path, "-o", "lits.json", "-Dpython=python3", "-Dcounter=" + folder.resolve("count2"));
        Map<String, String> expected = runline.verdicts("lits.json");
        expected.putAll(sample.equals("shtest-shell") ? BASH_SYNTAX : Map.of());
        assertThat(runline.verdicts("ours.json")).isNotEmpty().isEqualTo(expected);
        for (String file : List.of("ours.json", "lits.json", "count1", "count2")) {
            Files.deleteIfExists(folder.resolve(file));
        }
    }
}
