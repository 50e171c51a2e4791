package dev.runline.reports.alarms;

import static dev.runline.reports.Samples.measured;
import static dev.runline.reports.Samples.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    private static final List<Double> FAST = List.of(1.0, 1.01, 0.99, 1.005, 0.995);
    private static final List<Double> SLOW =
            FAST.stream().map(time -> 1.2 * time).toList();

    private static Comparison compare(List<TestRecord> before, List<TestRecord> after) {
        return Comparison.of(before, after, Timeline.EMPTY, Sensitivity.DEFAULT);
    }

    private static Change change(TestRecord before, TestRecord after) {
        return compare(List.of(before), List.of(after)).measured().get(0);
    }

    @Test
    void givesTheIntervalOfStudentsTest() {
        // Logs of 0 and 0.1 against 1 and 1.1: a standard error of 0.0707 with 2 degrees of freedom, where t is 4.303.
        Change change =
                change(measured("a", "exec_time", 1, Math.exp(0.1)), measured("a", "exec_time", Math.E, Math.exp(1.1)));
        assertThat(Math.log(change.low())).isCloseTo(1 - 0.3042, within(1e-4));
        assertThat(Math.log(change.high())).isCloseTo(1 + 0.3042, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "llc.exec_time, REGRESSED",
        "score, IMPROVED",
        "compile_time, REGRESSED",
        "latency, CHANGED",
        "llc.bytes_per_second, IMPROVED"
    })
    void knowsWhichWayIsWorse(String metric, Judgement expected) {
        Change change =
                change(measured("a", Map.of(metric, FAST), Map.of()), measured("a", Map.of(metric, SLOW), Map.of()));
        assertThat(change.judgement()).isEqualTo(expected);
        assertThat(change.ratio()).isCloseTo(1.2, within(1e-9));
    }

    @Test
    void anOutlierNeitherRaisesNorHidesAnAlarm() {
        TestRecord before = measured("a", Map.of("exec_time", FAST), Map.of());
        assertThat(change(before, measured("a", "exec_time", 1, 1.01, 0.99, 1, 9))
                        .judgement())
                .isEqualTo(Judgement.UNCHANGED);
        assertThat(change(before, measured("a", "exec_time", 1.1, 1.11, 1.09, 1.1, 9))
                        .judgement())
                .isEqualTo(Judgement.REGRESSED);
    }

    @Test
    void anIdenticalBinaryClearsItsOwnRunTimeOnly() {
        Comparison comparison = compare(
                List.of(measured(
                        "a",
                        Map.of("llc.exec_time", FAST, "llc.compile_time", FAST, "jit.exec_time", FAST),
                        Map.of("llc.hash", "x", "jit.hash", "y"))),
                List.of(measured(
                        "a",
                        Map.of("llc.exec_time", SLOW, "llc.compile_time", SLOW, "jit.exec_time", SLOW),
                        Map.of("llc.hash", "x", "jit.hash", "z"))));
        assertThat(comparison.significant())
                .extracting(Change::metric)
                .containsExactlyInAnyOrder("llc.compile_time", "jit.exec_time");
    }

    @Test
    void aSlowNightThatIdenticalBinariesShareIsNoAlarm() {
        Function<List<Double>, List<TestRecord>> side = times -> IntStream.range(0, 12)
                .mapToObj(i -> measured(
                        "p" + i, Map.of("exec_time", times), Map.of("hash", i < 6 ? "same" : times.toString())))
                .toList();
        assertThat(compare(side.apply(FAST), side.apply(SLOW)).significant()).isEmpty();
    }

    @Test
    void saysWhenItCannotTell() {
        assertThat(change(measured("a", "exec_time", 1), measured("a", "exec_time", 2))
                        .judgement())
                .isEqualTo(Judgement.CANNOT_TELL);
        assertThat(change(measured("a", "exec_time", 0, 0, 0), measured("a", "exec_time", 1, 1, 1))
                        .judgement())
                .isEqualTo(Judgement.CANNOT_TELL);
    }

    @Test
    void aSizeNeedsOneSample() {
        assertThat(change(measured("a", "size..text", 1000), measured("a", "size..text", 1020))
                        .judgement())
                .isEqualTo(Judgement.REGRESSED);
        assertThat(change(measured("a", "size..text", 1000), measured("a", "size..text", 1004))
                        .judgement())
                .isEqualTo(Judgement.UNCHANGED);
    }

    @Test
    void sortsOutTheVerdicts() {
        Comparison comparison = compare(
                List.of(
                        result("broke", Verdict.PASS),
                        result("mended", Verdict.FAIL),
                        result("gone", Verdict.PASS),
                        result("still", Verdict.FAIL),
                        result("hidden", Verdict.FAIL),
                        failing("jit")),
                List.of(
                        result("broke", Verdict.TIMEOUT),
                        result("mended", Verdict.PASS),
                        result("new", Verdict.FAIL),
                        result("still", Verdict.FAIL),
                        result("hidden", Verdict.UNSUPPORTED),
                        failing("llc")));
        assertThat(comparison.newlyFailing())
                .extracting(each -> each.test() + " " + each.after())
                .containsExactly("broke TIMEOUT", "new FAIL", "program FAIL (llc)");
        assertThat(comparison.headline()).isEqualTo("3 newly failing, 1 newly passing, 1 added, 2 removed");
    }

    @Test
    void aTestThatStopsOrStartsRunningIsNews() {
        List<TestRecord> ran = List.of(result("a", Verdict.PASS), result("never", Verdict.UNSUPPORTED));
        List<TestRecord> idle = List.of(result("a", Verdict.UNSUPPORTED), result("never", Verdict.UNSUPPORTED));
        assertThat(compare(ran, idle).removed())
                .containsExactly(new Comparison.Transition(ran.get(0).name(), "PASS", "UNSUPPORTED"));
        assertThat(compare(idle, ran).headline()).isEqualTo("1 added");
    }

    private static TestRecord failing(String method) {
        var labels = new HashMap<>(Map.of("llc.status", "PASS", "jit.status", "PASS"));
        labels.put(method + ".status", "FAIL");
        return new TestRecord(
                TestName.parse("program"), Verdict.FAIL, Duration.ZERO, "", new Metrics(Map.of(), labels));
    }
}
