package dev.runline.reports.pages;

import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.exchange.SampleRows;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.runs.Measure;
import dev.runline.reports.table.Cell;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A cell of a page's table.
 *
 * @param cell the value itself, for the CSV and for sorting
 * @param link from the site's root; empty for none
 * @param tone "bad", "good", "quiet" or empty. It only repeats what the text says.
 */
public record Entry(
        Cell cell,
        String shown,
        String link,
        String tone,
        @Nullable Bar bar,
        Trends.@Nullable Spark spark) {
    static final Entry MISSING = new Entry(Cell.MISSING, "–", "", "quiet", null, null);

    /** A ratio and its interval as places from 0 to 100, with no change at 50. */
    public record Bar(long low, long middle, long high) {
        static long place(double ratio) {
            // Steep near no change, where most ratios lie.
            return Math.round(50 + 46 * Math.tanh(4 * Math.log(ratio)));
        }
    }

    static Entry text(String text) {
        return new Entry(Cell.of(text), Utf8.withoutControls(text), "", "", null, null);
    }

    static Entry figure(double value, String shown) {
        return Double.isFinite(value) ? new Entry(new Cell.Figure(value, 0), shown, "", "", null, null) : MISSING;
    }

    static Entry count(long value) {
        return figure((double) value, Long.toString(value));
    }

    static Entry measured(String metric, OptionalDouble value) {
        return value.isPresent()
                ? figure(value.getAsDouble(), Measure.of(metric).show(value.getAsDouble()))
                : MISSING;
    }

    static Entry measured(String metric, double value) {
        return Double.isFinite(value) ? measured(metric, OptionalDouble.of(value)) : MISSING;
    }

    static Entry change(double ratio) {
        return figure(ratio, Measure.percent(ratio));
    }

    static Entry run(StoredRun run) {
        return count(run.id()).to(Addresses.run(run.id()));
    }

    static Entry verdict(Verdict verdict) {
        return verdict(ResultCode.of(verdict));
    }

    static Entry verdict(ResultCode code) {
        Verdict verdict = code.verdict();
        return marked(code.name(), verdict.isFailure() ? "bad" : verdict == Verdict.PASS ? "good" : "quiet");
    }

    static Entry judgement(Judgement judgement) {
        return marked(judgement.words(), tone(judgement));
    }

    static Entry judgement(Change change) {
        return marked(change.verdict(), tone(change.judgement()));
    }

    private static String tone(Judgement judgement) {
        return judgement.mayBeWorse() ? "bad" : judgement == Judgement.IMPROVED ? "good" : "quiet";
    }

    static Entry state(StoredRun run) {
        return !run.trouble().isEmpty()
                ? marked(run.trouble(), "bad")
                : run.failures() > 0
                        ? marked(run.failures() + " failing", "bad")
                        : run.isBad() ? marked(run.alarm(), "bad") : marked("no failures", "good");
    }

    /** With a sign in front, so that the tone needs no colour. */
    static Entry marked(String text, String tone) {
        return text(text)
                .showing((tone.equals("bad") ? "✗ " : tone.equals("good") ? "✓ " : "") + text)
                .in(tone);
    }

    Entry to(String address) {
        return new Entry(cell, shown, address, tone, bar, spark);
    }

    Entry in(String otherTone) {
        return new Entry(cell, shown, link, otherTone, bar, spark);
    }

    Entry showing(String text) {
        return new Entry(cell, Utf8.withoutControls(text), link, tone, bar, spark);
    }

    Entry with(Trends.Spark trend) {
        return new Entry(cell, shown, link, tone, bar, trend);
    }

    Entry withBar(double low, double ratio, double high) {
        return Double.isFinite(high)
                ? new Entry(cell, shown, link, tone, new Bar(Bar.place(low), Bar.place(ratio), Bar.place(high)), spark)
                : this;
    }

    /** Empty unless it is a number. A fraction gets a float's seven digits, which is more than was measured. */
    public String key() {
        if (!(cell instanceof Cell.Figure figure)) {
            return "";
        }
        double value = figure.value();
        return value == Math.rint(value) ? Double.toString(value) : Float.toString((float) value);
    }

    Cell forCsv() {
        return cell instanceof Cell.Figure ? SampleRows.exact(Double.parseDouble(key())) : cell;
    }
}
