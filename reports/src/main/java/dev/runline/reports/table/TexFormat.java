package dev.runline.reports.table;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A {@code tabular} for LaTeX, which needs no package. */
final class TexFormat {
    private TexFormat() {}

    static String render(Table table) {
        var out = new StringBuilder("\\begin{tabular}{");
        for (int column = 0; column < table.headings().size(); column++) {
            out.append(TableFormat.isNumeric(table, column) ? 'r' : 'l');
        }
        out.append("}\n\\hline\n").append(line(table.headings().stream())).append("\\hline\n");
        table.rows().forEach(row -> out.append(line(row.stream().map(Cell::text))));
        return out.append("\\hline\n\\end{tabular}\n").toString();
    }

    private static String line(Stream<String> cells) {
        String line = cells.map(TexFormat::escape).collect(Collectors.joining(" & ", "", " \\\\\n"));
        // The \\ that ends the row above would take either as its own argument.
        return line.matches("(?s) *[\\[*].*") ? "{}" + line : line;
    }

    private static String escape(String text) {
        var out = new StringBuilder();
        for (char c : TableFormat.oneLine(text).toCharArray()) {
            out.append(
                    switch (c) {
                        case '&', '%', '$', '#', '_', '{', '}' -> "\\" + c;
                        case '\\' -> "\\textbackslash{}";
                        case '~' -> "\\textasciitilde{}";
                        case '^' -> "\\textasciicircum{}";
                        case '<' -> "\\textless{}";
                        case '>' -> "\\textgreater{}";
                        case '|' -> "\\textbar{}";
                        case '`' -> "\\textasciigrave{}";
                        case '\'' -> "\\textquotesingle{}";
                        case '"' -> "\\texttt{\\char34}";
                        default -> String.valueOf(c);
                    });
        }
        // TeX would join hyphens into a dash.
        return out.toString().replaceAll("-(?=-)", "-{}");
    }
}
