package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Decimals;
import dev.runline.reports.runs.Measure;
import java.util.Comparator;

/**
 * One metric of one test, before and after.
 *
 * @param before the median
 * @param ratio after to before, of the geometric means without outliers; NaN if a sample is not above zero
 * @param low the ratio's 95% interval, with {@code high}; NaN where the noise is unknown
 * @param q the lowest false discovery rate at which this would be an alarm; NaN if it was not tested
 * @param shared the part of the ratio that other measurements share, and that is taken for drift; 1 if there is none
 * @param clock "wall", "processor" or "instructions"; empty if the metric's name says it all
 * @param against the baseline's name, if it is not that of the rest of the comparison
 */
public record Change(
        TestName test,
        String metric,
        Judgement judgement,
        Basis basis,
        double before,
        double after,
        double ratio,
        double low,
        double high,
        double q,
        double shared,
        String clock,
        String against) {
    /** The worst news first, and of each kind the largest first. */
    public static final Comparator<Change> BY_WEIGHT =
            Comparator.comparing(Change::judgement).thenComparing(change -> -Math.abs(Math.log(change.net())));

    public enum Judgement {
        REGRESSED("regressed"),
        /** Of a metric whose direction is unknown. */
        CHANGED("changed"),
        IMPROVED("improved"),
        CANNOT_TELL("cannot tell"),
        UNCHANGED("no change found"),
        SAME_BINARY("same binary");

        private final String words;

        Judgement(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }

        public boolean isSignificant() {
            return mayBeWorse() || this == IMPROVED;
        }

        public boolean mayBeWorse() {
            return this == REGRESSED || this == CHANGED;
        }
    }

    /** Where the estimate of the noise came from. */
    public enum Basis {
        SAMPLES,
        PAIRS,
        HISTORY,
        EXACT,
        NONE
    }

    public boolean isSignificant() {
        return judgement.isSignificant();
    }

    /** The ratio without the shared shift, which is what was judged. */
    public double net() {
        return ratio / shared;
    }

    /** The largest change either way that the interval allows, as a fraction; NaN without an interval. */
    public double bound() {
        return Math.max(high / shared, shared / low) - 1;
    }

    /** The change that would leave 1 outside such an interval four times in five; NaN without an interval. */
    public double detectable() {
        return Math.expm1(error() * (1.96 + 0.84));
    }

    /** The standard error of the ratio's logarithm, if the interval were a normal one. */
    double error() {
        return Math.log(high / low) / (2 * 1.96);
    }

    /** Of the net change, such as "+8.1% to +12.0%". */
    public String interval() {
        return basis == Basis.EXACT
                ? "exact"
                : Double.isFinite(high) ? Measure.percent(low / shared) + " to " + Measure.percent(high / shared) : "";
    }

    /** The judgement with what qualifies it, such as "same within 1.2%". */
    public String verdict() {
        String words =
                judgement == Judgement.UNCHANGED && bound() > 0 ? "same within " + size(bound()) : judgement.words();
        return against.isEmpty() ? words : words + " since " + against;
    }

    Change since(String baseline) {
        return new Change(test, metric, judgement, basis, before, after, ratio, low, high, q, shared, clock, baseline);
    }

    /** A fraction as a percentage, rounded up so that a bound stays one. */
    static String size(double fraction) {
        return Decimals.fixed(Math.ceil(fraction * 1000 - 1e-6) / 10, 1) + "%";
    }
}
