package dev.runline.harness.console;

import dev.runline.harness.run.Summary;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Terminal;
import java.util.ArrayList;
import java.util.Collections;

/** The lists and counts that end a run. */
record SummaryText(Summary summary, Display display, Terminal terminal) {
    String text() {
        var text = new StringBuilder();
        for (Verdict verdict : Verdict.values()) {
            if (verdict.isFailure() || display.listed().contains(verdict)) {
                list(verdict, text);
            }
        }
        boolean terse = display.has(Display.Extra.TERSE_SUMMARY);
        if (!terse) {
            text.append("\nTesting Time: ")
                    .append(Decimals.fixed(Decimals.seconds(summary.elapsed()), 2))
                    .append("s\n");
        }
        text.append("\nTotal Discovered Tests: ").append(summary.total()).append('\n');
        counts(terse, text);
        return text.toString();
    }

    private void list(Verdict verdict, StringBuilder text) {
        var names = new ArrayList<>(summary.with(verdict));
        if (!names.isEmpty()) {
            Collections.sort(names);
            text.append(Console.STARS)
                    .append('\n')
                    .append(verdict.label())
                    .append(" Tests (")
                    .append(names.size())
                    .append("):\n");
            for (TestName name : names) {
                text.append("  ").append(name).append('\n');
            }
            text.append('\n');
        }
    }

    private void counts(boolean onlyFailures, StringBuilder text) {
        var shown = new ArrayList<Verdict>();
        int labelWidth = 0;
        int countWidth = 0;
        for (Verdict verdict : Verdict.values()) {
            if (!summary.with(verdict).isEmpty() && (verdict.isFailure() || !onlyFailures)) {
                shown.add(verdict);
                labelWidth = Math.max(labelWidth, verdict.label().length());
                countWidth = Math.max(
                        countWidth,
                        Integer.toString(summary.with(verdict).size()).length());
            }
        }
        for (Verdict verdict : shown) {
            int count = summary.with(verdict).size();
            text.append("  ")
                    .append(Colour.of(verdict).paint(verdict.label(), terminal))
                    .append(" ".repeat(labelWidth - verdict.label().length()));
            text.append(": ")
                    .append(" ".repeat(countWidth - Integer.toString(count).length()))
                    .append(count);
            text.append(" (")
                    .append(Decimals.fixed(100.0 * count / summary.total(), 2))
                    .append("%)\n");
        }
    }
}
