package dev.runline.reports.alarms;

import dev.runline.reports.runs.Measure;

/**
 * How far many measurements of two separate runs moved together.
 *
 * @param metric empty for the run times of identical binaries, whose shift is the machine's
 * @param judgement "cannot tell" if the machine alone could have caused it; "same binary" if it did
 */
public record SharedShift(String metric, int count, Change.Judgement judgement, double ratio, double low, double high) {
    public boolean isOfTheMachine() {
        return judgement == Change.Judgement.SAME_BINARY;
    }

    String sentence() {
        String size = Measure.percent(ratio) + " (" + Measure.percent(low) + " to " + Measure.percent(high) + ")";
        if (isOfTheMachine()) {
            return "The machine drifted: " + count + " identical binaries share a shift of " + size
                    + ". Run times are judged net of drift.";
        }
        return "The " + count + " tests share a shift of " + size + " in " + metric
                + (judgement.isSignificant()
                        ? ", more than a machine usually drifts: " + judgement.words()
                        : "; cannot tell whether the compiler or drift of the machine caused it")
                + ". Each is judged net of it; 'runline bench' times in turns, which cancels drift.";
    }
}
