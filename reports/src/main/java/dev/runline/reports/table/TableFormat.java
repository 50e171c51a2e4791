package dev.runline.reports.table;

import dev.runline.harness.support.text.Utf8;
import java.util.Locale;

/** The formats that a table can be written in. */
public enum TableFormat {
    TXT,
    CSV,
    HTML,
    TEX;

    /** Also the suffix of its files. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String render(Table table) {
        return switch (this) {
            case TXT -> TextFormat.render(table);
            case CSV -> CsvFormat.render(table);
            case HTML -> HtmlFormat.render(table);
            case TEX -> TexFormat.render(table);
        };
    }

    /** Whether a column is aligned to the right, as one is that has no text in it. */
    static boolean isNumeric(Table table, int column) {
        return table.rows().stream()
                .noneMatch(row -> row.get(column) instanceof Cell.Text text
                        && !text.text().isEmpty());
    }

    static String oneLine(String text) {
        return Utf8.withoutControls(text).replaceAll("[\r\n\t]", " ");
    }
}
