package dev.runline.reports.alarms;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.reports.Samples;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How often the alarms are right, on seeded timings whose truth is known. The figures are in docs/alarms.md. */
class SimulationTest {
    private static final int TRIALS = Integer.getInteger("trials", 100);
    private static final int PROGRAMS = 200;

    private final Random random = new Random(2004);

    @TempDir
    Path folder;

    private record Score(double found, double falseAlarms, double coverage) {}

    @Test
    void findsNineOfTenWithAtMostOneFalseAlarm() {
        Score score = simulate(5, 10);
        assertThat(score.found()).isGreaterThanOrEqualTo(9);
        assertThat(score.falseAlarms()).isLessThanOrEqualTo(1);
        assertThat(score.coverage()).isBetween(0.93, 0.97);
    }

    @Test
    void isNearlySilentWhenNothingChanged() {
        assertThat(simulate(5, 0).falseAlarms()).isLessThan(0.2);
    }

    @ParameterizedTest
    @CsvSource({"2, 0.2", "3, 6", "10, 9.9"})
    void keepsFalseAlarmsDownWithOtherNumbersOfSamples(int samples, double fewestFound) {
        Score score = simulate(samples, 10);
        assertThat(score.found()).isGreaterThanOrEqualTo(fewestFound);
        assertThat(score.falseAlarms()).isLessThanOrEqualTo(1);
    }

    @Test
    void judgesSingleSamplesByTheHistory() {
        Score score = singleSamples(0);
        assertThat(score.found()).isGreaterThanOrEqualTo(4);
        assertThat(score.falseAlarms()).isLessThanOrEqualTo(1);
    }

    @Test
    void takesNoOutlierAmongSingleSamplesForAChange() {
        assertThat(singleSamples(0.03).falseAlarms()).isLessThanOrEqualTo(0.5);
    }

    private Score singleSamples(double outliers) {
        double[] noise = noise();
        int nights = 40;
        var tally = new Tally();
        try (History history = History.open(folder.resolve("history.db"))) {
            for (int night = 0; night < Findings.LOOKBACK + nights; night++) {
                List<StoredRun> runs = history.runs("box");
                if (night >= Findings.LOOKBACK) {
                    Timeline past = history.timeline(runs.subList(night - Findings.LOOKBACK, night));
                    tally.add(
                            Comparison.of(
                                    history.load(runs.get(night - 1)).tests(),
                                    side(noise, 1, 10, outliers),
                                    past,
                                    Sensitivity.DEFAULT),
                            10);
                }
                history.store(Samples.run("box", Samples.commit(night), night, side(noise, 1, 0, outliers)));
            }
        }
        return tally.score("1 sample, outliers " + outliers, nights);
    }

    @ParameterizedTest
    @CsvSource({"5, 0.95", "1, 0.8"})
    void findsStepsWhereTheyAreAndHardlyAnywhereElse(int samples, double fewestFound) {
        int series = 10 * TRIALS;
        int exact = 0;
        int near = 0;
        int phantoms = 0;
        for (int i = 0; i < series; i++) {
            double noise = 0.005 + 0.025 * random.nextDouble();
            int at = 10 + random.nextInt(80);
            List<Steps.Step> found = Steps.noisy(series(noise, samples, at));
            exact += found.stream().anyMatch(step -> step.at() == at) ? 1 : 0;
            near += found.stream().anyMatch(step -> Math.abs(step.at() - at) <= 1) ? 1 : 0;
            phantoms += Steps.noisy(series(noise, samples, 100)).size();
        }
        System.out.printf(
                Locale.ROOT,
                "Steps, %d samples: %d at the run and %d within one, of %d; %d in as many flat series%n",
                samples,
                exact,
                near,
                series,
                phantoms);
        assertThat((double) near / series).isGreaterThanOrEqualTo(fewestFound);
        assertThat((double) phantoms / series).isLessThan(0.01);
    }

    private double[] series(double noise, int samples, int step) {
        return IntStream.range(0, 100)
                .mapToObj(run -> Samples.timings(random, run < step ? 1 : 1.1, noise, samples, 0.03))
                .mapToDouble(timings ->
                        Robust.median(timings.stream().mapToDouble(Math::log).toArray()))
                .toArray();
    }

    private Score simulate(int samples, int slowed) {
        var tally = new Tally();
        for (int trial = 0; trial < TRIALS; trial++) {
            double[] noise = noise();
            tally.add(
                    Comparison.of(
                            side(noise, samples, 0, 0.03),
                            side(noise, samples, slowed, 0.03),
                            Timeline.EMPTY,
                            Sensitivity.DEFAULT),
                    slowed);
        }
        return tally.score(samples + " samples, " + slowed + " slowed", TRIALS);
    }

    private double[] noise() {
        return random.doubles(PROGRAMS, 0.005, 0.03).toArray();
    }

    private List<TestRecord> side(double[] noise, int samples, int slowed, double outliers) {
        return IntStream.range(0, PROGRAMS)
                .mapToObj(i -> Samples.measured(
                        Integer.toString(i),
                        Map.of("exec_time", Samples.timings(random, i < slowed ? 1.1 : 1, noise[i], samples, outliers)),
                        Map.of()))
                .toList();
    }

    private static final class Tally {
        private double found;
        private double falseAlarms;
        private double covered;

        void add(Comparison comparison, int slowed) {
            for (Change change : comparison.measured()) {
                double truth = Integer.parseInt(change.test().path()) < slowed ? 1.1 : 1;
                boolean right = truth > 1 && change.judgement() == Change.Judgement.REGRESSED;
                found += right ? 1 : 0;
                falseAlarms += change.isSignificant() && !right ? 1 : 0;
                covered += change.low() <= truth && truth <= change.high() ? 1 : 0;
            }
        }

        Score score(String what, int trials) {
            var score = new Score(found / trials, falseAlarms / trials, covered / trials / PROGRAMS);
            System.out.println(what + ": " + score);
            return score;
        }
    }
}
