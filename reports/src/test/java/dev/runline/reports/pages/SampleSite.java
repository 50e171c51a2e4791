package dev.runline.reports.pages;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.Samples;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Cause;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A history with something of everything, for the tests of the pages. */
final class SampleSite {
    static final int NIGHTS = 30;

    private SampleSite() {}

    /** Run {@link #NIGHTS} is the newest, and the one after it is of the machine with the awkward name. */
    static void fill(History history) {
        for (int night = 0; night < NIGHTS; night++) {
            boolean last = night == NIGHTS - 1;
            var tests = new ArrayList<>(Samples.programs(8, night, NIGHTS - 1));
            tests.add(Samples.measured(
                    "jmh :: Parse.module",
                    Map.of(
                            "exec_time",
                            Samples.timings(new Random(night * 104729L), night < 18 ? 4.1e-6 : 3.4e-6, 0.015, 5, 0.03)),
                    Map.of()));
            IntStream.range(0, 40)
                    .forEach(i -> tests.add(Samples.result(
                            "runline :: Features/case-" + i + ".ll", i == 7 ? Verdict.XFAIL : Verdict.PASS)));
            tests.add(
                    Samples.result("runline :: Regression/timer.ll", night % 7 == 0 ? Verdict.TIMEOUT : Verdict.PASS));
            tests.add(new TestRecord(
                    TestName.parse("runline :: Regression/fold-select.ll"),
                    last ? Verdict.FAIL : Verdict.PASS,
                    Duration.ofMillis(31),
                    "# RUN: at line 1\nopt -passes=instcombine -S fold-select.ll | FileCheck fold-select.ll\nfold-select.ll:6:10: error: CHECK: expected string not found in input\n; CHECK: ret i32 %x\n         ^\n",
                    Metrics.NONE));
            Run plain = Samples.run("x86-64-release", Samples.commit(night), night, night == 12 ? List.of() : tests);
            var facts = new TreeMap<>(plain.facts());
            facts.put("repository", "git@github.com:example/mycc.git");
            facts.put(Run.RERUN, "runline nightly /srv/git/mycc.git --commit " + Commit.abbreviate(plain.commit()));
            StoredRun stored = history.store(new Run(
                            plain.machine(),
                            plain.commit(),
                            plain.start(),
                            plain.end(),
                            facts,
                            night == 12
                                    ? List.of(new NightlyStep(
                                            "build",
                                            NightlyStep.Status.FAILED,
                                            Duration.ofSeconds(4),
                                            "fold.cpp:3: error: expected ';'"))
                                    : plain.steps(),
                            plain.commits(),
                            plain.tests()))
                    .run();
            if (last) {
                history.triage()
                        .store(
                                stored,
                                List.of(new Cause(
                                        Culprit.Status.FOUND,
                                        plain.commits().subList(0, 1),
                                        Map.of("runline :: Regression/fold-select.ll", ""))));
            }
        }
        var step = new NightlyStep("build", NightlyStep.Status.FAILED, Duration.ofSeconds(4), Samples.AWKWARD);
        history.store(new Run(
                Samples.AWKWARD,
                Samples.AWKWARD,
                Samples.FIRST_NIGHT,
                Samples.FIRST_NIGHT,
                Map.of(Samples.AWKWARD, Samples.AWKWARD),
                List.of(step),
                List.of(new Commit(Samples.AWKWARD, Samples.AWKWARD, Samples.AWKWARD)),
                List.of(
                        Samples.result(Samples.AWKWARD, Verdict.FAIL),
                        Samples.measured(
                                "p" + Samples.AWKWARD,
                                Map.of(Samples.AWKWARD, List.of(1.0)),
                                Map.of("node", "node-7")))));
    }

    static String trend(History history, long machine, String test) {
        return Addresses.trend(machine, history.testId(TestName.parse(test)).orElseThrow(), "");
    }
}
