package dev.runline.reports.alarms;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Trigamma;

/** An estimate of a variance, with its degrees of freedom. */
record Variance(double value, double freedom) {
    /** No timing repeats to better than 0.05%, whatever a coarse clock says. */
    static final double FLOOR = 0.0005 * 0.0005;

    private static final int FEWEST_PEERS = 8;
    /** So that a table of quiet programs cannot vouch for a noisy one. */
    private static final double MOST_FREEDOM = 8;

    Variance {
        value = Math.max(FLOOR, value);
    }

    /** What the estimates have in common: Smyth's empirical Bayes prior, fitted by the moments of their logarithms. */
    static Variance prior(List<Variance> estimates) {
        if (estimates.size() < FEWEST_PEERS) {
            return new Variance(FLOOR, 0);
        }
        var logs = new double[estimates.size()];
        double expectedSpread = 0;
        for (int i = 0; i < logs.length; i++) {
            double half = estimates.get(i).freedom / 2;
            logs[i] = Math.log(estimates.get(i).value) - Digamma.value(half) + Math.log(half);
            expectedSpread += Trigamma.value(half) / logs.length;
        }
        double mean = Arrays.stream(logs).average().orElseThrow();
        double spread =
                Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum() / (logs.length - 1);
        double low = 0.05;
        double high = MOST_FREEDOM / 2;
        while (high - low > 1e-3) {
            double middle = (low + high) / 2;
            if (Trigamma.value(middle) > spread - expectedSpread) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return new Variance(Math.exp(mean + Digamma.value(high) - Math.log(high)), 2 * high);
    }

    Variance moderatedBy(Variance prior) {
        double total = freedom + prior.freedom;
        return new Variance((freedom * value + prior.freedom * prior.value) / total, total);
    }

    /** Of the sum of two independent errors, with Satterthwaite's degrees of freedom. */
    Variance plus(double other, double otherFreedom) {
        double sum = value + other;
        return new Variance(sum, sum * sum / (value * value / freedom + other * other / otherFreedom));
    }

    Variance times(double factor) {
        return new Variance(value * factor, freedom);
    }
}
