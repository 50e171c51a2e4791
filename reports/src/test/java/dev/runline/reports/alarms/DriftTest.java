package dev.runline.reports.alarms;

import static dev.runline.reports.Samples.measured;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.runline.reports.Samples;
import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two separate runs on a machine that does not keep its speed. */
class DriftTest {
    private final Random random = new Random(14);

    /** 24 programs by {@code cc}, and by native if that has a level. Native's binaries never change. */
    private List<TestRecord> run(IntToDoubleFunction cc, @Nullable IntToDoubleFunction control) {
        return IntStream.range(0, 24)
                .mapToObj(i -> {
                    var samples = new HashMap<>(
                            Map.of("cc.exec_time", Samples.timings(random, cc.applyAsDouble(i), 0.005, 5, 0)));
                    if (control != null) {
                        samples.put("native.exec_time", Samples.timings(random, control.applyAsDouble(i), 0.005, 5, 0));
                    }
                    return measured("p" + i, samples, Map.of("native.hash", "same"));
                })
                .toList();
    }

    private static Comparison compare(List<TestRecord> before, List<TestRecord> after) {
        return Comparison.of(before, after, Timeline.EMPTY, Sensitivity.DEFAULT);
    }

    private static List<String> alarms(Comparison comparison) {
        return comparison.significant().stream()
                .map(change -> change.test() + " " + change.judgement().words())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.8, 1.3})
    void theMachinesShiftIsReportedOnceAndHidesNoRegression(double drift) {
        Comparison comparison = compare(run(i -> 1, i -> 1), run(i -> drift * (i == 3 ? 1.1 : 1), i -> drift));
        assertThat(alarms(comparison)).containsExactly("p3 regressed");
        assertThat(comparison.significant().get(0).net()).isCloseTo(1.1, within(0.015));
        assertThat(comparison.shifts()).singleElement().satisfies(shift -> {
            assertThat(shift.isOfTheMachine()).isTrue();
            assertThat(shift.ratio()).isCloseTo(drift, within(0.01));
        });
        assertThat(comparison.means())
                .singleElement()
                .satisfies(mean -> assertThat(Math.pow(1.1, 1.0 / 24)).isBetween(mean.low(), mean.high()));
    }

    @Test
    void aCompilerThatSlowsEveryProgramIsBlamedWhileIdenticalBinariesStandStill() {
        Comparison comparison = compare(run(i -> 1, i -> 1), run(i -> 1.06, i -> 1));
        assertThat(comparison.headline()).isEqualTo("24 regressed");
        assertThat(comparison.shifts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1.06, CANNOT_TELL, false", "1.5, REGRESSED, true", "0.5, IMPROVED, false"})
    void withoutIdenticalBinariesOnlyALargeShiftIsBlamedOnTheCompiler(double shift, Judgement expected, boolean fails) {
        Comparison comparison = compare(run(i -> 1, null), run(i -> shift, null));
        assertThat(comparison.shifts()).extracting(SharedShift::judgement).containsExactly(expected);
        assertThat(comparison.with(Judgement.CANNOT_TELL)).hasSize(24);
        assertThat(comparison.hasRegression()).isEqualTo(fails);
    }

    @ParameterizedTest
    @CsvSource({"6, 6", "12, 12", "16, 16", "21, 0"})
    void programsThatStoodStillAreNeverCalledImproved(int slowed, int alarms) {
        Comparison comparison = compare(run(i -> 1, null), run(i -> i < slowed ? 1.2 : 1, null));
        assertThat(comparison.significant()).hasSize(alarms).allMatch(change -> change.ratio() > 1.15);
        assertThat(comparison.hasRegression()).isTrue();
    }

    @Test
    void driftThatDiffersFromProgramToProgramRaisesFewAlarms() {
        int alarms = 0;
        for (int trial = 0; trial < 20; trial++) {
            IntToDoubleFunction drift = i -> 1.04 * Math.exp(0.04 * random.nextGaussian());
            alarms += compare(run(i -> 1, null), run(drift, null)).significant().size();
            alarms += compare(run(i -> 1, i -> 1), run(drift, drift))
                    .significant()
                    .size();
        }
        assertThat(alarms).isLessThanOrEqualTo(5);
    }

    @Test
    void aProgramsOwnControlCancelsLoadThatWouldHideItsRegression() {
        double[] load = random.doubles(24, 1, 1.6).toArray();
        Comparison comparison = compare(run(i -> 1, i -> 1), run(i -> load[i] * (i == 3 ? 1.3 : 1), i -> load[i]));
        assertThat(alarms(comparison)).containsExactly("p3 regressed");
    }

    @Test
    void aBurstOfLoadThatAlsoHitTheIdenticalBinaryIsNoAlarm() {
        IntToDoubleFunction burst = i -> i == 7 ? 1.3 : 1;
        Comparison comparison = compare(run(i -> 1, i -> 1), run(burst, burst));
        assertThat(comparison.significant()).isEmpty();
        assertThat(comparison.with(Judgement.CANNOT_TELL))
                .extracting(change -> change.test().path())
                .containsExactly("p7");
    }

    @ParameterizedTest
    @CsvSource({
        "3, 1, 1.5, 1.25, processor, REGRESSED",
        "3, 1, 3.3, 1, processor, UNCHANGED",
        // The machine may be busier, or the program may now sleep.
        "1, 1, 3, 1, processor, CANNOT_TELL",
        "1, 1, 1.25, 1.25, wall, REGRESSED",
        // One that sleeps, and one that has threads.
        "20, 1, 40, 1, wall, REGRESSED",
        "0.5, 1, 0.25, 1, wall, IMPROVED"
    })
    void processorTimeStandsInForADisturbedWallClock(
            double wall, double user, double laterWall, double laterUser, String clock, Judgement expected) {
        assertThat(compare(timed(wall, user), timed(laterWall, laterUser)).measured())
                .singleElement()
                .extracting(Change::clock, Change::judgement)
                .containsExactly(clock, expected);
    }

    @ParameterizedTest
    @CsvSource({"2, 4, wall, REGRESSED", "4, 4, processor, UNCHANGED", "4, 8, processor, CANNOT_TELL"})
    void anIdenticalBinaryTellsWhoseWaitingItIs(double control, double wall, String clock, Judgement expected) {
        assertThat(compare(waiting(2, 2), waiting(control, wall)).measured())
                .filteredOn(change -> change.metric().equals("cc.exec_time"))
                .singleElement()
                .extracting(Change::clock, Change::judgement)
                .containsExactly(clock, expected);
    }

    private List<TestRecord> waiting(double control, double wall) {
        var samples = new HashMap<String, List<Double>>();
        new TreeMap<>(Map.of(
                        "cc.exec_time",
                        wall,
                        "cc.user_time",
                        1.0,
                        "native.exec_time",
                        control,
                        "native.user_time",
                        1.0))
                .forEach((metric, time) -> samples.put(metric, Samples.timings(random, time, 0.005, 5, 0)));
        return List.of(measured("p", samples, Map.of("native.hash", "same")));
    }

    private List<TestRecord> timed(double wall, double user) {
        return List.of(measured(
                "p",
                Map.of(
                        "exec_time",
                        Samples.timings(random, wall, 0.005, 5, 0),
                        "user_time",
                        Samples.timings(random, user, 0.005, 5, 0)),
                Map.of()));
    }
}
