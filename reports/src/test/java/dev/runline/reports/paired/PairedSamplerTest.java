package dev.runline.reports.paired;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.reports.alarms.Paired;
import dev.runline.reports.alarms.Paired.Outcome;
import dev.runline.reports.alarms.Sensitivity;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a simulated machine, whose clock only the runs advance. */
class PairedSamplerTest {
    private static final Duration TWO_MINUTES = Duration.ofMinutes(2);

    private final Random random = new Random(14);
    private long nanos;
    private final PairedSampler sampler = new PairedSampler(Sensitivity.DEFAULT, progress -> {}, random, () -> nanos);

    /** A program of 60 ms. The second run of a pair is 2% faster, which only the random order cancels. */
    private final class Simulated implements PairSource {
        double work = 1;
        double waitingBefore;
        double waitingAfter;
        double wallNoise;
        double instructionsAfter;
        boolean threaded;
        int failsAt = -1;
        int taken;
        DoubleSupplier noise = () -> Math.exp(0.018 * random.nextGaussian()) * (random.nextInt(30) == 0 ? 1.5 : 1);

        @Override
        public Optional<Sample> take(boolean afterFirst) {
            return taken++ == failsAt
                    ? Optional.empty()
                    : Optional.of(new Sample(
                            run(afterFirst ? 0.98 : 1, waitingBefore, 1e6),
                            run(work * (afterFirst ? 1 : 0.98), waitingAfter, instructionsAfter)));
        }

        private Map<String, Double> run(double factor, double waiting, double instructions) {
            double processor = 0.06 * factor * noise.getAsDouble();
            double wall = processor * (1 + wallNoise * random.nextDouble()) + waiting;
            nanos += (long) (wall * 1e9);
            var metrics = new HashMap<>(Map.of("exec_time", wall, "user_time", processor, "system_time", 0.0));
            if (instructionsAfter > 0) {
                metrics.put("instructions", instructions);
            }
            return metrics;
        }

        @Override
        public boolean isThreaded() {
            return threaded;
        }
    }

    private PairedSeries series(Consumer<Simulated> setUp) {
        var program = new Simulated();
        setUp.accept(program);
        return new PairedSeries(program, "exec_time");
    }

    private static Paired verdict(PairedSeries series) {
        return Objects.requireNonNull(series.verdicts().get("exec_time"));
    }

    private Paired decide(Consumer<Simulated> setUp) throws IOException {
        PairedSeries series = series(setUp);
        sampler.decide(List.of(series), TWO_MINUTES);
        return verdict(series);
    }

    private List<PairedSeries> table(int count, IntToDoubleFunction work) {
        return IntStream.range(0, count)
                .mapToObj(i -> series(program -> program.work = work.applyAsDouble(i)))
                .toList();
    }

    @Test
    void findsSixSlowdownsAmongTwentyFourWithHonestIntervals() throws IOException {
        int found = 0;
        int falseAlarms = 0;
        int missedByInterval = 0;
        for (int comparison = 0; comparison < 10; comparison++) {
            List<PairedSeries> all = table(24, i -> i < 6 ? 1.05 : 1);
            long start = nanos;
            sampler.decide(all, TWO_MINUTES);
            assertThat(Duration.ofNanos(nanos - start)).isLessThan(TWO_MINUTES.plusSeconds(1));
            for (int i = 0; i < all.size(); i++) {
                Paired verdict = verdict(all.get(i));
                double truth = i < 6 ? 1.05 : 1;
                found += i < 6 && verdict.outcome() == Outcome.HIGHER ? 1 : 0;
                falseAlarms += i >= 6 && all.get(i).hasChange() ? 1 : 0;
                missedByInterval += verdict.low() <= truth && truth <= verdict.high() ? 0 : 1;
            }
        }
        assertThat(found).isGreaterThanOrEqualTo(57);
        assertThat(falseAlarms).isLessThanOrEqualTo(2);
        assertThat(missedByInterval).isLessThanOrEqualTo(12);
    }

    /** Two speeds far apart, as on a virtual machine, give runs of like values that a t-test takes for a change. */
    @ParameterizedTest
    @CsvSource({"1, 100", "12, 20"})
    void aLookAfterEveryPairRaisesAFalseAlarmInAtMostOneComparisonOfTwenty(int programs, int comparisons)
            throws IOException {
        int withAlarm = 0;
        for (int comparison = 0; comparison < comparisons; comparison++) {
            List<PairedSeries> all = Stream.generate(
                            () -> series(program -> program.noise = () -> random.nextBoolean() ? 1 : 1.6))
                    .limit(programs)
                    .toList();
            sampler.decide(all, Duration.ofSeconds(5L * programs));
            withAlarm += all.stream().anyMatch(PairedSeries::hasChange) ? 1 : 0;
        }
        assertThat(withAlarm).isLessThanOrEqualTo(comparisons / 20);
    }

    @Test
    void onlyTheUndecidedAreSampledOn() throws IOException {
        PairedSeries plain = series(program -> program.work = 0.5);
        PairedSeries wild = series(program -> program.noise = () -> Math.exp(random.nextGaussian()));
        sampler.decide(List.of(plain, wild), Duration.ofSeconds(30));
        assertThat(verdict(plain).outcome()).isEqualTo(Outcome.LOWER);
        assertThat(plain.pairs()).isLessThan(12);
        assertThat(verdict(wild).outcome()).isEqualTo(Outcome.CANNOT_TELL);
        assertThat(wild.pairs()).isGreaterThan(100);
    }

    @Test
    void theSameHasABoundAndAFewPairsHaveNone() throws IOException {
        Paired same = decide(program -> {});
        assertThat(same.outcome()).isEqualTo(Outcome.SAME);
        assertThat(same.low()).isBetween(0.979, 1.0);
        assertThat(same.high()).isBetween(1.0, 1.021);
        PairedSeries hurried = series(program -> program.work = 2);
        sampler.decide(List.of(hurried), Duration.ofMillis(700));
        assertThat(verdict(hurried).outcome()).isEqualTo(Outcome.CANNOT_TELL);
        assertThat(verdict(hurried).high()).isNaN();
    }

    @Test
    void processorTimeStandsInOnlyForDisturbedWallTimeOfOneThreadThatDoesNotWait() throws IOException {
        assertThat(decide(program -> program.work = 1.1).clock()).isEqualTo("wall");
        assertThat(decide(program -> program.wallNoise = 1).clock()).isEqualTo("processor");
        assertThat(decide(program -> {
                            program.wallNoise = 1;
                            program.threaded = true;
                        })
                        .clock())
                .isEqualTo("wall");
        assertThat(decide(program -> {
                            program.wallNoise = 15;
                            program.waitingBefore = 1;
                            program.waitingAfter = 1;
                        })
                        .clock())
                .isEqualTo("wall");
        Paired waits = decide(program -> {
            program.wallNoise = 0.5;
            program.waitingAfter = 0.02;
        });
        assertThat(waits.clock()).isEqualTo("wall");
        assertThat(waits.outcome()).isEqualTo(Outcome.HIGHER);
    }

    @Test
    void instructionsGetAVerdictOfTheirOwnWhereTheyAreCounted() throws IOException {
        PairedSeries counted = series(program -> program.instructionsAfter = 1.015e6);
        PairedSeries uncounted = series(program -> {});
        sampler.decide(List.of(counted, uncounted), TWO_MINUTES);
        assertThat(counted.verdicts().get("instructions"))
                .extracting(Paired::outcome)
                .isEqualTo(Outcome.HIGHER);
        assertThat(uncounted.verdicts()).containsOnlyKeys("exec_time");
    }

    @Test
    void aProgramThatFailsLaterHasNoVerdict() throws IOException {
        PairedSeries flaky = series(program -> program.failsAt = 5);
        sampler.decide(List.of(flaky), TWO_MINUTES);
        assertThat(flaky.verdicts()).isEmpty();
        assertThat(flaky.pairs()).isEqualTo(5);
    }

    @Test
    void aSuspectStandsOnlyIfItIsFoundAgain() throws IOException {
        List<Simulated> programs = Stream.generate(Simulated::new).limit(3).toList();
        programs.forEach(program -> program.work = 1.2);
        List<PairedSeries> all = programs.stream()
                .map(program -> new PairedSeries(program, "exec_time"))
                .toList();
        sampler.decide(all, TWO_MINUTES);
        assertThat(all).allMatch(PairedSeries::hasChange);
        programs.get(1).work = 1;
        programs.get(2).work = 0.8;
        sampler.confirm(all, TWO_MINUTES);
        assertThat(all.stream().map(series -> verdict(series).outcome()))
                .containsExactly(Outcome.HIGHER, Outcome.SAME, Outcome.CANNOT_TELL);
    }
}
