package dev.runline.harness.run.affected;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.Suites;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests whose commands are forked from a server under the observer. */
class AffectedForksTest {
    /** Enough for the breakpoints to rest. */
    private static final int TESTS = 14;

    /** The first two commands are spawned. */
    private static final int SPAWNED = 2;

    private static final String TOOL = """
            #include <stdio.h>
            #include <stdlib.h>
            #include <string.h>
            #include <unistd.h>
            static int first_process, faults;
            static char *folder;
            __attribute__((constructor)) static void start(void) { first_process = getpid(), START; }
            __attribute__((noipa)) int work(void) { return WORK; }
            int main(void) {
              puts(getpid() == first_process ? "spawned" : "forked");
              return faults + work();
            }
            """;

    private Suites suite = new Suites(Path.of(""));

    @BeforeEach
    void makeSuite(@TempDir Path root) throws IOException {
        suite = Suites.toml(root, "path = ['.']\nfork = ['tool']\n");
    }

    private void writeTests(String laterOnes) throws IOException {
        for (int i = 0; i < TESTS; i++) {
            suite.file((10 + i) + ".t", "RUN: tool | FileCheck %s\nCHECK: " + (i < SPAWNED ? "spawned" : laterOnes));
        }
    }

    private void build(String start, String work, String... flags) throws IOException {
        suite.file("tool.c", TOOL.replace("START", start).replace("WORK", work));
        Query query = Suites.peer(suite.source(), "sh", "-c", "gcc -O2 tool.c -o tool " + String.join(" ", flags));
        assertThat(query.exit().succeeded()).as(query.errors()).isTrue();
    }

    private void assertAll(Verdict verdict) throws IOException {
        List<Verdict> verdicts =
                suite.affected().values().stream().map(Result::verdict).toList();
        assertThat(verdicts).hasSize(TESTS).containsOnly(verdict);
    }

    private void record(String start) throws IOException {
        writeTests("forked");
        build(start, "0", "-Wl,--emit-relocs");
        assertAll(Verdict.PASS);
        assertAll(Verdict.SKIPPED);
    }

    @Test
    void aForkDependsOnTheFunctionsOfTheServersStartUp() throws IOException {
        record("faults = getpid() == 0");
        build("faults = getpid() != 0", "0", "-Wl,--emit-relocs");
        assertAll(Verdict.FAIL);
    }

    @Test
    void aForkDependsOnWhatTheServerLookedFor() throws IOException {
        record("faults = access(\"" + suite.source().resolve("flag") + "\", F_OK) == 0");
        suite.file("flag", "");
        assertAll(Verdict.FAIL);
    }

    @Test
    void aForkDependsOnFunctionsWhoseBreakpointsRest() throws IOException {
        record("0");
        build("0", "1", "-Wl,--emit-relocs");
        assertAll(Verdict.FAIL);
    }

    /** Without breakpoints, which would give a failure a second chance. */
    @ParameterizedTest
    @ValueSource(strings = {"access(\"flag\", F_OK)", "folder = realpath(\".\", 0)"})
    void aToolWhoseStartUpUsesItsFolderIsSpawned(String start) throws IOException {
        writeTests("spawned");
        build(start, "folder && strcmp(folder, getcwd(0, 0))");
        assertAll(Verdict.PASS);
    }
}
