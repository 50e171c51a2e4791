package dev.runline.reports.alarms;

import static dev.runline.reports.Samples.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.Samples;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverTheHistoryTest {
    private History history;

    @BeforeEach
    void open(@TempDir Path folder) {
        history = History.open(folder.resolve("history.db"));
    }

    @AfterEach
    void close() {
        history.close();
    }

    private Timeline timeline() {
        return history.timeline(history.runs("box"));
    }

    @Test
    void namesTheCommitsOfAChangePoint() {
        IntStream.range(0, 30).forEach(night -> history.store(Samples.night(night, 8, 17)));
        assertThat(ChangePoint.in(timeline())).singleElement().satisfies(point -> {
            assertThat(point.test().path() + " " + point.metric()).isEqualTo("SingleSource/nbody llc.exec_time");
            assertThat(point.range())
                    .isEqualTo(Samples.commit(16).substring(0, 10) + ".."
                            + Samples.commit(17).substring(0, 10));
            assertThat(point.ratio()).isBetween(1.1, 1.14);
        });
    }

    @Test
    void blamesNoCommitForAStepOfAnIdenticalBinary() {
        for (int night = 0; night < 20; night++) {
            Map<String, List<Double>> time = Map.of("exec_time", List.of(night < 10 ? 1.0 : 1.5));
            history.store(Samples.run(
                    night,
                    Samples.measured("same", time, Map.of("hash", "x")),
                    Samples.measured("rebuilt", time, Map.of("hash", "n" + night))));
        }
        assertThat(ChangePoint.in(timeline()))
                .extracting(point -> point.test().path())
                .containsExactly("rebuilt");
    }

    @Test
    void tellsFlipsFromABreakAndItsFix() {
        Map<String, String> verdicts = Map.of("fixed", "PPFFPPP", "restless", "PFPFPPP", "at one commit", "PPPPPPF");
        for (int night = 0; night < 7; night++) {
            int index = night;
            history.store(Samples.run(
                    "box",
                    Samples.commit(Math.min(night, 5)),
                    night,
                    verdicts.entrySet().stream()
                            .map(test -> result(
                                    test.getKey(), test.getValue().charAt(index) == 'P' ? Verdict.PASS : Verdict.FAIL))
                            .toList()));
        }
        assertThat(Flip.in(timeline()))
                .extracting(flip -> flip.test() + ": " + flip.evidence())
                .containsExactly(
                        "at one commit: passed and failed at one commit", "restless: flipped 4 times within 20 runs");
    }

    @Test
    void looksPastNightsThatLackASuite() {
        history.store(Samples.run(
                0, result("a :: x", Verdict.PASS), result("b :: y", Verdict.PASS), result("b :: z", Verdict.PASS)));
        StoredRun partial =
                history.store(Samples.run(1, result("a :: x", Verdict.PASS))).run();
        history.store(Samples.run(2));
        StoredRun last = history.store(Samples.run(3, result("a :: x", Verdict.PASS), result("b :: y", Verdict.FAIL)))
                .run();
        assertThat(Findings.sinceLast(history, partial).suitesNotRun()).containsExactly("b");
        Findings findings = Findings.sinceLast(history, last);
        assertThat(findings.headline()).isEqualTo("1 newly failing, 1 removed");
        assertThat(findings.commits()).extracting(Commit::id).containsExactly(Samples.commit(3), Samples.commit(2));
    }

    @Test
    void aProgramThatIsBackFromFailingMeetsItsLastGoodRun() {
        history.store(Samples.run(0, Samples.measured("p", "cc.text_size", 100)));
        IntStream.range(1, 15).forEach(night -> history.store(Samples.run(night, result("p", Verdict.FAIL))));
        StoredRun back = history.store(Samples.run(15, Samples.measured("p", "cc.text_size", 170)))
                .run();
        assertThat(Findings.sinceLast(history, back).comparison().significant())
                .extracting(Change::verdict)
                .containsExactly("regressed since " + Samples.commit(0).substring(0, 10));
    }

    @Test
    void aPairedVerdictHoldsOnlyAgainstTheRunThatItWasTimedWith() {
        TestRecord test = Samples.measured("p", "exec_time", 1);
        StoredRun first = history.store(Samples.run(0, test)).run();
        StoredRun second = history.store(Samples.run(1, test)).run();
        var paired = new Paired(Paired.Outcome.HIGHER, 1, 1.05, 1.05, 1.03, 1.07, "processor", "");
        StoredRun third =
                history.store(Samples.run(2, paired.addTo(test, "exec_time"))).run();
        assertThat(Findings.sinceLast(history, third).headline()).isEqualTo("1 regressed");
        assertThat(Findings.between(history, second, third, Sensitivity.DEFAULT).headline())
                .isEqualTo("1 regressed");
        assertThat(Findings.between(history, first, third, Sensitivity.DEFAULT).headline())
                .isEqualTo("no failures, cannot tell for 1 of 1 measurements");
    }
}
