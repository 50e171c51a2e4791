package dev.runline.harness.suite.lit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LitSuiteTest {
    private static final String LIT = "/usr/lib/llvm-22/bin/lit";
    private static final String CONFIG = """
            import os
            import lit.formats, lit.TestingConfig
            config.name = "s"
            config.suffixes = [".t"]
            config.test_format = lit.formats.ShTest()
            config.available_features.add("a")
            config.environment["PATH"] = "/usr/lib/llvm-22/bin:" + os.environ["PATH"]
            config.substitutions.append(("%{plain}", r"a\\1"))
            config.substitutions.append((r"%swap\\((?P<first>\\w+),(\\w+)\\)", lit.TestingConfig.SubstituteCaptures(r"\\2-\\g<first>")))
            config.substitutions.append((r"(?<!(\\.|-))\\btool\\b(?!(\\.|-))", "TOOL"))
            """;

    @TempDir
    Path root;

    @BeforeAll
    static void needsLit() {
        assumeTrue(Files.exists(Path.of(LIT)), "needs lit 22");
    }

    private Suites suite(String moreConfig) throws IOException {
        return new Suites(root).file("lit.cfg.py", CONFIG + moreConfig);
    }

    private Map<String, String> verdictsOfLit(Path path) throws IOException {
        // lit would read what our own run has left.
        try (Stream<Path> files = Files.walk(path)) {
            for (Path scratch : files.filter(file -> file.endsWith("Output")).toList()) {
                FileTrees.delete(scratch);
            }
        }
        var verdicts = new TreeMap<String, String>();
        Matcher line = Pattern.compile("(?m)^([A-Z]+): \\S+ :: (.*) \\(\\d+ of")
                .matcher(Suites.peer(root, LIT, path.toString()).output());
        while (line.find()) {
            verdicts.put(line.group(2), line.group(1));
        }
        return verdicts;
    }

    @Test
    void weAndLitGiveTheVerdictsOfTheTable() throws IOException {
        Suites suite = suite("");
        Map<String, String> expected = suite.rows(Suites.table(getClass(), "verdicts.tsv"));
        assertThat(suite.surprises(expected)).isEmpty();
        assertThat(suite.with(Overrides.Switch.PLAIN).surprises(expected)).isEmpty();

        assertThat(verdictsOfLit(suite.source())).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "for i in 1; do true; done",
                "A=1 printenv A",
                "(cd /; ls etc)",
                "true &",
                "cat <<< a",
                "echo a 1>&2",
                "echo a 3>&1",
                "diff <(echo a) <(echo a)",
                "true;",
                "{ true; }",
                "true |& cat",
                "unset HOME",
                "set +x",
                "command -v sh",
                "type sh",
                "eval true",
                ". /dev/null",
                "read a < %s",
                "wait"
            })
    void bashSyntaxThatLitRefusesJustRuns(String line) throws IOException {
        Suites suite = suite("");
        assertThat(suite.test("RUN: " + line + "\n").verdict()).isEqualTo(Verdict.PASS);
        assertThat(suite.test("RUN: " + line + "\nRUN: false | true\nRUN: true\n")
                        .verdict())
                .isEqualTo(Verdict.FAIL);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void linesThatNeedBashAreAsStrictAsOursAndLeaveTheOthersAlone(boolean portable) throws IOException {
        Suites suite = suite("").portably(portable);
        // Without the native parts, each command is started through a bash.
        var rows = Suites.table(getClass(), "beyond-lit.tsv").stream()
                .filter(row -> !(portable && row.getValue().contains("SHLVL")))
                .toList();
        assertThat(suite.surprises(suite.rows(rows))).isEmpty();
    }

    @Test
    void aTestIsWhateverEndsInASuffixAndPythonSaysWhatIsTrue() throws IOException {
        Suites suite = suite(
                        "config.suffixes = {'.x.c': 1, 'Makefile': 1}\nconfig.available_features = {'f': 1}\nconfig.test_format = lit.formats.ShTest('0')\n")
                .file("a.x.c", "REQUIRES: f\nRUN: false; test $? = 1\n")
                .file("sub/Makefile", "RUN: seq 200000 | head -1\n")
                .file("b.c", "RUN: false\n");
        Map<String, String> expected = Map.of("a.x.c", "PASS", "sub/Makefile", "FAIL");
        assertThat(suite.surprises(expected)).isEmpty();
        assertThat(verdictsOfLit(suite.source())).isEqualTo(expected);
    }

    @Test
    void whatAnEarlierRunWroteInTheWorkingFolderCannotPassATest() throws IOException {
        Suites suite = suite("").file("input", "");
        assertThat(suite.test("RUN: touch made Output/also edited input\n").verdict())
                .isEqualTo(Verdict.PASS);
        Files.setLastModifiedTime(suite.source().resolve("edited"), FileTime.fromMillis(0));
        assertThat(suite.test("RUN: not ls made && not ls Output/also && ls edited input\n")
                        .verdict())
                .isEqualTo(Verdict.PASS);
        assertThat(suite.source().resolve("Output/earlier/made")).exists();
    }

    @Test
    void whatTheUserAddsToTheWorkingFolderStays() throws IOException {
        Suites suite = suite("")
                .file("a.t", "RUN: mkdir -p made/sub\nRUN: ls made wanted\n")
                .file("b.t", "RUN: sleep 0.1\nRUN: sh -c 'touch want''ed'\n");
        suite.run();
        Files.setLastModifiedTime(
                Files.createFile(suite.source().resolve("made/sub/mine")),
                FileTime.from(Instant.now().plusSeconds(9)));
        assertThat(suite.test("RUN: ls made/sub/mine wanted\n").verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aTestThatRemovesOutputHarmsNoLaterOne() throws IOException {
        assertThat(suite("")
                        .file("a.t", "RUN: rm -rf Output\n")
                        .file("b.t", "RUN: touch %t\n")
                        .verdicts())
                .containsEntry("b.t", Verdict.PASS);
    }

    @Test
    void theExternalShellHonoursSetEInTheLastLineAlone() throws IOException {
        Suites suite = suite("config.test_format = lit.formats.ShTest(True)\n")
                .file("a.t", "RUN: set -e\nRUN: false; true\nRUN: true\n")
                .file("b.t", "RUN: set -e\nRUN: false; true\n");
        Map<String, String> expected = Map.of("a.t", "PASS", "b.t", "FAIL");
        assertThat(suite.surprises(expected)).isEmpty();
        assertThat(verdictsOfLit(suite.source())).isEqualTo(expected);
    }

    @Test
    void googleTestCasesThatHangOnlyTogetherFailTheRun() throws IOException {
        String report =
                "{\"testsuites\": [{\"name\": \"S\", \"testsuite\": [{\"name\": \"A\", \"result\": \"COMPLETED\"}]}]}";
        Map<String, Verdict> verdicts = suite(
                        "config.test_format = lit.formats.GoogleTest('.', 'Tests')\nlit_config.maxIndividualTestTime = 1\n")
                .file("report", report)
                .file(
                        "aTests",
                        "#!/bin/sh\n[ $# = 0 ] || exec printf 'S.\\n  A\\n'\n[ $GTEST_FILTER = S.A ] || sleep 30\ncp \"${0%/*}/report\" \"${GTEST_OUTPUT#json:}\"\n")
                .verdicts();
        assertThat(verdicts).containsExactly(Map.entry("./aTests/S/A", Verdict.TIMEOUT));
    }

    @ParameterizedTest
    @CsvSource({"NonTestSuiteFailure, FAIL", "One, PASS"})
    void aGoogleTestFailureOutsideAnyCaseFailsThoseThatItConcerns(String where, Verdict other) throws IOException {
        String passed = "{'name': 'A', 'result': 'COMPLETED', 'time': '2.5s'}";
        String report = ("{'testsuites': [{'name': 'One', 'testsuite': [" + passed
                        + "]}, {'name': 'Two', 'testsuite': [" + passed + "]}, {'name': '" + where
                        + "', 'testsuite': [{'name': '', 'failures': [{'failure': '/src/a.cpp:5\\nno database'}]}]}]}")
                .replace('\'', '"');
        Map<String, Result> results = suite("config.test_format = lit.formats.GoogleTest('.', 'Tests')\n")
                .file("report", report)
                .file(
                        "aTests",
                        "#!/bin/sh\n[ $# = 0 ] || exec printf 'One.\\n  A\\nTwo.\\n  A\\n'\ncp \"${0%/*}/report\" \"${GTEST_OUTPUT#json:}\"\nexit 1\n")
                .with(Overrides.Switch.NO_GTEST_SHARDING)
                .run();
        assertThat(results.get("./aTests/One/A").failure().orElseThrow().message())
                .isEqualTo("/src/a.cpp:5: no database");
        assertThat(results.get("./aTests/Two/A").verdict()).isEqualTo(other);
        assertThat(results.get("./aTests/Two/A").elapsed())
                .isEqualTo(Optional.of(Duration.ofMillis(2500)).filter(time -> other == Verdict.PASS));
    }

    @Test
    void settingsOfFoldersAndFormatsAgreeWithLit() throws IOException {
        Suites suite = suite("config.excludes = ['Inputs', 'left.t']\n")
                .file("Inputs/a.t", "RUN: false\n")
                .file("left.t", "RUN: false\n")
                .file(".hidden.t", "RUN: false\n")
                .file("off/lit.local.cfg", "config.unsupported = True\n")
                .file("off/deep/a.t", "RUN: false\n")
                .file("nopipefail/lit.local.cfg.py", "config.pipefail = False\n")
                .file("nopipefail/a.t", "RUN: false | true\n")
                .file("bash/lit.local.cfg", "import lit.formats\nconfig.test_format = lit.formats.ShTest(True)\n")
                .file("bash/variables.t", "RUN: A=1\nRUN: test $A = 1\n")
                .file("bash/comment.t", "RUN: true # why\n")
                .file("bash/hash.t", "RUN: echo 'a #' b#c\n")
                .file("bash/dangling.t", "RUN: true\nRUN: false &&\nRUN: true\n")
                .file("bash/lines.t", "RUN: false; true\nRUN: false | true\n")
                .file(
                        "pre/lit.local.cfg",
                        "import lit.formats\nconfig.test_format = lit.formats.ShTest(False, [('%x', 'y')], ['test %x = y'])\n")
                .file("pre/empty.t", "\n")
                .file("limit/lit.local.cfg", "config.limit_to_features = {'a'}\nconfig.test_retry_attempts = 1\n")
                .file("limit/in.t", "REQUIRES: a\nRUN: ls %t || not touch %t\n")
                .file("limit/out.t", "RUN: true\n")
                .file(
                        "rec/lit.local.cfg",
                        "config.recursiveExpansionLimit = 2\nconfig.substitutions += [('%a', 'true'), ('%b', '%a'), ('%c', '%b')]\n")
                .file("rec/enough.t", "RUN: %b\n")
                .file("rec/deep.t", "RUN: %c\n")
                .file("exe/lit.local.cfg", "import lit.formats\nconfig.test_format = lit.formats.ExecutableTest()\n")
                .file("exe/good.t", "#!/bin/sh\n")
                .file("exe/bad.t", "#!/bin/sh\nexit 1\n")
                .file("nested/lit.cfg", CONFIG)
                .file("nested/own.t", "RUN: true\n");
        var ours = new TreeMap<String, String>();
        suite.verdicts().forEach((path, verdict) -> ours.put(path, verdict.name()));
        assertThat(ours).hasSize(15).isEqualTo(verdictsOfLit(suite.source()));
    }

    @Test
    void aBuildTreeWithLitLlvmRunsItsSources() throws IOException {
        Suites suite = new Suites(root)
                .file("src/lit.cfg.py", """
                        import os, lit.formats
                        from lit.llvm import llvm_config
                        from lit.llvm.subst import FindTool, ToolSubst
                        config.name = "llvm"
                        config.suffixes = [".t"]
                        config.test_format = lit.formats.ShTest(not llvm_config.use_lit_shell)
                        config.test_source_root = os.path.dirname(__file__)
                        config.test_exec_root = config.build
                        llvm_config.use_default_substitutions()
                        llvm_config.add_tool_substitutions(["opt", ToolSubst("%as", FindTool("llvm-as"), extra_args=["-f"])], [config.llvm_tools_dir])
                        """)
                .file("src/sub/a.t", """
                        ; REQUIRES: target={{x86_64.*}}, system-linux
                        ; RUN: %as < %s | opt -S | FileCheck %s
                        ; RUN: echo opt -opt opt.x | FileCheck %s --check-prefix=WORDS
                        ; RUN: pwd | grep 'build/sub$'
                        ; CHECK: @g = global i8 1
                        ; WORDS: llvm-22/bin/opt -opt opt.x
                        @g = global i8 1
                        """)
                .file("build/lit.site.cfg.py", """
                        import os, lit.llvm
                        config.build = os.path.dirname(__file__)
                        config.llvm_tools_dir = config.lit_tools_dir = "/usr/lib/llvm-22/bin"
                        config.host_triple = config.target_triple = "x86_64-pc-linux-gnu"
                        lit.llvm.initialize(lit_config, config)
                        lit_config.load_config(config, os.path.join(config.build, "../src/lit.cfg.py"))
                        """);
        assertThat(suite.verdicts("build/sub/a.t")).isEqualTo(Map.of("sub/a.t", Verdict.PASS));
        assertThat(verdictsOfLit(suite.source().resolve("build"))).isEqualTo(Map.of("sub/a.t", "PASS"));
    }

    @Test
    void googleTestCasesAgreeWithLit() throws IOException {
        assumeTrue(Files.exists(Path.of("/usr/include/gtest/gtest.h")), "needs libgtest-dev");
        Suites suite = suite("config.test_format = lit.formats.GoogleTest('.', 'Tests')\n")
                .file("unit/cases.cpp", """
                        #include <gtest/gtest.h>
                        TEST(Sums, Right) { EXPECT_EQ(1 + 1, 2); }
                        TEST(Sums, Wrong) { fputs("bad phi", stderr); EXPECT_EQ(1 + 1, 3); }
                        TEST(Sums, Later) { GTEST_SKIP(); }
                        TEST(Sums, DISABLED_Off) { FAIL(); }
                        TEST(Sums, Leaves) { if (getenv("GTEST_FILTER")) exit(0); }
                        TEST(Sums, Crashes) { if (getenv("GTEST_FILTER")) abort(); }
                        struct Odd : testing::TestWithParam<int> {};
                        TEST_P(Odd, Is) { EXPECT_EQ(GetParam() % 2, 1); }
                        INSTANTIATE_TEST_SUITE_P(Some, Odd, testing::Values(1, 2));
                        """);
        assertThat(Suites.peer(
                                suite.source(),
                                "g++",
                                "unit/cases.cpp",
                                "-o",
                                "unit/SumTests",
                                "-lgtest_main",
                                "-lgtest")
                        .errors())
                .isEmpty();
        assertThat(suite.verdicts())
                .isEqualTo(Map.of(
                        "unit/./SumTests/Sums/Right",
                        Verdict.PASS,
                        "unit/./SumTests/Sums/Wrong",
                        Verdict.FAIL,
                        "unit/./SumTests/Sums/Later",
                        Verdict.SKIPPED,
                        "unit/./SumTests/Sums/Leaves",
                        Verdict.UNRESOLVED,
                        "unit/./SumTests/Sums/Crashes",
                        Verdict.FAIL,
                        "unit/./SumTests/Some/Odd/Is/0",
                        Verdict.PASS,
                        "unit/./SumTests/Some/Odd/Is/1",
                        Verdict.FAIL));
        Map<String, Result> results = suite.run();
        assertThat(results.get("unit/./SumTests/Sums/Wrong").output()).contains("bad phi");
        assertThat(results.get("unit/./SumTests/Sums/Right").output()).doesNotContain("bad phi");
        assertThat(results.get("unit/./SumTests/Sums/Wrong")
                        .failure()
                        .orElseThrow()
                        .message())
                .contains("unit/cases.cpp:3: Expected equality");
        assertThat(Suites.peer(root, LIT, suite.source().toString()).output())
                .contains(
                        "Failed Tests (2):\n  s :: unit/./SumTests/Some/Odd/Is/1\n  s :: unit/./SumTests/Sums/Wrong\n",
                        "Skipped: 1");
    }

    @Test
    void aPathWithSpacesAndQuotesIsOneWord() throws IOException {
        Suites suite = new Suites(root.resolve("it's \"a\" $dir")).file("lit.cfg.py", CONFIG);
        assertThat(suite.test("RUN: cat %s > \"%t\" && diff '%s' %t && ls %S/*.t\n")
                        .verdict())
                .isEqualTo(Verdict.PASS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "raise KeyError('x')|lit.cfg.py:11: KeyError: 'x'",
                "def (|lit.cfg.py:11: SyntaxError",
                "lit_config.fatal('no tools')|lit.cfg.py:11: fatal: no tools",
                "raise SystemExit(3)|lit.cfg.py:11: SystemExit",
                "os._exit(0)|Python ended",
                "config.environment['X'] = None|config.environment['X'] is None",
                "config.parallelism_group = 'gone'|'gone' is not in lit_config.parallelism_groups",
                "config.substitutions.append(('(a)(?(1)b)', ''))|conditional groups"
            })
    void aConfigurationThatFailsGetsOneMessage(String line, String message) throws IOException {
        Suites suite = suite(line + "\n");
        assertThatThrownBy(() -> suite.test("RUN: true\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aFolderWithoutAFormatIsNamedAndTheRestStillRun() throws IOException {
        Suites suite = suite("print('noise')\n")
                .file("a.t", "RUN: true\n")
                .file("own/b.t", "RUN: true\n")
                .file("own/lit.local.cfg", "config.test_format = None\n");
        assertThat(suite.verdicts("a.t", "own/b.t")).containsOnlyKeys("a.t");
        assertThat(suite.messages())
                .anyMatch(message -> message.startsWith("error: ") && message.contains("no test_format"));
    }
}
