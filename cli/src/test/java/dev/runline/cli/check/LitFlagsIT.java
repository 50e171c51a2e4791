package dev.runline.cli.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.runline.cli.Runline;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.harness.support.json.JsonText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Model.CommandSpec;

/** The flags that act through lit's own package, or write what it writes. */
class LitFlagsIT {
    private static final String LIT = "/usr/lib/llvm-22/bin/lit";
    private static final String OLD_LIT = "/usr/lib/llvm-14/build/utils/lit";

    @TempDir
    Path folder;

    private Runline runline;

    @BeforeEach
    void writeSuite() throws IOException {
        Runline.required(LIT);
        runline = new Runline(folder);
        configure("ShTest()");
    }

    private void configure(String format) throws IOException {
        runline.write(
                "test/lit.cfg.py",
                "import lit.formats\nconfig.name = 's'\nconfig.suffixes = ['.t']\nconfig.test_format = lit.formats."
                        + format + "\n");
    }

    @Test
    void everyFlagInLitsHelpIsOurs() throws Exception {
        List<String> flags = Pattern.compile("(?m)(?<=^  |^  -.{0,80}, )--?[a-zA-Z][-a-z]*")
                .matcher(runline.other(LIT, "--help").out())
                .results()
                .map(MatchResult::group)
                .toList();
        CommandSpec check = ArgumentParser.of(new CheckCommand()).getCommandSpec();
        assertThat(flags).contains("--vg-arg", "-vv", "--workers", "--show-used-features");
        assertThat(flags)
                .filteredOn(flag -> !check.optionsMap().containsKey(flag)
                        && !check.negatedOptionsMap().containsKey(flag))
                .isEmpty();
    }

    @Test
    void valgrindRunsWithItsArguments() throws Exception {
        Runline.required("/usr/bin/valgrind");
        configure("ShTest(True)");
        runline.write("test/a.t", "REQUIRES: valgrind, vg_leak\nRUN: :\n");
        runline.run("check", "--vg", "--vg-leak", "--vg-arg=--log-file=" + folder.resolve("vg.log"), "-o", "r.json");
        assertThat(runline.verdicts("r.json")).containsExactly(entry("a.t", "PASS"));
        assertThat(folder.resolve("vg.log")).exists();
    }

    @Test
    void litsUpdaterMendsAnExpectedFileAndCoverageGetsItsVariable() throws Exception {
        runline.write("test/a.t", "RUN: echo new > %t\nRUN: diff %S/a.expected %t\n");
        runline.write("test/b.t", "RUN: env | grep LLVM_PROFILE_FILE=b\n");
        Path expected = runline.write("test/a.expected", "old\n");
        var ran = runline.run("check", "--update-tests", "--per-test-coverage", "-o", "r.json");
        assertThat(ran.status()).isEqualTo(1);
        assertThat(runline.verdicts("r.json")).containsExactly(entry("a.t", "FAIL"), entry("b.t", "PASS"));
        assertThat(expected).hasContent("new");
    }

    @Test
    void anOlderLitKeepsItsSubstitutionsAndRefusesNewerFlags() throws Exception {
        Runline.required(OLD_LIT);
        runline.write(
                "test/a.t", "RUN: touch %T/made && test -f %/T/made && test -f Output/made\nDEFINE: any prefix\n");
        assertThat(runline.run("check", "--lit", OLD_LIT).out()).contains("PASS: s :: a.t");
        var ran = runline.run("check", "--lit", OLD_LIT, "--update-tests");
        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains("has no --update-tests");
    }

    @Test
    void metricsAndResultDbAreAsInLit() throws Exception {
        runline.write("test/own.py", """
                import lit.formats
                from lit.Test import *
                class Format(lit.formats.ShTest):
                    def execute(self, test, lit_config):
                        name = test.path_in_suite[-1][:-2]
                        result, part = Result(globals().get(name) or ResultCode("OWN", "Our Own", False), "said"), Result(PASS)
                        if name == "PASS":
                            result.addMetric("time", RealMetricValue(0.25))
                            result.addMetric("hash", toMetricValue("abc"))
                            part.addMetric("count", IntMetricValue(3))
                            result.addMicroResult("loop", part)
                        return result
                """);
        configure(
                "ShTest()\nimport os, site\nsite.addsitedir(os.path.dirname(__file__))\nimport own\nconfig.test_format = own.Format()");
        for (String code : List.of("PASS", "FAIL", "XFAIL", "UNSUPPORTED", "UNRESOLVED", "TIMEOUT", "FLAKYPASS")) {
            runline.write("test/" + code + ".t", "");
        }
        var ours =
                runline.run("check", "test", "-j1", "--order=lexical", "--resultdb-output=ours.json", "-o", "r.json");
        var lits = runline.other(LIT, "test", "-j1", "--order=lexical", "--resultdb-output=lits.json");
        assertThat(ours.out().replaceAll("Time: .*", "")).isEqualTo(lits.out().replaceAll("Time: .*| +(?=\n)", ""));
        assertThat(resultDb("ours.json"))
                .containsAllEntriesOf(resultDb("lits.json"))
                .hasSize(8);
        assertThat(runline.verdicts("r.json")).containsEntry("PASS.t:loop", "PASS");
    }

    private Map<String, String> resultDb(String file) {
        return JsonText.read(
                folder.resolve(file),
                json -> json.get("tests").items().stream()
                        .filter(test -> !test.get("testId").text().contains("microres"))
                        .collect(Collectors.toMap(
                                test -> test.get("testId").text(),
                                test -> Stream.of("status", "expected", "summary_html", "artifacts")
                                        .map(key -> test.get(key).value())
                                        .toList()
                                        .toString())));
    }
}
