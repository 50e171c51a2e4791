package dev.runline.reports.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.reports.history.History;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SumReaderTest {
    private static final String SUM = """
            Test Run By ann on Tue Mar  5 10:00:00 2024
            \t\t=== gcc tests ===
            Running target unix
            Running /src/gcc/testsuite/gcc.dg/dg.exp ...
            PASS: gcc.dg/a.c (test for errors, line 3)
            FAIL: gcc.dg/a.c (test for errors, line 3)
            KFAIL: /src/gcc/testsuite/gcc.dg/b.c runs (PRMS: 17)
            Running /src/gcc/testsuite/gcc.misc/help.exp ...
            PASS: prints its help
            ERROR: no such option
            \t\t=== gcc Summary ===
            # of expected passes\t\t2
            ERROR: in testcase help.exp
            """;

    @TempDir
    Path folder;

    private Run read(String name, String text) throws IOException {
        return RunFiles.read(Files.writeString(folder.resolve(name), text), "here");
    }

    private static List<String> codes(Run run) {
        return run.tests().stream()
                .map(test -> test.name() + " " + test.code().name() + (test.isSubResult() ? " part" : ""))
                .toList();
    }

    @Test
    void eachLineIsASubResultOfItsFileAndTheHistoryKeepsThat() throws IOException {
        Run run = read("gcc.sum", SUM);
        assertThat(codes(run))
                .containsExactly(
                        "gcc :: gcc.dg/a.c FAIL",
                        "gcc :: gcc.dg/a.c:gcc.dg/a.c (test for errors, line 3) PASS part",
                        "gcc :: gcc.dg/a.c:gcc.dg/a.c (test for errors, line 3) (2) FAIL part",
                        "gcc :: gcc.dg/b.c KFAIL",
                        "gcc :: gcc.dg/b.c:gcc.dg/b.c runs KFAIL part",
                        "gcc :: gcc.misc/help.exp UNRESOLVED",
                        "gcc :: gcc.misc/help.exp:prints its help PASS part");
        assertThat(run.start()).isEqualTo("2024-03-05T10:00:00Z");
        assertThat(run.trouble()).isEmpty();
        assertThat(codes(read("other", SUM.replace("/src/", "/elsewhere/").replace("\n", "\r\n"))))
                .isEqualTo(codes(run));

        Path json = folder.resolve("r.json");
        new ResultFile(run.tests(), Duration.ZERO, Map.of()).write(json);
        try (History history = History.open(folder.resolve("h.db"))) {
            assertThat(history.load(history.store(RunFiles.read(json, "here")).run())
                            .tests())
                    .isEqualTo(run.tests());
        }
    }

    @Test
    void variationsAreKeptApart() throws IOException {
        String second =
                "Running target unix/-m32\nRunning /src/gcc/testsuite/gcc.dg/dg.exp ...\nXPASS: gcc.dg/b.c runs\n";
        assertThat(codes(read("gcc.sum", SUM.replace("\t\t=== gcc Summary", second + "\t\t=== gcc Summary"))))
                .contains("gcc :: gcc.dg/b.c [unix] KFAIL", "gcc :: gcc.dg/b.c [unix/-m32] XPASS");
    }

    @Test
    void aFileThatIsCutShortOrEmptyDoesNotPassForAWholeRun() throws IOException {
        assertThat(read("gcc.sum", SUM.substring(0, SUM.indexOf("FAIL"))).trouble())
                .contains("testing was interrupted");
        assertThat(read("gcc.sum", SUM.replace("passes\t\t2", "passes\t\t5")).trouble())
                .isPresent();
        assertThatThrownBy(() -> read("gcc.sum", "")).hasMessageContaining("gcc.sum: it has no result lines");
    }
}
