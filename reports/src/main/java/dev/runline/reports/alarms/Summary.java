package dev.runline.reports.alarms;

import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A comparison in words, which are the same in the terminal, the pages and the mail. */
record Summary(Comparison comparison) {
    String headline() {
        var parts = new ArrayList<String>();
        count(parts, comparison.newlyFailing(), "newly failing");
        count(parts, comparison.newlyPassing(), "newly passing");
        for (Judgement judgement : List.of(Judgement.REGRESSED, Judgement.CHANGED, Judgement.IMPROVED)) {
            count(parts, comparison.with(judgement), judgement.words());
            comparison.shifts().stream()
                    .filter(shift -> shift.judgement() == judgement)
                    .forEach(shift -> parts.add(shift.metric() + " " + judgement.words() + " overall ("
                            + Measure.percent(shift.ratio()) + ")"));
        }
        count(parts, comparison.added(), "added");
        count(parts, comparison.removed(), "removed");
        return String.join(", ", parts);
    }

    String conclusion() {
        String headline = headline();
        int all = comparison.measured().size();
        int unknown = comparison.with(Judgement.CANNOT_TELL).size();
        if (!headline.isEmpty()) {
            return headline;
        } else if (all == 0) {
            return "no verdict changed";
        }
        return unknown == 0 ? "no significant change" : "cannot tell for " + unknown + " of " + all + " measurements";
    }

    List<String> caveats() {
        var lines = new ArrayList<String>();
        if (comparison.measured().isEmpty()) {
            return lines;
        }
        int identical = comparison.with(Judgement.SAME_BINARY).size();
        List<Change> same = comparison.with(Judgement.UNCHANGED);
        double bound = same.stream()
                .mapToDouble(Change::bound)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        lines.add("Measurements compared: " + comparison.measured().size() + "."
                + (identical == 0 ? "" : " Of identical binaries, and so no change: " + identical + ".")
                + (same.isEmpty()
                        ? ""
                        : " The same" + (bound == 0 ? "" : " within " + Change.size(bound)) + ": " + same.size()
                                + "."));
        comparison.shifts().forEach(shift -> lines.add(shift.sentence()));
        cannotTell(lines);
        clocks(lines);
        List<String> undirected = comparison.with(Judgement.CHANGED).stream()
                .map(Change::metric)
                .distinct()
                .limit(5)
                .toList();
        if (!undirected.isEmpty()) {
            lines.add("Which way is better is unknown for " + String.join(", ", undirected)
                    + "; declare it with --higher-is-better or --lower-is-better.");
        }
        return lines.stream().map(AlarmText::oneLine).toList();
    }

    private void cannotTell(List<String> lines) {
        var sizes = new TreeMap<String, List<Double>>();
        int unmeasured = 0;
        int unpaired = 0;
        for (Change change : comparison.with(Judgement.CANNOT_TELL)) {
            if (Double.isFinite(change.detectable())) {
                sizes.computeIfAbsent(change.metric(), key -> new ArrayList<>())
                        .add(Math.max(change.detectable(), unexplained(change.metric())));
            } else if (change.basis() == Change.Basis.PAIRS) {
                unpaired++;
            } else {
                unmeasured++;
            }
        }
        sizes.forEach((metric, each) -> {
            String usual = Change.size(Robust.median(each));
            String worst = Change.size(Collections.max(each));
            lines.add("Cannot tell for " + each.size() + " of " + metric + ": the noise could hide a change of " + usual
                    + (worst.equals(usual) ? "" : ", and at worst " + worst) + ".");
        });
        if (unpaired > 0) {
            lines.add("Cannot tell for " + unpaired + ": the budget ended before enough pairs were taken.");
        }
        if (unmeasured > 0) {
            lines.add("Cannot tell for " + unmeasured
                    + ": too few samples above zero to see a change of any size. Take 3 or more a side, or keep a history of "
                    + Pair.FEWEST_PAST_RUNS + " runs.");
        }
    }

    /** The size of a shift that may be drift, and behind which a change as large could hide. */
    private double unexplained(String metric) {
        return comparison.shifts().stream()
                .filter(shift -> shift.metric().equals(metric))
                .mapToDouble(shift -> Math.abs(shift.ratio() - 1))
                .max()
                .orElse(0);
    }

    private void clocks(List<String> lines) {
        Map<String, Long> counts = comparison.measured().stream()
                .filter(change -> !change.clock().isEmpty())
                .collect(Collectors.groupingBy(Change::clock, TreeMap::new, Collectors.counting()));
        if (!counts.isEmpty()) {
            lines.add(counts.entrySet().stream()
                    .map(count -> count.getValue() + " by " + count.getKey()
                            + (count.getKey().equals("instructions") ? "" : " time"))
                    .collect(Collectors.joining(", ", "Judged: ", ".")));
        }
    }

    private static void count(List<String> parts, List<?> items, String words) {
        if (!items.isEmpty()) {
            parts.add(items.size() + " " + words);
        }
    }
}
