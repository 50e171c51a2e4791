package dev.runline.reports.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Scheduler;
import dev.runline.harness.run.Summary;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XunitResultsTest {
    private record Twin(Verdict verdict) implements TestCase {
        @Override
        public TestName name() {
            return new TestName("s", "a.t");
        }

        @Override
        public Path file() {
            return Path.of("a.t");
        }

        @Override
        public Result run(Execution execution) {
            return Result.of(verdict, "");
        }
    }

    @Test
    void eachResultOfOneNameIsThereOnce(@TempDir Path folder) throws IOException {
        List<TestCase> tests = List.of(new Twin(Verdict.FAIL), new Twin(Verdict.PASS), new Twin(Verdict.SKIPPED));
        try (Processes processes = Processes.start(1)) {
            new Scheduler(Plan.of(tests, 1), processes, List.of(new XunitResults(folder.resolve("r.xml"), false)))
                    .run();
        }
        assertThat(folder.resolve("r.xml")).content().contains("tests=\"3\" failures=\"1\" skipped=\"1\"", "<failure");
    }

    @Test
    void aSubResultIsACaseInTheClassOfItsTest(@TempDir Path folder) throws IOException {
        Result result = ResultLines.of(List.of("PASS: d/a.c -O2", "KPASS: <b>", "UNTESTED: c"), "", () -> "the log");
        var listener = new XunitResults(folder.resolve("r.xml"), false);
        listener.on(new Event.TestFinished(new Twin(Verdict.PASS), result, Duration.ZERO, Duration.ofSeconds(2), 1));
        listener.on(new Event.RunFinished(new Summary(new TreeMap<>(), Duration.ZERO, Summary.Ending.COMPLETE)));
        assertThat(folder.resolve("r.xml"))
                .content()
                .contains(
                        "tests=\"4\" failures=\"2\" skipped=\"1\" time=\"2.00\"",
                        "classname=\"s.s\" name=\"a.t\"",
                        ">the log</failure>",
                        "classname=\"s.s.a_t\" name=\"d/a.c -O2\"",
                        ">KPASS: &lt;b&gt;</failure>");
    }
}
