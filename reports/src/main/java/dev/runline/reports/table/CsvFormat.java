package dev.runline.reports.table;

import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** CSV for spreadsheets, in which text stays text. */
public final class CsvFormat {
    private CsvFormat() {}

    public static String render(Table table) {
        var out = new StringBuilder();
        try {
            write(table.headings(), table.rows(), out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString();
    }

    /** For rows that are too many to hold. */
    public static void write(List<String> headings, Iterable<List<Cell>> rows, Appendable out) throws IOException {
        var printer = new CSVPrinter(out, CSVFormat.RFC4180);
        printer.printRecord(headings.stream().map(CsvFormat::inert));
        for (List<Cell> row : rows) {
            printer.printRecord(row.stream().map(cell -> cell instanceof Cell.Text ? inert(cell.text()) : cell.text()));
        }
        printer.flush();
    }

    /** A spreadsheet runs a cell that starts with one of these as a formula, unless an apostrophe comes first. */
    private static String inert(String text) {
        String clean = Utf8.withoutControls(text);
        String start = clean.stripLeading();
        boolean formula =
                !start.isEmpty() && ("=+-@".indexOf(start.charAt(0)) >= 0 || "\t\r\n".indexOf(clean.charAt(0)) >= 0);
        return formula ? "'" + clean : clean;
    }
}
