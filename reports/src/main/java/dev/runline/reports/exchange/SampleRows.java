package dev.runline.reports.exchange;

import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import dev.runline.reports.table.Cell;
import dev.runline.reports.table.CsvFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Runs as CSV: a row for each sample and label, and one for a test that has neither. */
public final class SampleRows {
    private static final List<String> HEADINGS =
            List.of("machine", "commit", "start", "test", "verdict", "metric", "sample", "value");

    private SampleRows() {}

    /** Holds one run at a time. */
    public static void write(Iterator<Run> runs, Appendable out) throws IOException {
        var rows = new Iterator<List<Cell>>() {
            private Iterator<List<Cell>> current = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!current.hasNext() && runs.hasNext()) {
                    current = rows(runs.next()).iterator();
                }
                return current.hasNext();
            }

            @Override
            public List<Cell> next() {
                return current.next();
            }
        };
        CsvFormat.write(HEADINGS, () -> rows, out);
    }

    /** A figure with every digit that it has. */
    public static Cell exact(double value) {
        return Double.isFinite(value)
                ? new Cell.Figure(
                        value,
                        Math.max(
                                0,
                                BigDecimal.valueOf(value).stripTrailingZeros().scale()))
                : Cell.MISSING;
    }

    private static List<List<Cell>> rows(Run run) {
        var rows = new ArrayList<List<Cell>>();
        for (TestRecord test : run.tests()) {
            List<Cell> key = Stream.of(run.machine(), run.commit(), run.start(), test.name(), test.verdict())
                    .map(part -> Cell.of(part.toString()))
                    .toList();
            test.metrics().samples().forEach((metric, samples) -> {
                for (int i = 0; i < samples.size(); i++) {
                    rows.add(row(key, metric, exact(i + 1), exact(samples.get(i))));
                }
            });
            test.metrics().labels().forEach((label, value) -> rows.add(row(key, label, Cell.of(""), Cell.of(value))));
            if (test.metrics().isEmpty()) {
                rows.add(row(key, "", Cell.of(""), Cell.of("")));
            }
        }
        return rows;
    }

    private static List<Cell> row(List<Cell> key, String metric, Cell sample, Cell value) {
        var row = new ArrayList<>(key);
        row.addAll(List.of(Cell.of(metric), sample, value));
        return row;
    }
}
