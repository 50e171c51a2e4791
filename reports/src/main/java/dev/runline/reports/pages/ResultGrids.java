package dev.runline.reports.pages;

import dev.runline.harness.support.text.Decimals;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import dev.runline.reports.runs.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** The tables of one run's own results. */
final class ResultGrids {
    private static final String NATIVE = "native";
    private static final String NODE = "node";
    private static final int MOST_COLUMNS = 24;
    private static final int MOST_TABLES = 8;

    private final Run run;
    private final TestLinks links;
    private final Trends trends;
    private final List<TestRecord> programs = new ArrayList<>();
    private final Set<String> methods = new TreeSet<>(
            Comparator.comparing((String method) -> !method.equals(NATIVE)).thenComparing(Comparator.naturalOrder()));
    /** The metrics that belong to no method, by the custom report that made them, or else under "". */
    private final Map<String, Set<String>> otherMetrics = new TreeMap<>();

    ResultGrids(Run run, TestLinks links, Trends trends) {
        this.trends = trends;
        this.run = run;
        this.links = links;
        for (TestRecord test : run.tests()) {
            var own = new HashSet<String>();
            for (String label : test.metrics().labels().keySet()) {
                if (label.endsWith(".status")) {
                    own.add(label.substring(0, label.lastIndexOf('.')));
                }
            }
            for (String metric : test.metrics().samples().keySet()) {
                Measure measure = Measure.of(metric);
                if (!measure.method().isEmpty()) {
                    own.add(measure.method());
                } else {
                    String report = measure.kind() == Measure.Kind.OTHER
                            ? metric.substring(0, Math.max(0, metric.indexOf('.')))
                            : "";
                    otherMetrics.computeIfAbsent(report, key -> new TreeSet<>()).add(metric);
                }
            }
            if (!own.isEmpty()) {
                programs.add(test);
                methods.addAll(own);
            }
        }
    }

    /** A row for each program, with its times by each method and their ratios to native. */
    Grid programs() {
        var columns = new LinkedHashMap<String, Function<TestRecord, Entry>>();
        columns.put("Program", test -> trends.beside(links.of(test), test.name()));
        columns.put(
                "Verdict",
                test -> Entry.verdict(test.code())
                        .to(links.transcript(test.name()).link()));
        List<String> shown = methods.stream().limit(MOST_COLUMNS).toList();
        shown.forEach(method -> columns.put(method + " run", test -> runTime(test, method)));
        var means = new ArrayList<String>();
        for (String method : methods.contains(NATIVE) ? shown.subList(1, shown.size()) : List.<String>of()) {
            columns.put(method + " / native", test -> Entry.figure(ratio(test, method), times(ratio(test, method))));
            programs.stream()
                    .mapToDouble(test -> Math.log(ratio(test, method)))
                    .filter(Double::isFinite)
                    .average()
                    .ifPresent(log -> means.add(method + " " + times(Math.exp(log))));
        }
        for (String method : shown) {
            String metric = method + ".compile_time";
            if (programs.stream().anyMatch(test -> test.metrics().samples().containsKey(metric))) {
                columns.put(
                        method + " compile",
                        test -> Entry.measured(metric, test.metrics().value(metric)));
            }
        }
        String note = "Medians."
                + (means.isEmpty()
                        ? ""
                        : " Run time against native, geometric mean: " + String.join(", ", means) + ".");
        return grid("programs", "Programs", note, columns, programs);
    }

    /** JMH's benchmarks, imported results and each custom report. */
    List<Grid> otherMeasurements() {
        var grids = new ArrayList<Grid>();
        otherMetrics.entrySet().stream().limit(MOST_TABLES).forEach(group -> {
            String report = group.getKey();
            var columns = new LinkedHashMap<String, Function<TestRecord, Entry>>();
            columns.put("Test", test -> trends.beside(links.of(test), test.name()));
            group.getValue().stream()
                    .sorted(Comparator.comparing(metric -> Measure.of(metric).kind()))
                    .limit(MOST_COLUMNS)
                    .forEach(metric -> columns.putIfAbsent(
                            report.isEmpty() ? metric : metric.substring(report.length() + 1),
                            test -> Entry.measured(metric, test.metrics().value(metric))));
            List<TestRecord> tests = run.tests().stream()
                    .filter(test -> test.metrics().samples().keySet().stream().anyMatch(group.getValue()::contains))
                    .toList();
            grids.add(grid(
                    report.isEmpty() ? "benchmarks" : "report-" + (grids.size() + 1),
                    report.isEmpty() ? "Benchmarks" : report,
                    "Medians.",
                    columns,
                    tests));
        });
        return grids;
    }

    /** The failures first. */
    Grid tests() {
        var columns = new LinkedHashMap<String, Function<TestRecord, Entry>>();
        columns.put(
                "Test",
                test -> trends.beside(
                        test.verdict().isFailure()
                                ? links.of(test)
                                : TestLinks.ifFailed(test.name(), trends.timeline()),
                        test.name()));
        columns.put(
                "Verdict",
                test -> Entry.verdict(test.code())
                        .to(links.transcript(test.name()).link()));
        columns.put(
                "Elapsed",
                test -> test.elapsed().isZero()
                        ? Entry.MISSING
                        : Entry.measured("exec_time", Decimals.seconds(test.elapsed())));
        return grid(
                "tests",
                "All tests",
                "",
                columns,
                run.tests().stream()
                        .sorted(Comparator.comparing(test -> !test.verdict().isFailure()))
                        .toList());
    }

    private static Grid grid(
            String id,
            String title,
            String note,
            Map<String, Function<TestRecord, Entry>> columns,
            List<TestRecord> tests) {
        if (tests.stream().anyMatch(test -> test.metrics().labels().containsKey(NODE))) {
            columns.put(
                    "Node",
                    test -> Optional.ofNullable(test.metrics().labels().get(NODE))
                            .map(Entry::text)
                            .orElse(Entry.MISSING));
        }
        return new Grid(
                id,
                title,
                note,
                List.copyOf(columns.keySet()),
                tests.stream()
                        .map(test -> columns.values().stream()
                                .map(column -> column.apply(test))
                                .toList())
                        .toList());
    }

    private static Entry runTime(TestRecord test, String method) {
        OptionalDouble time = test.metrics().value(method + ".exec_time");
        String status = test.metrics().labels().getOrDefault(method + ".status", "PASS");
        if (time.isPresent() || status.equals("PASS") || status.equals("UNSUPPORTED")) {
            return Entry.measured("exec_time", time);
        }
        return Entry.marked(status, status.equals("XFAIL") ? "quiet" : "bad");
    }

    private static double ratio(TestRecord test, String method) {
        return test.metrics().value(method + ".exec_time").orElse(Double.NaN)
                / test.metrics().value(NATIVE + ".exec_time").orElse(Double.NaN);
    }

    private static String times(double ratio) {
        return Double.isFinite(ratio) ? Decimals.fixed(ratio, 2) + "×" : "";
    }
}
