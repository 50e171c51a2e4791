package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.runs.Measure;

/**
 * One metric of one test, before and after.
 *
 * @param before the median
 * @param ratio after to before, of the geometric means without outliers; NaN if a sample is not above zero
 * @param low the ratio's 95% interval, with {@code high}; NaN where the noise is unknown
 * @param q the lowest false discovery rate at which this would be an alarm; NaN if it was not tested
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
        double q) {
    public enum Judgement {
        REGRESSED("regressed"),
        IMPROVED("improved"),
        UNCHANGED("no change found"),
        SAME_BINARY("same binary"),
        CANNOT_TELL("cannot tell");

        private final String words;

        Judgement(String words) {
            this.words = words;
        }

        public String words() {
            return words;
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
        return judgement == Judgement.REGRESSED || judgement == Judgement.IMPROVED;
    }

    /** Such as "+8.1% to +12.0%". */
    public String interval() {
        return basis == Basis.EXACT
                ? "exact"
                : Double.isFinite(high) ? Measure.percent(low) + " to " + Measure.percent(high) : "";
    }
}
