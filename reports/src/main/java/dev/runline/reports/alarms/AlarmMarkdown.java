package dev.runline.reports.alarms;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** A comparison as a comment on a pull request, in GitHub's Markdown. */
final class AlarmMarkdown {
    /** Of one table, so that all of them fit GitHub's limit of 65,536 characters to a comment. */
    private static final int MOST_CHARACTERS = 7000;

    private AlarmMarkdown() {}

    static String of(Rendering rendering, boolean all) {
        Comparison comparison = rendering.comparison();
        var text = new StringBuilder("### " + escape(rendering.conclusion()) + "\n\n" + code(rendering.after())
                + " against " + code(rendering.before()) + "\n\n");
        for (Section section : Section.of(comparison, comparison.significant(), rendering.commits())) {
            text.append("**")
                    .append(section.title())
                    .append(" (")
                    .append(section.rows().size())
                    .append(")**\n\n")
                    .append(table(section));
        }
        rendering.notes().forEach(note -> text.append("- ").append(escape(note)).append('\n'));
        List<Change> others = comparison.measured().stream()
                .filter(change -> !change.isSignificant())
                .sorted(Change.BY_WEIGHT)
                .toList();
        if (all && !others.isEmpty()) {
            text.append("\n<details><summary>Other measurements (")
                    .append(others.size())
                    .append(")</summary>\n\n")
                    .append(table(Section.changes(others)))
                    .append("</details>\n");
        }
        return text.toString();
    }

    private static String table(Section section) {
        int width = section.rows().get(0).size();
        var text = new StringBuilder(
                line(section.headings().isEmpty() ? Collections.nCopies(width, "") : section.headings())
                        + "|---".repeat(width) + "|\n");
        int shown = 0;
        for (List<String> row : section.rows()) {
            String line = line(row.stream()
                    .map(cell -> cell.matches("[\\w .?%µ]*") && !cell.matches(".*(\\b_|_\\b|www\\.).*")
                            ? cell
                            : code(cell).replace("|", "\\|"))
                    .toList());
            if (text.length() + line.length() > MOST_CHARACTERS) {
                break;
            }
            text.append(line);
            shown++;
        }
        int rest = section.rows().size() - shown;
        return text + (rest == 0 ? "\n" : "\nand " + rest + " more\n\n");
    }

    private static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    /** In a code span, a name is neither markup, a link nor a mention. */
    private static String code(String text) {
        String fence = "`";
        while (text.contains(fence)) {
            fence += "`";
        }
        String pad = fence.length() > 1 ? " " : "";
        return fence + pad + AlarmText.oneLine(text) + pad + fence;
    }

    /** For sentences, which may hold a metric's name. */
    private static String escape(String text) {
        return Arrays.stream(text.split(" ", -1))
                .map(word ->
                        word.matches("[\\w.,;:%+'()-]*") && !word.matches(".*(\\b_|_\\b|www\\.).*") ? word : code(word))
                .collect(Collectors.joining(" "));
    }
}
