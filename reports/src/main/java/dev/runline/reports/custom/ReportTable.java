package dev.runline.reports.custom;

import dev.runline.harness.program.method.Method;
import dev.runline.reports.results.JmhResults;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.table.Cell;
import dev.runline.reports.table.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Fills a report's columns from results. */
final class ReportTable {
    private static final int USUAL_PLACES = 4;
    private static final int RATIO_PLACES = 2;
    private static final String STATUS = ".status";

    private final String report;
    private final List<TestRecord> results;
    private final List<Column> columns = new ArrayList<>();

    ReportTable(String report, List<Column> declared, List<TestRecord> results) {
        this.report = report;
        this.results = results.stream()
                .filter(result ->
                        result.verdict().wasReached() && !result.name().suite().equals(JmhResults.SUITE))
                .sorted(Comparator.comparing(TestRecord::name))
                .toList();
        for (Column column : declared) {
            if (column.method().isPresent()
                    && !methods().contains(column.method().get())) {
                continue;
            }
            if (column.heading().contains(Column.METHOD)) {
                methods().forEach(method -> column.forMethod(method).ifPresent(columns::add));
            } else {
                columns.add(column);
            }
        }
    }

    Table build(String title) {
        boolean oneSuite =
                results.stream().map(result -> result.name().suite()).distinct().count() == 1;
        var headings = new ArrayList<>(List.of("Program"));
        var rows = new ArrayList<List<Cell>>();
        results.forEach(result ->
                rows.add(row(oneSuite ? result.name().path() : result.name().toString())));
        var summaries = new EnumMap<Column.Summary, List<Cell>>(Column.Summary.class);
        for (Column column : columns) {
            if (column.summary() != Column.Summary.NONE) {
                summaries.put(
                        column.summary(), row(column.summary() == Column.Summary.TOTAL ? "Total" : "Geometric mean"));
            }
        }
        for (Column column : columns) {
            headings.add(column.heading());
            List<OptionalDouble> values =
                    results.stream().map(result -> value(column, result)).toList();
            double[] present =
                    values.stream().flatMapToDouble(OptionalDouble::stream).toArray();
            int places = places(column, present);
            for (int i = 0; i < results.size(); i++) {
                rows.get(i).add(text(column, results.get(i)).map(Cell::of).orElse(Cell.of(values.get(i), places)));
            }
            summaries.forEach((kind, row) ->
                    row.add(kind == column.summary() ? Cell.of(summarize(kind, present), places) : Cell.of("")));
        }
        rows.addAll(summaries.values());
        return new Table(title, headings, rows);
    }

    static OptionalDouble quotient(OptionalDouble numerator, OptionalDouble denominator) {
        return numerator.stream()
                .flatMap(above -> denominator.stream().map(below -> above / below))
                .filter(Double::isFinite)
                .findFirst();
    }

    private static List<Cell> row(String label) {
        return new ArrayList<>(List.of(Cell.of(label)));
    }

    private List<String> methods() {
        return results.stream()
                .flatMap(result -> result.metrics().labels().keySet().stream())
                .filter(label -> label.endsWith(STATUS) && !label.equals(report + STATUS))
                .map(label -> label.substring(0, label.length() - STATUS.length()))
                .distinct()
                .sorted(Comparator.<String>comparingInt(name ->
                                Method.BUILT_IN.contains(name) ? Method.BUILT_IN.indexOf(name) : Integer.MAX_VALUE)
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    private String key(Column column) {
        return column.source() instanceof Column.Metric metric ? metric.name() : report + "." + column.heading();
    }

    private Optional<String> text(Column column, TestRecord result) {
        return key(column).equals("verdict")
                ? Optional.of(result.verdict().name())
                : Optional.ofNullable(result.metrics().labels().get(key(column)));
    }

    private OptionalDouble value(Column column, TestRecord result) {
        return column.source() instanceof Column.Ratio ratio
                ? quotient(leftOf(column, ratio.numerator(), result), leftOf(column, ratio.denominator(), result))
                : result.metrics().value(key(column));
    }

    private OptionalDouble leftOf(Column column, String heading, TestRecord result) {
        return columns.subList(0, columns.indexOf(column)).stream()
                .filter(other -> other.heading().equals(heading))
                .flatMapToDouble(other -> value(other, result).stream())
                .findFirst();
    }

    private static int places(Column column, double[] values) {
        int needed = Arrays.stream(values)
                .mapToInt(value -> BigDecimal.valueOf(value)
                        .setScale(placesToShow(value), RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .scale())
                .reduce(0, Math::max);
        return column.places().orElse(column.source() instanceof Column.Ratio ? RATIO_PLACES : needed);
    }

    /** More than usual for a value that would otherwise read as zero. */
    private static int placesToShow(double value) {
        int firstDigit = value == 0 ? 0 : (int) Math.ceil(-Math.log10(Math.abs(value)));
        return Math.min(Math.max(USUAL_PLACES, firstDigit), Column.MAX_PLACES);
    }

    private static OptionalDouble summarize(Column.Summary kind, double[] values) {
        return kind == Column.Summary.TOTAL
                ? Arrays.stream(values).reduce(Double::sum)
                : Arrays.stream(values).filter(value -> value > 0).map(Math::log).average().stream()
                        .map(Math::exp)
                        .findFirst();
    }
}
