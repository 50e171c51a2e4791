package dev.runline.reports.alarms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the steps in a series of logarithms. It looks only near each place, so old findings stand as a series grows. */
final class Steps {
    private static final int REACH = 10;
    /** A new level must hold for this many runs. */
    private static final int SHORTEST = 3;
    /** In standard errors. It is high because thousands of series are searched at every place. */
    private static final double STRENGTH = 5.5;

    private static final double SMALLEST = 0.02;

    private final double[] raw;
    private final double[] sums;
    private final double deviation;
    private final List<Integer> places = new ArrayList<>();

    /** @param at the first index of the new level */
    record Step(int at, double before, double after) {}

    private Steps(double[] raw) {
        this.raw = raw;
        // The noise of a short series is itself uncertain.
        deviation = Math.sqrt(Math.max(Variance.FLOOR, Robust.stepVariance(raw) / 2)) * (1 + 6.0 / raw.length);
        // A running median takes out the spikes of one or two runs, and leaves the steps.
        sums = new double[raw.length + 1];
        for (int i = 0; i < raw.length; i++) {
            int from = Math.max(0, Math.min(raw.length - 5, i - 2));
            sums[i + 1] = sums[i] + medianOfFive(from);
        }
    }

    static List<Step> exact(double[] logs) {
        var steps = new ArrayList<Step>();
        for (int i = 1; i < logs.length; i++) {
            if (Sensitivity.DEFAULT.matters(logs[i] - logs[i - 1])) {
                steps.add(new Step(i, logs[i - 1], logs[i]));
            }
        }
        return steps;
    }

    static List<Step> noisy(double[] logs) {
        if (logs.length < 2 * SHORTEST) {
            return List.of();
        }
        var search = new Steps(logs);
        search.places.add(0);
        search.split(0, logs.length);
        search.places.add(logs.length);
        var steps = new ArrayList<Step>();
        for (int i = 1; i < search.places.size() - 1; i++) {
            int at = search.places.get(i);
            int from = Math.max(search.places.get(i - 1), at - REACH);
            int to = Math.min(search.places.get(i + 1), at + REACH);
            double before = Robust.median(logs, from, at);
            double after = Robust.median(logs, at, to);
            if (Math.abs(after - before) >= SMALLEST && search.isLevel(from, at) && search.isLevel(at, to)) {
                steps.add(new Step(at, before, after));
            }
        }
        return steps;
    }

    private void split(int from, int to) {
        int best = -1;
        double strongest = STRENGTH;
        for (int at = from + SHORTEST; at <= to - SHORTEST; at++) {
            int left = Math.min(REACH, at - from);
            int right = Math.min(REACH, to - at);
            double difference = Math.abs(mean(at, at + right) - mean(at - left, at));
            double strength = difference / (deviation * Math.sqrt(1.0 / left + 1.0 / right));
            if (strength > strongest && difference >= SMALLEST / 2) {
                strongest = strength;
                best = at;
            }
        }
        if (best >= 0) {
            int at = sharpen(best, Math.max(from, best - REACH), Math.min(to, best + REACH));
            split(from, at);
            places.add(at);
            split(at, to);
        }
    }

    /** The place between from and to at which two levels fit the runs as they were measured best. */
    private int sharpen(int guess, int from, int to) {
        int best = guess;
        double least = misfit(from, guess) + misfit(guess, to);
        for (int at = from + SHORTEST; at <= to - SHORTEST; at++) {
            double misfit = misfit(from, at) + misfit(at, to);
            if (misfit < least - 1e-12) {
                least = misfit;
                best = at;
            }
        }
        return best;
    }

    /** A few runs are a level only if they agree. Otherwise they are outliers that fell together. */
    private boolean isLevel(int from, int to) {
        return to - from >= 2 * SHORTEST || misfit(from, to) <= 1.5 * deviation * (to - from);
    }

    private double misfit(int from, int to) {
        double level = Robust.median(raw, from, to);
        return Arrays.stream(raw, from, to)
                .map(value -> Math.abs(value - level))
                .sum();
    }

    private double mean(int from, int to) {
        return (sums[to] - sums[from]) / (to - from);
    }

    /** Without sorting, since it is taken for every run of every series. */
    private double medianOfFive(int from) {
        double low = larger(smaller(raw[from], raw[from + 1]), smaller(raw[from + 2], raw[from + 3]));
        double high = smaller(larger(raw[from], raw[from + 1]), larger(raw[from + 2], raw[from + 3]));
        return larger(smaller(low, high), smaller(larger(low, high), raw[from + 4]));
    }

    private static double smaller(double a, double b) {
        return a < b ? a : b;
    }

    private static double larger(double a, double b) {
        return a < b ? b : a;
    }
}
