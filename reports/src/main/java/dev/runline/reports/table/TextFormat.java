package dev.runline.reports.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Aligned columns for a terminal. */
final class TextFormat {
    private TextFormat() {}

    static String render(Table table) {
        var lines = new ArrayList<List<String>>();
        lines.add(table.headings().stream().map(TableFormat::oneLine).toList());
        table.rows()
                .forEach(row -> lines.add(row.stream()
                        .map(cell -> TableFormat.oneLine(cell.text()))
                        .toList()));
        List<StringBuilder> out =
                lines.stream().map(unused -> new StringBuilder()).toList();
        for (int column = 0; column < table.headings().size(); column++) {
            int width = 0;
            for (List<String> line : lines) {
                width = Math.max(width, width(line.get(column)));
            }
            boolean right = TableFormat.isNumeric(table, column);
            for (int i = 0; i < lines.size(); i++) {
                String text = lines.get(i).get(column);
                String padding = " ".repeat(width - width(text));
                out.get(i).append(right ? padding + text : text + padding).append("  ");
            }
        }
        return out.stream().map(line -> line.toString().stripTrailing() + "\n").collect(Collectors.joining());
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
