package dev.runline.reports.paired;

import dev.runline.reports.alarms.Paired;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.paired.DecisionRule.State;
import dev.runline.reports.paired.PairedSeries.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Takes pairs in random order of the programs that are still undecided, until all are decided or a budget is spent. */
public final class PairedSampler {
    /** A program that is roughly the same gets this share of the time of one that is wide open. */
    private static final double ROUGH_SHARE = 0.25;

    /** After each pair. */
    public record Progress(int decided, int total, int pairs, Duration elapsed, Duration budget) {}

    private static final class Turn {
        final PairedSeries series;
        State state = State.OPEN;
        int readings = 1;
        int nextLook = 1;
        long spent;
        /** The time spent, with that of a less urgent state counted dearer. The least goes next. */
        double charged;

        Turn(PairedSeries series) {
            this.series = series;
        }
    }

    private final DecisionRule rule;
    private final Consumer<Progress> progress;
    private final Random random;
    private final LongSupplier nanos;

    public PairedSampler(Sensitivity sensitivity, Consumer<Progress> progress) {
        this(sensitivity, progress, new Random(), System::nanoTime);
    }

    PairedSampler(Sensitivity sensitivity, Consumer<Progress> progress, Random random, LongSupplier nanos) {
        this.rule = new DecisionRule(sensitivity);
        this.progress = progress;
        this.random = random;
        this.nanos = nanos;
    }

    /** Gives each series its verdicts, also of the pairs so far if it ends with an exception. */
    public void decide(List<PairedSeries> all, Duration budget) throws IOException {
        try {
            sample(all, budget);
        } finally {
            judge(all, PairedSeries::readings);
            judge(all, series -> series.instructions().stream().toList());
        }
    }

    /** Measures those with a change afresh. A change stands only if it is found again, and gets the new figures. */
    public void confirm(List<PairedSeries> all, Duration budget) throws IOException {
        List<PairedSeries> suspects =
                all.stream().filter(PairedSeries::hasChange).toList();
        List<PairedSeries> fresh = suspects.stream().map(PairedSeries::again).toList();
        decide(fresh, budget);
        for (int i = 0; i < suspects.size(); i++) {
            Map<String, Paired> second = fresh.get(i).verdicts();
            suspects.get(i).verdicts().replaceAll((key, first) -> {
                Paired again = second.get(key);
                if (!PairedSeries.isChange(first)) {
                    return first;
                }
                return again != null && (again.outcome() == first.outcome() || !PairedSeries.isChange(again))
                        ? again
                        : Verdicts.undecided(first);
            });
        }
    }

    private void sample(List<PairedSeries> all, Duration budget) throws IOException {
        long start = nanos.getAsLong();
        var queue = new PriorityQueue<Turn>(Comparator.comparingDouble(turn -> turn.charged));
        all.forEach(series -> queue.add(new Turn(series)));
        int readings = all.size();
        int decided = 0;
        int pairs = 0;
        for (Turn turn = queue.poll(); turn != null; turn = queue.poll()) {
            long before = nanos.getAsLong();
            if (before - start + turn.spent / Math.max(1, turn.series.pairs()) >= budget.toNanos()) {
                continue;
            }
            turn.series.take(random.nextBoolean());
            long taken = nanos.getAsLong() - before;
            turn.spent += taken;
            turn.charged += turn.state == State.OPEN ? taken : taken / ROUGH_SHARE;
            if (turn.series.hasFailed() || turn.series.pairs() >= turn.nextLook) {
                List<Reading> found = turn.series.readings();
                readings += found.size() - turn.readings;
                turn.readings = found.size();
                int count = readings;
                turn.state = found.stream()
                        .map(reading -> rule.state(reading, count))
                        .min(Comparator.naturalOrder())
                        .orElse(State.DECIDED);
                // A look costs as much as there are pairs, and a short program gets thousands.
                turn.nextLook = turn.series.pairs() + 1 + turn.series.pairs() / 32;
            }
            if (turn.state == State.DECIDED) {
                decided++;
            } else {
                queue.add(turn);
            }
            progress.accept(
                    new Progress(decided, all.size(), ++pairs, Duration.ofNanos(nanos.getAsLong() - start), budget));
        }
    }

    private void judge(List<PairedSeries> all, Function<PairedSeries, List<Reading>> readingsOf) {
        List<List<Reading>> readings = all.stream().map(readingsOf).toList();
        Iterator<Paired> verdicts =
                rule.judge(readings.stream().flatMap(List::stream).toList()).iterator();
        for (int i = 0; i < all.size(); i++) {
            for (Reading reading : readings.get(i)) {
                all.get(i).verdicts().put(reading.key(), verdicts.next());
            }
        }
    }
}
