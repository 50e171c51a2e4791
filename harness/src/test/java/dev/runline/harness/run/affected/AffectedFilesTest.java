package dev.runline.harness.run.affected;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AffectedFilesTest {
    private static final String UNAFFECTED = "unaffected";

    private Path root = Path.of("");
    private Suites suite = new Suites(root);

    @BeforeEach
    void makeSuite(@TempDir Path temporary) throws IOException {
        root = temporary;
        suite = Suites.toml(root, "path = ['first', 'bin']\n");
        Files.createDirectories(suite.source().resolve("first"));
        suite.file("bin/tool", "#!/bin/sh\necho one\n");
    }

    /** For each test its verdict and why it ran, without the suite's folder. */
    private Map<String, String> outcomes() throws IOException {
        var outcomes = new TreeMap<String, String>();
        suite.affected().forEach((name, result) -> outcomes.put(name, outcome(result)));
        return outcomes;
    }

    private String outcome(Result result) {
        if (result.code().equals(ResultCode.UNAFFECTED)) {
            return UNAFFECTED;
        }
        String note = result.notes().get(result.notes().size() - 1);
        return result.verdict() + note.substring(note.indexOf(": ") + 1).replace(suite.source() + "/", "");
    }

    private void record() throws IOException {
        assertThat(outcomes().values()).isNotEmpty().containsOnly("PASS ran because no pass of it is on record");
        assertThat(outcomes().values()).containsOnly(UNAFFECTED);
    }

    private void compile(String name, String source, String... flags) throws IOException {
        suite.file(name + ".c", source);
        List<String> words = BuildStep.words(name + ".c", "-o", "bin/" + name, List.of(flags));
        Query built = Suites.peer(suite.source(), "gcc", words.toArray(String[]::new));
        assertThat(built.exit().succeeded()).as(built.errors()).isTrue();
    }

    @Test
    void aFileIsAnInputHoweverItIsRead() throws IOException {
        compile("raw", """
                static long call(long number, long a, long b, long c) {
                  __asm__ volatile("syscall" : "+a"(number) : "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory");
                  return number;
                }
                void _start(void) {
                  char first = 0;
                  call(0, call(2, (long)DATA, 0, 0), (long)&first, 1);
                  call(60, first != 'o', 0, 0);
                }
                """, "-static", "-nostdlib", "-DDATA=\"" + suite.source() + "/data\"");
        Files.createSymbolicLink(suite.source().resolve("link"), Path.of("data"));
        suite.file("data", "old\n").file("copy", "old\n").file("checks", "CHECK: old\n");
        List<String> readers = List.of(
                "raw",
                "grep old %S/data",
                "cat %S/data | grep old",
                "diff %S/copy %S/data",
                "grep old < %S/data",
                "FileCheck %S/checks --input-file=%S/data",
                "sed -n p %S/link | grep old",
                "cd %S && sed -n p ./bin/../data | grep old",
                "sh -c 'sh -c \"sort %S/data\"' | grep old",
                "for f in %S/data; do grep old $f; done",
                "cp %S/data %t && grep old %t");
        for (int i = 0; i < readers.size(); i++) {
            suite.file(i + ".t", "RUN: " + readers.get(i) + "\n");
        }
        suite.file("other.t", "RUN: tool > %t\nRUN: grep one %t\n");
        record();

        // The size and the time of the last change stay.
        FileTime time = Files.getLastModifiedTime(suite.source().resolve("data"));
        suite.file("data", "new\n");
        Files.setLastModifiedTime(suite.source().resolve("data"), time);
        Map<String, String> outcomes = outcomes();
        assertThat(outcomes.remove("other.t")).isEqualTo(UNAFFECTED);
        assertThat(outcomes.values()).hasSameSizeAs(readers).containsOnly("FAIL ran because data has changed");
    }

    @Test
    void whatWasLookedForOrListedIsAnInput() throws IOException {
        suite.file("inputs/a.txt", "")
                .file("absent.t", "RUN: sh -c '! test -e %S/extra'\n")
                .file("glob.t", "RUN: echo %S/inputs/*.txt | not grep b.txt\n")
                .file("list.t", "RUN: ls %S/inputs | count 1\n")
                .file("shadow.t", "RUN: tool | grep one\n");
        record();
        suite.file("extra", "").file("inputs/b.txt", "").file("first/tool", "#!/bin/sh\necho two\n");
        assertThat(outcomes())
                .isEqualTo(Map.of(
                        "absent.t", "FAIL ran because it looked for extra, which now exists",
                        "glob.t", "FAIL ran because the folder inputs has other entries",
                        "list.t", "FAIL ran because the folder inputs has other entries",
                        "shadow.t", "FAIL ran because it looked for first/tool, which now exists"));
    }

    @Test
    void linksModesAndInterpretersAreInputs() throws IOException {
        suite.file("one", "1\n").file("two", "2\n").file("gone", "").file("script", "#!/bin/sh\n");
        Path shell =
                Files.copy(Path.of("/bin/true"), suite.source().resolve("shell"), StandardCopyOption.COPY_ATTRIBUTES);
        Path link = Files.createSymbolicLink(suite.source().resolve("link"), Path.of("one"));
        suite.file("bin/interpreted", "#!" + shell + "\n")
                .file("gone.t", "RUN: sort %S/gone\n")
                .file("interpreter.t", "RUN: interpreted\n")
                .file("link.t", "RUN: sort %S/link | grep 1\n")
                .file("mode.t", "RUN: sh -c 'test -x %S/script'\n");
        record();
        Files.delete(suite.source().resolve("gone"));
        Files.write(shell, Files.readAllBytes(Path.of("/bin/false")));
        Files.delete(link);
        Files.createSymbolicLink(link, Path.of("two"));
        assertThat(suite.source().resolve("script").toFile().setExecutable(false, false))
                .isTrue();
        assertThat(outcomes())
                .isEqualTo(Map.of(
                        "gone.t", "FAIL ran because gone is gone",
                        "interpreter.t", "FAIL ran because shell has changed",
                        "link.t", "FAIL ran because link has changed",
                        "mode.t", "FAIL ran because script has changed"));
    }

    @Test
    void aFileWhoseTimeTellsACacheToReadItIsAnInput() throws IOException {
        suite.file("source", "old\n")
                .file("cache", "old\n")
                .file("a.t", "RUN: cd %S && sh -c 'test source -nt cache && sort source || sort cache' | grep old\n");
        Files.setLastModifiedTime(suite.source().resolve("source"), FileTime.fromMillis(0));
        Files.setLastModifiedTime(suite.source().resolve("cache"), FileTime.fromMillis(10_000));
        record();
        suite.file("source", "new\n");
        assertThat(outcomes()).containsEntry("a.t", "FAIL ran because source has changed");
    }

    @Test
    void whatIsInTheWayOfSplitFileIsAnInput() throws IOException {
        suite.file("whole", "//--- part\n").file("a.t", "RUN: split-file %S/whole %S/parts\n");
        outcomes();
        assertThat(outcomes().get("a.t")).startsWith("PASS");
        Files.delete(suite.source().resolve("parts/part"));
        suite.file("parts/part/inner", "");
        assertThat(outcomes().get("a.t")).startsWith("FAIL");
    }

    @Test
    void writingTheSameBytesAgainAffectsNothing() throws IOException {
        suite.file("a.t", "RUN: tool | grep one\n");
        record();
        suite.file("a.t", "RUN: tool | grep one\n").file("bin/tool", "#!/bin/sh\necho one\n");
        assertThat(outcomes()).isEqualTo(Map.of("a.t", UNAFFECTED));
    }

    @Test
    void theTestItsSettingsAndItsVariablesAreInputs() throws IOException {
        suite.file("a.t", "RUN: tool | FileCheck %s\nCHECK: one\n");
        record();
        suite.file("a.t", "RUN: tool | FileCheck %s\nCHECK: on\n");
        assertThat(outcomes()).containsEntry("a.t", "PASS ran because a.t has changed");
        Suites.toml(root, "path = ['bin']\n");
        assertThat(outcomes()).containsEntry("a.t", "PASS ran because its environment variables have changed");
        Suites.toml(root, "path = ['bin']\nenvironment.SHLVL = '77'\n");
        assertThat(requireNonNull(suite.affected().get("a.t")).code()).isEqualTo(ResultCode.UNAFFECTED);
        suite.with(Overrides.Switch.PLAIN).file("a.t", "RUN: tool\n");
        assertThat(outcomes()).containsEntry("a.t", "PASS ran because its commands or settings have changed");
    }

    @Test
    void whatDidNotPassOrReachesOutsideAlwaysRuns() throws IOException {
        compile("listener", """
                #include <netinet/in.h>
                int main(void) {
                  struct sockaddr_in here = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
                  return bind(socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&here, sizeof here);
                }
                """);
        compile("tracer", """
                #include <sys/ptrace.h>
                #include <sys/wait.h>
                #include <unistd.h>
                int main(void) {
                  int status;
                  if (fork() == 0) return ptrace(PTRACE_TRACEME, 0, 0, 0) != 0;
                  wait(&status);
                  return status != 0;
                }
                """);
        suite.file("fail.t", "RUN: false\n")
                .file("network.t", "RUN: listener\n")
                .file("proc.t", "RUN: sort /proc/uptime\n")
                .file("tracer.t", "RUN: tracer\n")
                .file("xfail.t", "XFAIL: *\nRUN: false\n");
        outcomes();
        assertThat(outcomes())
                .isEqualTo(Map.of(
                        "fail.t", "FAIL ran because no pass of it is on record",
                        "network.t", "PASS runs every time, since it uses the network",
                        "proc.t", "PASS runs every time, since it uses /proc/uptime, which is no ordinary file",
                        "tracer.t", "PASS runs every time, since it uses ptrace, as debuggers and LeakSanitizer do",
                        "xfail.t", "XFAIL ran because no pass of it is on record"));
    }

    @Test
    void aTestThatChangesItsOwnInputIsNotRecorded() throws IOException {
        suite.file("data", "old\n").file("a.t", "RUN: grep old %S/data\nRUN: echo new > %S/data\n");
        assertThat(outcomes().get("a.t")).startsWith("PASS").contains("it will run again");
        assertThat(outcomes().get("a.t")).startsWith("FAIL");
    }

    @Test
    void aFileThatOneTestWritesForAnotherMakesBothRun() throws IOException {
        suite.file("1.t", "RUN: tool > %S/shared\nRUN: sleep 0.05\n").file("2.t", "RUN: grep one %S/shared\n");
        outcomes();
        suite.file("bin/tool", "#!/bin/sh\necho two\n");
        assertThat(outcomes().get("2.t")).startsWith("FAIL");
    }

    @Test
    void aDamagedOrForeignRecordMeansRunningEverything() throws IOException {
        suite.file("a.t", "RUN: tool\n");
        record();
        byte[] whole = Files.readAllBytes(suite.record());
        byte[] flipped = whole.clone();
        flipped[whole.length / 2] ^= 1;
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, whole.length - 9), new byte[0])) {
            Files.write(suite.record(), damaged);
            suite.messages().clear();
            record();
            assertThat(suite.messages())
                    .singleElement(InstanceOfAssertFactories.STRING)
                    .contains("it is damaged; all tests run");
        }
        var foreign = new InputRecord(Origin.hash() + 1);
        foreign.put("s :: a.t", 0, 0, new InputRecord.Inputs(List.of(), List.of()));
        foreign.write(suite.record());
        suite.messages().clear();
        record();
        assertThat(suite.messages())
                .singleElement(InstanceOfAssertFactories.STRING)
                .contains("another version of runline");
    }

    @Test
    void inputsKeepTheirTestsWhenUnusedOnesAreDropped() throws IOException {
        for (int i = 0; i < 8; i++) {
            suite.file("data" + i, "old\n").file(i + ".t", "RUN: grep old %S/data" + i + "\n");
        }
        record();
        long size = Files.size(suite.record());
        for (int round = 0; round < 4; round++) {
            for (int i = 0; i < 6; i++) {
                suite.file("data" + i, "old " + round + "\n");
            }
            outcomes();
        }
        assertThat(Files.size(suite.record())).isLessThan(size * 5 / 4);
        suite.file("data7", "new\n");
        Map<String, String> outcomes = outcomes();
        assertThat(outcomes.remove("7.t")).isEqualTo("FAIL ran because data7 has changed");
        assertThat(outcomes.values()).containsOnly(UNAFFECTED);
    }

    @Test
    void theTemporaryFolderOfALitSuiteIsNoChange() throws IOException {
        Suites.peer(root, "/usr/lib/llvm-22/bin/lit", "--version");
        Files.delete(suite.source().resolve("runline.toml"));
        suite.file(
                        "lit.cfg.py",
                        "import lit.formats\nconfig.name = 's'\nconfig.suffixes = ['.t']\nconfig.test_format = lit.formats.ShTest()\n")
                .file("a.t", "RUN: mktemp | grep lit-tmp\n");
        record();
    }
}
