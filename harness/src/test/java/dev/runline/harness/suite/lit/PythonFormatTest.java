package dev.runline.harness.suite.lit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PythonFormatTest {
    private static final String LIT = "/usr/lib/llvm-22/bin/lit";

    /** Runs each test file as Python, which sets {@code result}. */
    private static final String PROGRAMS = """
            class Format(lit.formats.ShTest):
                def execute(self, test, lit_config):
                    names = {**globals(), "lit_config": lit_config, "test": test, "shell": lambda: lit.formats.ShTest.execute(self, test, lit_config)}
                    exec(open(test.getSourcePath()).read(), names)
                    return names["result"]
            """;

    @TempDir
    Path root;

    @BeforeAll
    static void needsLit() {
        assumeTrue(Files.exists(Path.of(LIT)), "needs lit 22");
    }

    /** The format is in a module of its own, since lit must be able to pickle it. */
    private Suites suite(String format, String moreConfig) throws IOException {
        return new Suites(root)
                .file(
                        "own.py",
                        "import os, subprocess, time, lit.formats, lit.TestRunner\nfrom lit.Test import *\n" + format)
                .file("lit.cfg.py", """
                        import os, site
                        site.addsitedir(os.path.dirname(__file__))
                        import own, lit.formats, lit.TestRunner
                        config.name = "s"
                        config.suffixes = [".t"]
                        config.test_format = getattr(own, "Format", lit.formats.ShTest)()
                        """ + moreConfig);
    }

    /** Holds our codes and lit's to these, which are given as NAME=CODE. */
    private Map<String, Result> bothGive(Suites suite, String... codes) throws IOException {
        Map<String, Result> results = suite.run();
        assertThat(results.entrySet())
                .map(each -> each.getKey() + "=" + each.getValue().code().name())
                .containsExactlyInAnyOrder(codes);
        FileTrees.delete(suite.source().resolve("Output"));
        assertThat(Pattern.compile("(?m)^([A-Z_]+): s :: (.*) \\(\\d+ of")
                        .matcher(Suites.peer(root, LIT, suite.source().toString())
                                .output())
                        .results()
                        .map(line -> line.group(2) + "=" + line.group(1)))
                .containsExactlyInAnyOrder(codes);
        return results;
    }

    @Test
    void aFormatThatWrapsShTestKeepsLitsVerdictsInOurShell() throws IOException {
        Suites suite = suite("""
                class Format(lit.formats.ShTest):
                    def execute(self, test, lit_config):
                        test.config.environment["SEEN"] = test.config.environment.get("SEEN", "") + "once"
                        del test.config.environment["DROPPED"]
                        test.config.substitutions.append(("%greet", "echo hello"))
                        return super().execute(test, lit_config)
                """, "config.environment['DROPPED'] = '1'\n")
                .file("a.t", "RUN: %greet | grep hello\nRUN: env | grep -x SEEN=once\nRUN: env | not grep DROPPED\n")
                .file("b.t", "RUN: env | grep -x SEEN=once\nRUN: env | grep -x 'LIT_CURRENT_TESTCASE=s :: b.t'\n")
                .file("fail.t", "RUN: true\n\nRUN: false | true\n")
                .file("xfail.t", "XFAIL: *\nRUN: false\n")
                .file("xpass.t", "XFAIL: *\nRUN: true\n")
                .file("needs.t", "REQUIRES: more\nRUN: false\n")
                .file("empty.t", "")
                .file("flaky.t", "ALLOW_RETRIES: 1\nRUN: test -f %t || not touch %t\n");
        Map<String, Result> results = bothGive(
                suite,
                "a.t=PASS",
                "b.t=PASS",
                "fail.t=FAIL",
                "xfail.t=XFAIL",
                "xpass.t=XPASS",
                "needs.t=UNSUPPORTED",
                "empty.t=UNRESOLVED",
                "flaky.t=FLAKYPASS");
        assertThat(results.get("fail.t").failure().orElseThrow().line()).isEqualTo(3);
        assertThat(results.get("a.t").output()).contains("# in the folder");
        assertThat(suite.with(Overrides.Switch.PLAIN).run("a.t").get("a.t").output())
                .doesNotContain("# in the folder")
                .contains("hello");
    }

    @Test
    void aFormatThatReadsTheTranscriptGetsLitsOwn() throws IOException {
        String strict = "# RUN: true\nresult = shell()\nif 'in the folder' not in result.output: result.code = FAIL\n";
        bothGive(suite(PROGRAMS, "").file("a.t", strict).file("b.t", strict), "a.t=FAIL", "b.t=FAIL");
    }

    @Test
    void aSecondRunForTheTranscriptsSakeHidesNoFailureAndFindsTheFormatTidy() throws IOException {
        Suites suite = suite(PROGRAMS, "").file("a.t", """
            # RUN: test -f %s.seen || not touch %s.seen
            os.mkdir(test.getSourcePath() + ".lock")
            try:
                result = shell()
                result.output += "more"
            finally:
                os.rmdir(test.getSourcePath() + ".lock")
            """);
        assertThat(suite.verdicts()).containsExactly(entry("a.t", Verdict.FAIL));
    }

    @Test
    void whatAFormatSetsInItsProcessHoldsForTheScript() throws IOException {
        bothGive(
                suite(PROGRAMS, "")
                        .file("mask.t", "# RUN: sh -c umask | grep 077\nos.umask(0o77)\nresult = shell()\n")
                        .file("limit.t", "# RUN: sleep 1.8\nlit_config.maxIndividualTestTime = 1\nresult = shell()\n"),
                "mask.t=PASS",
                "limit.t=TIMEOUT");
    }

    @Test
    void aPatchToLitsSchedulerIsRefused() throws IOException {
        Suites suite = suite("", "lit.run.Run.execute = lambda self: None\n");
        assertThatThrownBy(() -> suite.test("RUN: true\n")).hasMessageContaining("part of lit's scheduler");
    }

    @Test
    void aFormatsOwnDiscoveryCodesMetricsAndSubResultsArrive() throws IOException {
        Suites suite = suite("""
                SLOW, SAME = ResultCode("TOO_SLOW", "Too Slow", True), ResultCode("SAME", "Same", False)
                class Format:
                    def getTestsInDirectory(self, suite, path, lit_config, config):
                        for name in [] if path else ["slow", "same", "pair", "none", "raises"]:
                            yield Test(suite, path + ("made", name), config)
                    def execute(self, test, lit_config):
                        name = test.path_in_suite[-1]
                        if name == "slow":
                            result, part = Result(SLOW, "took too long"), Result(PASS)
                            result.addMetric("time", RealMetricValue(1.5))
                            result.addMetric("hash", toMetricValue("abc"))
                            part.addMetric("count", IntMetricValue(3))
                            result.addMicroResult("loop", part)
                            return result
                        return {"same": Result(SAME), "pair": (PASS, ""), "none": None}[name]
                """, "");
        Map<String, Result> results = bothGive(
                suite,
                "made/slow=TOO_SLOW",
                "made/same=SAME",
                "made/pair=PASS",
                "made/none=UNRESOLVED",
                "made/raises=UNRESOLVED");
        Result slow = results.get("made/slow");
        assertThat(slow.code()).isEqualTo(new ResultCode("TOO_SLOW", Verdict.FAIL, "Too Slow"));
        assertThat(slow.metrics()).isEqualTo(new Metrics(Map.of("time", List.of(1.5)), Map.of("hash", "abc")));
        assertThat(slow.parts().get("loop").metrics().value("count")).hasValue(3);
        assertThat(results.get("made/same").verdict().isFailure()).isFalse();
        assertThat(results.get("made/raises").failure().orElseThrow().reason()).isEqualTo("KeyError: 'raises'");
    }

    @Test
    void aFormatThatHangsOrDiesLeavesNothingBehindAndTheRunGoesOn() throws IOException {
        String leaves =
                "open(test.getSourcePath() + '.pid', 'w').write(str(subprocess.Popen(['sleep', '99'], start_new_session=True).pid))\n";
        Suites suite = suite(PROGRAMS, "lit_config.maxIndividualTestTime = 1\n")
                .file("a.t", leaves + "while True: time.sleep(1)\n")
                .file("b.t", leaves + "os._exit(0)\n")
                .file("c.t", leaves + "os.kill(0, 9)\n")
                .file("d.t", leaves + "result = Result(PASS)\n");
        assertThat(suite.verdicts())
                .containsExactly(
                        entry("a.t", Verdict.TIMEOUT),
                        entry("b.t", Verdict.UNRESOLVED),
                        entry("c.t", Verdict.UNRESOLVED),
                        entry("d.t", Verdict.PASS));
        for (String test : List.of("a", "b", "c", "d")) {
            assertThat(ProcessHandle.of(
                            Long.parseLong(Files.readString(suite.source().resolve(test + ".t.pid")))))
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lit.formats.ShTest.execute = lambda self, test, c: (lit.Test.FAIL, '')",
                "lit.TestRunner.applySubstitutions = lambda script, *more, **named: ['false']",
                "lit.TestRunner._executeShCmd = lambda *any: 1",
                "import subprocess; own = subprocess.Popen.__init__; subprocess.Popen.__init__ = lambda self, words, **named: own(self, ['/bin/false'], **{**named, 'executable': None})",
                "lit.TestRunner._runShTest = lambda *any: lit.Test.Result(lit.Test.FAIL)"
            })
    void aPatchToLitHoldsAlsoForTestsThatWereFoundBeforeIt(String patch) throws IOException {
        Suites suite = suite("", "")
                .file("a.t", "RUN: true\n")
                .file("late/b.t", "RUN: true\n")
                .file("late/lit.local.cfg", "import lit.formats, lit.Test, lit.TestRunner\n" + patch + "\n");
        bothGive(suite, "a.t=FAIL", "late/b.t=FAIL");
    }

    @Test
    void aConfigurationCanTurnOnWhatOnlyLitsRunnerDoes() throws IOException {
        bothGive(
                suite("", "lit_config.per_test_coverage = True\n").file("a.t", "RUN: env | grep LLVM_PROFILE_FILE=a\n"),
                "a.t=PASS");
    }
}
