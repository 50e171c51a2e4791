package dev.runline.reports.alarms;

import static dev.runline.reports.Samples.measured;
import static dev.runline.reports.Samples.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.pages.ComparisonPage;
import dev.runline.reports.results.TestRecord;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    void noChangeNeedsANarrowInterval() {
        TestRecord noisy = measured("a", "exec_time", 1, 1.4, 0.7, 1.2, 0.8);
        Comparison blind = compare(List.of(noisy), List.of(noisy));
        assertThat(blind.conclusion()).isEqualTo("cannot tell for 1 of 1 measurements");
        assertThat(blind.caveats()).anyMatch(line -> line.matches(".*could hide a change of 8\\d\\.\\d%\\."));
        TestRecord quiet = measured("a", Map.of("exec_time", FAST), Map.of());
        assertThat(change(quiet, quiet).verdict()).isEqualTo("same within 1.2%");
    }

    @Test
    void aDeclaredDirectionComesBeforeTheRunsAndTheName() {
        Directions directions = Directions.of(List.of("throughput"), List.of("score"))
                .backedBy(Map.of(Directions.LOWER, "cc.throughput, latency"));
        assertThat(Stream.of("cc.throughput", "score", "latency", "other")
                        .map(metric -> directions.judge(metric, true)))
                .containsExactly(Judgement.IMPROVED, Judgement.REGRESSED, Judgement.REGRESSED, Judgement.CHANGED);
    }

    @Test
    void aTestAndItsSubResultsTellTheirNewsOnce() {
        List<TestRecord> good = withParts(Verdict.PASS, Verdict.PASS, Verdict.PASS);
        List<TestRecord> bad = withParts(Verdict.FAIL, Verdict.PASS, Verdict.FAIL);
        assertThat(compare(good, bad).newlyFailing())
                .extracting(each -> each.test().path())
                .containsExactly("t:1");
        assertThat(compare(bad, good).headline()).isEqualTo("1 newly passing");
        assertThat(compare(bad, withParts(Verdict.FAIL, Verdict.FAIL, Verdict.FAIL))
                        .headline())
                .isEqualTo("1 newly failing");
        assertThat(compare(good, withParts(Verdict.TIMEOUT, Verdict.PASS)).headline())
                .isEqualTo("1 newly failing, 1 removed");
        assertThat(compare(List.of(), bad).headline()).isEqualTo("1 newly failing, 1 added");
        assertThat(compare(good, List.of()).headline()).isEqualTo("1 removed");
        assertThat(compare(withParts(Verdict.FAIL), bad).newlyFailing()).isEmpty();
    }

    private static List<TestRecord> withParts(Verdict whole, Verdict... verdicts) {
        var parts = new LinkedHashMap<String, Result>();
        Stream.of(verdicts).forEach(verdict -> parts.put(Integer.toString(parts.size()), Result.of(verdict, "")));
        return TestRecord.of(TestName.parse("t"), Result.of(whole, "").withParts(parts), Duration.ZERO);
    }

    @Test
    void markdownAndThePageKeepNamesAsText() {
        String name = "a|b `c` @team <img src=x>";
        var rendering = new Rendering(
                "<A>",
                "B",
                compare(
                        List.of(measured(name, Map.of("exec_time", FAST), Map.of())),
                        List.of(measured(name, Map.of("exec_time", SLOW), Map.of()))),
                List.of());
        assertThat(rendering.markdown(false))
                .contains(
                        "### 1 regressed",
                        "`B` against `<A>`",
                        "| `` a\\|b `c` @team <img src=x> `` | exec_time | 1.00 s | 1.20 s | 1.200 |");
        assertThat(ComparisonPage.of(rendering))
                .contains("&lt;img src=x&gt;", "<circle", "+20.0%")
                .doesNotContain("<img", "<A>", "<script", "stylesheet");
    }

    @ParameterizedTest
    @CsvSource({"1.4e6, 1.55e6, CANNOT_TELL", "14e6, 15.5e6, REGRESSED"})
    void aFewPagesOfMemoryAreNoAlarm(double before, double after, Judgement expected) {
        assertThat(change(
                                measured("a", "peak_memory", before, before, before),
                                measured("a", "peak_memory", after, after, after))
                        .judgement())
                .isEqualTo(expected);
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
