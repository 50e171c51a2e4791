package dev.runline.harness.console;

import dev.runline.harness.run.Summary;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Terminal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;

/** The lists and counts that end a run. */
record SummaryText(Summary summary, Display display, Terminal terminal) {
    String text() {
        var text = new StringBuilder();
        for (var entry : summary.tests().entrySet()) {
            Verdict verdict = entry.getKey().verdict();
            if (verdict.isFailure() || display.listed().contains(verdict)) {
                list(entry.getKey(), new ArrayList<>(entry.getValue()), text);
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

    private static void list(ResultCode code, List<TestName> names, StringBuilder text) {
        Collections.sort(names);
        text.append(Console.STARS)
                .append('\n')
                .append(code.label())
                .append(" Tests (")
                .append(names.size())
                .append("):\n");
        for (TestName name : names) {
            text.append("  ").append(name).append('\n');
        }
        text.append('\n');
    }

    private void counts(boolean onlyFailures, StringBuilder text) {
        var shown = new TreeMap<ResultCode, Integer>();
        int labelWidth = 0;
        int countWidth = 0;
        for (var entry : summary.tests().entrySet()) {
            if (entry.getKey().verdict().isFailure() || !onlyFailures) {
                shown.put(entry.getKey(), entry.getValue().size());
                labelWidth = Math.max(labelWidth, entry.getKey().label().length());
                countWidth = Math.max(
                        countWidth, Integer.toString(entry.getValue().size()).length());
            }
        }
        for (var entry : shown.entrySet()) {
            ResultCode code = entry.getKey();
            int count = entry.getValue();
            text.append("  ")
                    .append(Colour.of(code.verdict()).paint(code.label(), terminal))
                    .append(" ".repeat(labelWidth - code.label().length()));
            text.append(": ")
                    .append(" ".repeat(countWidth - Integer.toString(count).length()))
                    .append(count);
            text.append(" (")
                    .append(Decimals.fixed(100.0 * count / summary.total(), 2))
                    .append("%)\n");
        }
    }
}
