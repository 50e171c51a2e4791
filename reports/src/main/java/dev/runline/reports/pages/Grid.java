package dev.runline.reports.pages;

import dev.runline.reports.table.Cell;
import dev.runline.reports.table.CsvFormat;
import dev.runline.reports.table.Table;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A page's table. Its id names both its anchor and its CSV file. */
public record Grid(String id, String title, String note, List<String> headings, List<List<Entry>> rows) {
    /** Past this a browser drags. The CSV has every row. */
    private static final int MOST_SHOWN = 2500;

    public List<List<Entry>> shown() {
        return rows.subList(0, Math.min(MOST_SHOWN, rows.size()));
    }

    /** The start of the first column that says the same suite in every row, and is not shown there; or nothing. */
    public String suitePrefix() {
        String first = rows.size() < 2 ? "" : rows.get(0).get(0).shown();
        String prefix = first.contains(" :: ") ? first.substring(0, first.indexOf(" :: ") + 4) : "";
        return rows.stream().allMatch(row -> row.get(0).shown().startsWith(prefix)) ? prefix : "";
    }

    public boolean numeric(int column) {
        return shown().stream().anyMatch(row -> row.get(column).cell() instanceof Cell.Figure);
    }

    String csv() {
        return CsvFormat.render(new Table(
                title,
                headings,
                rows.stream()
                        .map(row -> row.stream().map(Entry::forCsv).toList())
                        .toList()));
    }

    /** The CSV files of those that have rows. */
    static Map<String, Supplier<String>> files(Collection<Grid> grids) {
        var files = new LinkedHashMap<String, Supplier<String>>();
        grids.stream().filter(grid -> !grid.rows.isEmpty()).forEach(grid -> files.put(grid.id + ".csv", grid::csv));
        return files;
    }
}
