package dev.runline.harness.process.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForkServerTest {
    /** Counts its starts in a file, and prints all that it can see of its surroundings. */
    private static final String TOOL = """
            #include <dirent.h>
            #include <fcntl.h>
            #include <pthread.h>
            #include <signal.h>
            #include <stdio.h>
            #include <stdlib.h>
            #include <string.h>
            #include <sys/resource.h>
            #include <unistd.h>
            extern char **environ;
            static const char *early, *preload;
            static int runs;
            static void *idle(void *unused) { for (;;) pause(); return unused; }
            __attribute__((constructor)) static void start(void) {
              int log = open(LOG, O_WRONLY | O_APPEND | O_CREAT, 0644);
              write(log, "start\\n", 6);
              close(log);
              early = getenv("EARLY");
              preload = getenv("LD_PRELOAD");
              pthread_t thread;
              EXTRA;
            }
            int main(int argc, char **argv, char **envp) {
              if (argc > 1 && !strcmp(argv[1], "crash")) raise(SIGSEGV);
              if (argc > 1 && !strcmp(argv[1], "child")) return system("env; grep ^Sig[BI] /proc/self/status; ls /proc/self/fd");
              printf("version %d run %d early %s preload %s\\n", VERSION, ++runs, early, preload);
              for (int i = 0; i < argc; i++) printf("arg %s\\n", argv[i]);
              for (char **each = envp; *each; each++) printf("env %s\\n", *each);
              printf("folder %s leader %d same %d\\n", getcwd(NULL, 0), getpgrp() == getpid(), envp == environ);
              for (int fd = 3; fd < 256; fd++) if (fcntl(fd, F_GETFD) >= 0) printf("open %d\\n", fd);
              sigset_t mask;
              sigprocmask(SIG_BLOCK, NULL, &mask);
              for (int i = 1; i < 32; i++) if (sigismember(&mask, i) || signal(i, SIG_DFL) == SIG_IGN) printf("signal %d\\n", i);
              struct rlimit limit;
              getrlimit(RLIMIT_NOFILE, &limit);
              printf("files %ld\\n", (long)limit.rlim_cur);
              for (int c; (c = getchar()) != EOF;) putchar(c);
              return argc - 1;
            }
            """;

    @TempDir
    Path root;

    private Suites suite;

    @BeforeEach
    void needsNativeParts() throws IOException {
        assumeTrue(NativeParts.folder().isPresent(), "needs the native parts");
        suite = Suites.toml(root, "path = ['.']\nfork = ['tool']\n").file("tool.c", TOOL);
    }

    private void build(String name, int version, String extra, String... flags) throws IOException {
        var arguments = new ArrayList<>(List.of(
                "-w",
                "tool.c",
                "-o",
                name,
                "-pthread",
                "-DVERSION=" + version,
                "-DEXTRA=" + extra,
                "-DLOG=\"" + root + "/starts\""));
        arguments.addAll(List.of(flags));
        Query gcc = Suites.peer(suite.source(), "gcc", arguments.toArray(String[]::new));
        assumeTrue(gcc.exit().succeeded() || flags.length == 0, "gcc cannot link with " + List.of(flags));
        assertThat(gcc.errors()).isEmpty();
    }

    private int starts() throws IOException {
        int count = Files.readAllLines(root.resolve("starts")).size();
        Files.delete(root.resolve("starts"));
        return count;
    }

    @Test
    void aCopySeesWhatAFreshProcessSees() throws IOException {
        build("tool", 1, "");
        String test = "RUN: tool\n".repeat(30)
                + "RUN: mkdir -p %t && cd %t\nRUN: echo input | tool 'a b' '' || true\nRUN: tool child\nRUN: not --crash tool crash\nRUN: tool crash\n";
        Result forked = suite.test(test);
        // One fresh process, the server, and one for the variables that `not --crash` adds.
        assertThat(starts()).isEqualTo(3);
        assertThat(forked.output())
                .contains("| arg a b", "| input", "leader 1", "crashed with signal 11")
                .doesNotContain("run 2", "forkserver", "| open", "| signal");
        Result spawned = suite.with(Overrides.Switch.PLAIN).test(test);
        assertThat(starts()).isEqualTo(34);
        assertThat(forked.output().lines())
                .containsExactlyElementsOf(spawned.output().lines().toList());
    }

    @Test
    void aServerIsNotReusedAcrossEnvironmentsOrAChangedBinary() throws IOException {
        build("tool", 1, "");
        build("newer", 2, "");
        Result result =
                suite.test("RUN: env EARLY=a tool | grep 'early a'\nRUN: env EARLY=b tool | grep 'early b'\n".repeat(4)
                        + "RUN: tool | grep 'version 1'\n".repeat(3)
                        + "RUN: mv %S/newer %S/tool\n"
                        + "RUN: tool | grep 'version 2'\n".repeat(5));
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
        assertThat(starts()).isLessThan(16);
    }

    @Test
    void aServerIsNotReusedAcrossAChangedLibrary() throws IOException {
        for (String version : List.of("1", "2")) {
            suite.file("lib.c", "int version(void) { return " + version + "; }");
            Suites.peer(
                    suite.source(),
                    "gcc",
                    "-shared",
                    "-fPIC",
                    "lib.c",
                    "-o",
                    version.equals("1") ? "libv.so" : "newer.so");
        }
        suite.file("main.c", "int version(void); int main(void) { return version() - 1; }");
        Suites.peer(suite.source(), "gcc", "main.c", "-o", "tool", "-L.", "-lv", "-Wl,-rpath," + suite.source());
        Result result = suite.test("RUN: tool\n".repeat(3) + "RUN: mv %S/newer.so %S/libv.so\nRUN: not tool\n");
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    export LD_LIBRARY_PATH=%t/a:%t/b      | cp %S/2.so %t/b/libv.so
    export LD_LIBRARY_PATH=%t/later       | mv %t/two %t/later
    export LD_LIBRARY_PATH=.              | cd %t/two
    export LD_LIBRARY_PATH=/nowhere:      | cd %t/two
    export LD_LIBRARY_PATH=%t/a           | mkdir -p %t/a/glibc-hwcaps && cp %S/2.so %t/a/libv.so
    true                                  | mkdir %S/first && cp %S/2.so %S/first/libv.so
    """)
    void aLibraryThatAFreshProcessWouldFindFirstIsLoaded(String before, String change) throws IOException {
        for (String version : List.of("1", "2")) {
            suite.file("lib.c", "int version(void) { return " + version + "; }");
            Suites.peer(
                    suite.source(), "gcc", "-shared", "-fPIC", "lib.c", "-o", version.equals("1") ? "libv.so" : "2.so");
        }
        suite.file("main.c", "int version(void); int main(void) { return version() - 1; }");
        Suites.peer(
                suite.source(),
                "gcc",
                "main.c",
                "-o",
                "tool",
                "-L.",
                "-lv",
                "-Wl,--enable-new-dtags,-rpath,$ORIGIN/first:$ORIGIN");
        Result result = suite.test("RUN: mkdir -p %t/a %t/b %t/two && cp %S/2.so %t/two/libv.so && cd %t && " + before
                + "\n" + "RUN: tool\n".repeat(3) + "RUN: " + change + "\nRUN: not tool\n");
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cp /bin/false %S/tool", "cat /bin/false > %S/tool", "sh -c 'cp /bin/false %S/tool'"})
    void aTestCanOverwriteAToolThatHasEnded(String overwrite) throws IOException {
        build("tool", 1, "");
        Result result = suite.test("RUN: tool\n".repeat(3) + "RUN: " + overwrite + "\nRUN: not tool\n");
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
    }

    @Test
    void anotherBusyFileEarnsNoSecondAttempt() throws IOException {
        build("tool", 1, "");
        assertThat(suite.test("RUN: tool\n".repeat(3)
                                + "RUN: test -e once || sh -c 'touch once; echo x: Text file busy; exit 1'\n")
                        .verdict())
                .isEqualTo(Verdict.FAIL);
    }

    @Test
    void aToolThatATestHasMadeIsJustSpawned() throws IOException {
        build("original", 1, "");
        suite.test("RUN: mkdir %t && cp %S/original %t/tool\n" + "RUN: %t/tool\n".repeat(4));
        assertThat(starts()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "getcwd(0, 0)|-O0|1",
                "{ char c; int f = open(LOG, O_RDONLY); read(f, &c, 1); close(f); }|-O0|1",
                "pthread_create(&thread, 0, idle, 0)|-O0|1",
                "puts(\"hello\")|-O0|1",
                "open(LOG, O_RDONLY)|-O0|1",
                "setenv(\"A\", \"b\", 1)|-O0|1",
                "chdir(\"/\")|-O0|1",
                "getenv(\"LIT_CURRENT_TESTCASE\")|-O0|1",
                "0|-static|0",
                "0|-fsanitize=address|0"
            })
    void anUnfitToolIsJustSpawned(String extra, String flag, int trials) throws IOException {
        build("tool", 1, extra, flag);
        String test = "RUN: tool | grep -v ^env\n".repeat(5).replace("tool", "env ASAN_OPTIONS=detect_leaks=0 tool");
        Result result = suite.test(test);
        assertThat(starts()).isEqualTo(5 + trials);
        assertThat(result.verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aSetuidToolOrAScriptIsJustSpawned() throws IOException {
        build("tool", 1, "");
        Files.setAttribute(suite.source().resolve("tool"), "unix:mode", 04755);
        assertThat(suite.test("RUN: tool\n".repeat(4)).verdict()).isEqualTo(Verdict.PASS);
        assertThat(starts()).isEqualTo(4);
        suite.file("tool", "#!/bin/sh\necho >> " + root + "/starts\n");
        assertThat(suite.test("RUN: tool\n".repeat(4)).verdict()).isEqualTo(Verdict.PASS);
        assertThat(starts()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"llc-22||2", "mycc||5", "llc|fork = false|5", "llc|fork = []|5", "llc|fork = ['mycc']|2"})
    void llvmsToolsAreForkedUnlessTheSuiteSaysNot(String name, String setting, int starts) throws IOException {
        suite = Suites.toml(root, "path = ['.']\n" + (setting == null ? "" : setting));
        build(name, 1, "");
        assertThat(suite.test(("RUN: " + name + "\n").repeat(5)).verdict()).isEqualTo(Verdict.PASS);
        assertThat(starts()).isEqualTo(starts);
    }
}
